import fc from 'fast-check';

fc.configureGlobal({
  seed: Number(process.env.SEED ?? 20240131),
  numRuns: Number(process.env.RUNS ?? 200),
});
