import type { Entry } from '../formats/entry';
import { parseEnv } from '../formats/env';
import type { Budget } from '../problems/budget';
import type { Finding, Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { type EnvFile, takeForeignCopies, takeOwnCopies } from './copies';
import { readDirectory } from './directory';
import type { Disk } from './disk';
import { Environment, type VariableOptions, type Variables } from './environment';
import { type FileOptions, readFiles } from './files';
import { loosen } from './key';
import { type FileLocation, locate, type Location } from './location';
import type { Source } from './source';
import { Table } from './table';
import { type NamedValues, readValues, type Values } from './values';

/** Where text comes from. */
export interface SourceOptions extends FileOptions, VariableOptions {
  /** A path, a `file:` URL, `{ path, optional, format }`, or a list of them. Later ones win. */
  readonly file?: FileLocation | readonly FileLocation[] | undefined;
  /** What relative paths start from. Default: the working directory. */
  readonly baseDir?: string | URL | undefined;
  /** As `file`, for folders with one file per key, such as Kubernetes volumes. */
  readonly directory?: Location | readonly Location[] | undefined;
  /** Text from elsewhere, such as a vault. Later ones win. */
  readonly sources?: readonly NamedValues[] | undefined;
  /** The variables to use, or `false` for none. Default: `process.env`. */
  readonly env?: Variables | false | undefined;
  /** As `file`, for `.env` files. Their variables lie just below the real ones. */
  readonly envFile?: Location | readonly Location[] | undefined;
  /** Key to text, above everything else. For tests. */
  readonly overrides?: Values | undefined;
  /** `false` leaves `${…}` as text. */
  readonly placeholders?: boolean | undefined;
}

/** Every source of one load. */
export interface Layers extends VariableOptions {
  /** From the highest to the lowest. Defaults lie below them all. */
  readonly sources: readonly Source[];
  /** The real variables, then each `.env` file's from the last to the first. */
  readonly environments: readonly Environment[];
  readonly envFiles: readonly EnvFile[];
  readonly overrides: Source;
  readonly placeholders: boolean;
  readonly budget: Budget;
  /** The texts of other profiles. */
  readonly inactiveTexts: readonly string[];
  /** The file to name when a key should be added. */
  readonly mainFile: string | undefined;
  /** Every source could be read. */
  readonly complete: boolean;
  /** A warning that may say why a key which seems to be set is missing. */
  readonly hiddenKey: Finding | undefined;
  /** Whether a problem that is already reported may be why nothing sets this key. */
  mayHaveLost(key: string): boolean;
}

/** @param given What `fromMap` and `fromConfig` supply, lowest first. */
export function openLayers(
  options: SourceOptions,
  given: readonly Source[],
  disk: Disk,
  findings: Findings,
): Layers {
  const { baseDir, env = process.env, placeholders = true } = options;
  const envPaths = locate(options.envFile, baseDir, disk.cwd);
  const files = readFiles(
    locate(options.file, baseDir, disk.cwd),
    envPaths,
    options,
    disk,
    findings,
  );
  const errorsInFiles = findings.errors.length;
  const folders = locate(options.directory, baseDir, disk.cwd).map((path) =>
    readDirectory(path, options.envPrefix, disk, findings),
  );
  const named = (options.sources ?? []).map((source) => readValues(source, findings, disk.budget));
  const forced = options.overrides
    ? readValues({ name: 'overrides', values: options.overrides }, findings, disk.budget)
    : new Map<string, Entry>();

  const envFiles = envPaths.map((path) => {
    const text = findings.attempt(() => disk.text(path, options.encoding, findings));
    const entries = parseEnv(text ?? '', path.shown, findings, disk.budget);
    disk.found(path, text === undefined ? undefined : entries.size);
    return { path: path.absolute, entries };
  });
  const real = Environment.snapshot(env || {});
  const ownCopies = takeOwnCopies(real);
  const promoted = takeForeignCopies(real, envFiles, disk.copies);
  const environments = [
    ...envFiles.map(({ entries }) => entries),
    envFiles.length > 0 ? promoted : ownCopies,
  ].map(
    (entries) =>
      new Environment(
        { kind: '.env', patchesLists: true, expands: placeholders },
        entries,
        options,
        disk,
      ),
  );
  environments.push(new Environment({ kind: 'variable', patchesLists: true }, real, options, disk));
  const overrides = new Table({ kind: 'overrides', patchesLists: true, checked: 'alike' }, forced);
  const lowestFirst = [
    ...files.read.flatMap(({ layers, format }) =>
      layers.map(
        (entries) => new Table({ kind: format, expands: placeholders, checked: 'any' }, entries),
      ),
    ),
    ...given,
    ...folders,
    ...named.map(
      (entries) => new Table({ kind: 'sources', isSecret: true, checked: 'alike' }, entries),
    ),
    ...environments,
    ...(forced.size > 0 ? [overrides] : []),
  ];

  const complete =
    files.complete &&
    findings.errorCount <= LIMITS.findings &&
    findings.errors.slice(errorsInFiles).every(({ key }) => key !== undefined);
  const lost = new Set([
    ...files.read.flatMap(({ malformedKeys = [] }) => [...malformedKeys].map(loosen)),
    ...findings.errors.flatMap(({ key }) => (key === undefined ? [] : loosen(key))),
  ]);
  return {
    sources: lowestFirst.reverse(),
    environments: environments.reverse(),
    envFiles,
    envPrefix: options.envPrefix,
    emptyAsUnset: options.emptyAsUnset,
    overrides,
    placeholders,
    budget: disk.budget,
    inactiveTexts: files.read.flatMap(({ inactiveTexts }) => inactiveTexts),
    mainFile: files.read[0]?.path.shown,
    complete,
    hiddenKey: findings.warnings.find(({ mayHideKey }) => mayHideKey),
    mayHaveLost: (key) => !complete || lost.has(loosen(key)),
  };
}
