import { Input } from '../formats/input';
import type { Budget } from '../problems/budget';
import type { Finding } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { type EnvFile, takeForeignCopies, takeOwnCopies } from './copies';
import { Directory } from './directory';
import type { Opening, Visit } from './disk';
import { locateEnvFiles, nodeEnvOf, readEnvFiles, withEnvFileDefaults } from './env-files';
import { Environment, realVariables } from './environment';
import { profilesOf, readFiles } from './files';
import { normalizeKey } from './key';
import { locate, type Path } from './location';
import type { SourceOptions } from './options';
import type { Source, Traits } from './source';
import { Table } from './table';
import { type NamedValues, readValues } from './values';

/** Every source of one load. */
export interface Layers extends Pick<SourceOptions, 'envPrefix' | 'emptyAsUnset'> {
  /** From the highest to the lowest. Defaults lie below them all. */
  readonly sources: readonly Source[];
  /**
   * The real variables, and then the variables of each `.env` file, from the last file to the
   * first.
   */
  readonly environments: readonly Environment[];
  readonly envFiles: readonly EnvFile[];
  readonly overrides: readonly Source[];
  readonly placeholders: boolean;
  readonly budget: Budget;
  /** The working directory of the first load. */
  readonly cwd: string;
  readonly baseDir: SourceOptions['baseDir'];
  /** `NODE_ENV` as the load began, whether or not it is a profile. */
  readonly nodeEnv: string | undefined;
  /** The files and folders that the options name. */
  readonly paths: readonly Path[];
  /** What the load found at each path that it looked for, by absolute path. */
  readonly visits: ReadonlyMap<string, Visit>;
  /** The active profiles. */
  readonly profiles: readonly string[];
  /** The profiles that the files name inside them, as `%prod.port=80` names `prod`. */
  readonly profilesInFiles: readonly string[];
  /** Every file of the `file` option could be read and parsed. */
  readonly areFilesRead: boolean;
  /** The texts that only an inactive profile sets. */
  readonly inactiveTexts: readonly string[];
  /** The file to name when a key should be added. */
  readonly mainFile: string | undefined;
  /** Every source could be read. */
  readonly complete: boolean;
  /** A warning that may say why a key which seems to be set is missing. */
  readonly hiddenKey: Finding | undefined;
  /** Whether a variable is set, as a real variable or in a `.env` file. */
  hasVariable(name: string): boolean;
  /** Whether a problem that is already reported may be why nothing sets this key. */
  mayHaveLost(key: string): boolean;
}

/** @param given What `fromMap` and `fromConfig` supply, lowest first. */
export function openLayers(asGiven: Opening, given: readonly Source[] = []): Layers {
  const opening = { ...asGiven, options: withEnvFileDefaults(asGiven.options) };
  const { options, disk, findings } = opening;
  const { baseDir, envPrefix, emptyAsUnset, placeholders = true } = options;
  const tableOf = (traits: Traits, { name, values }: NamedValues): Table =>
    new Table(traits, readValues(values, new Input(name, findings, disk.budget)));

  const filePaths = locate('file', options.file, baseDir, disk.cwd);
  const envPaths = locateEnvFiles(options, disk.cwd);
  const folderPaths = locate('directory', options.directory, baseDir, disk.cwd);
  const { files, complete: areFilesRead } = readFiles(filePaths, opening);
  const errorsInFiles = findings.errors.length;
  const documents = files.flatMap(({ layers, format: kind }) =>
    layers.map((entries) => new Table({ kind, expands: placeholders, checked: 'any' }, entries)),
  );
  const folders = folderPaths.map((path) => new Directory(path, opening));
  const named = (options.sources ?? []).map((each) =>
    tableOf({ kind: 'sources', isSecret: true, checked: 'alike' }, each),
  );
  const forced = options.overrides && { name: 'overrides', values: options.overrides };
  const overrides = forced
    ? [tableOf({ kind: 'overrides', patchesLists: true, checked: 'alike' }, forced)]
    : [];
  const envFiles = readEnvFiles(envPaths, opening);
  const environments = environmentsOf(envFiles, opening);

  const complete =
    areFilesRead &&
    findings.errorCount <= LIMITS.findings &&
    findings.errors.slice(errorsInFiles).every(({ key }) => key !== undefined);
  const lost = new Set([
    ...files.flatMap(({ malformedKeys = [] }) => [...malformedKeys].map(normalizeKey)),
    ...findings.errors.flatMap(({ key }) => (key === undefined ? [] : normalizeKey(key))),
  ]);
  return {
    sources: [documents, given, folders, named, environments, overrides].flat().reverse(),
    environments: environments.reverse(),
    envFiles,
    envPrefix,
    emptyAsUnset,
    overrides,
    placeholders,
    budget: disk.budget,
    cwd: disk.cwd,
    baseDir,
    nodeEnv: nodeEnvOf(options),
    paths: [...filePaths, ...envPaths, ...folderPaths],
    visits: disk.visits,
    profiles: profilesOf(options.profile),
    profilesInFiles: files.flatMap(({ named }) => [...named]),
    areFilesRead,
    inactiveTexts: files.flatMap(({ inactiveTexts }) => inactiveTexts),
    mainFile: files[0]?.path.shown,
    complete,
    hiddenKey: findings.warnings.find(({ mayHideKey }) => mayHideKey),
    hasVariable: (name) => environments.some((source) => source.variable(name)),
    mayHaveLost: (key) => !complete || lost.has(normalizeKey(key)),
  };
}

/**
 * The sources of variables, the lowest first: each `.env` file, the copies that win over those
 * files, and the real variables.
 */
function environmentsOf(envFiles: readonly EnvFile[], opening: Opening): Environment[] {
  const { env = process.env, placeholders = true } = opening.options;
  const real = realVariables(env || {});
  const ownCopies = takeOwnCopies(real);
  const promoted = takeForeignCopies(real, envFiles, opening.disk.copies);
  const copies = envFiles.length > 0 ? promoted : ownCopies;
  const ofFiles = [...envFiles.map(({ entries }) => entries), copies].map(
    (all) =>
      new Environment({ kind: '.env', patchesLists: true, expands: placeholders }, all, opening),
  );
  return [...ofFiles, new Environment({ kind: 'variable', patchesLists: true }, real, opening)];
}
