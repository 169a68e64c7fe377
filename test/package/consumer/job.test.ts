import { runExplicit } from './app';
import { runInferred } from './inferred';

it('runs the job', async () => {
  await runExplicit();
  await runInferred();
  console.log('job done');
});
