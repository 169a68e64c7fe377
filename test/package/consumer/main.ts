import { runExplicit } from './app.js';
import { runInferred } from './inferred.js';

runExplicit()
  .then(runInferred)
  .then(() => console.log('job done'));
