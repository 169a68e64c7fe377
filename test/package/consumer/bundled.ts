import { runExplicit } from './app.js';

runExplicit().then(() => console.log('job done'));
