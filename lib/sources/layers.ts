import { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { readDirectory } from './directory';
import { Disk } from './disk';
import { Environment, type Variables } from './environment';
import { type FileOptions, readFiles } from './files';
import { loosen } from './key';
import { locate, type Location } from './location';
import type { Source } from './source';
import { Table } from './table';
import { type NamedValues, readValues, type Values } from './values';

/** Where text comes from. */
export interface SourceOptions extends FileOptions {
  /** A path, a `file:` URL, `{ path, optional }`, or a list of them. Later ones win. */
  readonly file?: Location | readonly Location[] | undefined;
  /** What relative paths start from. Default: the working directory. */
  readonly baseDir?: string | URL | undefined;
  /**
   * As `file`, for folders with one file per key, such as Kubernetes volumes and `/run/secrets`.
   */
  readonly directory?: Location | readonly Location[] | undefined;
  /** Text from elsewhere, such as a vault. Later ones win. */
  readonly sources?: readonly NamedValues[] | undefined;
  /** The variables to use, or `false` for none. Default: `process.env`. */
  readonly env?: Variables | false | undefined;
  /** Gives every key a variable: with `'APP_'`, `db.pool-size` is `APP_DB_POOL_SIZE`. */
  readonly envPrefix?: string | undefined;
  /** Key to text, above everything else. For tests. */
  readonly overrides?: Values | undefined;
  /** `false` leaves `${…}` as text. */
  readonly placeholders?: boolean | undefined;
}

/** Every source of one load. */
export interface Layers {
  /** From the highest to the lowest. Defaults lie below them all. */
  readonly sources: readonly Source[];
  readonly environment: Environment;
  readonly overrides: Source;
  readonly placeholders: boolean;
  readonly budget: Budget;
  /** The file to name when a key should be added. */
  readonly mainFile: string | undefined;
  /** Every source could be read. */
  readonly complete: boolean;
  /** Whether a problem that is already reported may be why nothing sets this key. */
  mayHaveLost(key: string): boolean;
}

/** @param given What `fromMap` and `fromConfig` supply, lowest first. */
export function openLayers(
  options: SourceOptions,
  given: readonly Source[],
  findings: Findings,
): Layers {
  const { baseDir, env = process.env, placeholders = true } = options;
  const disk = new Disk(new Budget());
  const files = readFiles(locate(options.file, baseDir), options, disk, findings);
  const errorsInFiles = findings.errors.length;
  const folders = locate(options.directory, baseDir).map((path) =>
    readDirectory(path, disk, findings),
  );
  const named = (options.sources ?? []).map((source) => readValues(source, findings));
  const forced = readValues({ name: 'overrides', values: options.overrides ?? {} }, findings);

  const environment = new Environment(
    { typed: true, patchesLists: true, lossyNames: true },
    env || {},
    options.envPrefix,
    disk,
  );
  const overrides = new Table({ patchesLists: true }, forced);
  const lowestFirst = [
    ...files.read.map(
      ({ entries }) => new Table({ expands: placeholders, typed: true, checked: true }, entries),
    ),
    ...given,
    ...folders,
    ...named.map((entries) => new Table({ masked: true }, entries)),
    environment,
    ...(forced.size > 0 ? [overrides] : []),
  ];

  const complete =
    files.complete &&
    findings.errorCount <= LIMITS.findings &&
    findings.errors.slice(errorsInFiles).every(({ key }) => key !== undefined);
  const lost = new Set([
    ...files.read.flatMap(({ malformedKeys }) => [...malformedKeys].map(loosen)),
    ...findings.errors.flatMap(({ key }) => (key === undefined ? [] : loosen(key))),
  ]);
  return {
    sources: lowestFirst.reverse(),
    environment,
    overrides,
    placeholders,
    budget: disk.budget,
    mainFile: files.read[0]?.path.shown,
    complete,
    mayHaveLost: (key) => !complete || lost.has(loosen(key)),
  };
}
