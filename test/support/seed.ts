import fc from 'fast-check';

/** CI sets `THOROUGH`, and tries every input. Otherwise the first tenth of them is tried. */
export const runs = (count: number) => (process.env.THOROUGH ? count : Math.ceil(count / 10));

fc.configureGlobal({
  seed: Number(process.env.SEED ?? 20240131),
  numRuns: Number(process.env.RUNS ?? runs(200)),
});
