import { basename, extname } from 'node:path';
import type { Documents } from '../formats/entry';
import { type FormatName, parseFile } from '../formats/formats';
import type { FormatOptions } from '../formats/properties/parse';
import { Failure, type Findings, onFailure } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { type Disk, stampOf } from './disk';
import type { Path } from './location';
import { applyProfiles, type Profiled } from './profiles';

export interface FileOptions extends FormatOptions {
  /**
   * A name, a comma list or an array. After all files, `app-NAME.properties` beside each is laid
   * on top where it exists. Later profiles win. They also choose among the documents of a file.
   */
  readonly profile?: string | readonly string[] | undefined;
  /** Makes an error of a file key that nothing reads, and of a profile that matches no file. */
  readonly strict?: boolean | undefined;
}

interface File extends Profiled {
  readonly path: Path;
  readonly format: FormatName;
  readonly malformedKeys?: ReadonlySet<string> | undefined;
}

export interface Files {
  /** From the lowest to the highest. */
  readonly read: readonly File[];
  /** No file is missing or unreadable. */
  readonly complete: boolean;
}

/** These need no file, as the base files are usually theirs. */
const DEVELOPMENT = ['development', 'dev', 'local', 'default'];
const ENDINGS = ['.properties', '.yaml', '.yml', '.json'];

export function profilesOf(profile: FileOptions['profile']): string[] {
  if (profile === undefined) return [];
  const names = [profile].flat().flatMap((list) => list.split(','));
  return names.map((name) => name.trim()).filter((name) => name !== '');
}

/** Reads the files, then each profile's. */
export function readFiles(
  paths: readonly Path[],
  envPaths: readonly Path[],
  options: FileOptions,
  disk: Disk,
  findings: Findings,
): Files {
  const read = new Map<string, File>();
  const failed = new Set<string>();
  /** Tells whether the file exists. One that is named twice takes its later place. */
  const lay = (path: Path): boolean => {
    const { absolute } = path;
    if (failed.has(absolute)) return true;
    const file =
      read.get(absolute) ??
      onFailure(
        () => readFile(path, options, disk, findings),
        (failure) => {
          failed.add(absolute);
          findings.record(failure);
          return undefined;
        },
      );
    read.delete(absolute);
    if (file) read.set(absolute, file);
    return file !== undefined || failed.has(absolute);
  };

  paths.forEach(lay);
  const profiles = profilesOf(options.profile);
  const unmatched = profiles.filter(
    (profile) => !paths.map((path) => lay(forProfile(path, profile))).includes(true),
  );
  const complete = failed.size === 0;
  const known = [...read.keys(), ...envPaths.map(({ absolute }) => absolute)];

  for (const profile of complete ? (profiles.length > 0 ? profiles : ['default']) : []) {
    const passedOver = passedOverFiles(profile, paths, envPaths).filter(
      ({ absolute }) => !known.includes(absolute) && stampOf(absolute) !== 'absent',
    );
    for (const { shown, hint } of passedOver) {
      const message = `is not read, though its name is for the profile "${profile}"`;
      findings.warn({ code: 'file', message, hints: [hint], origin: { source: shown } });
    }
    const isNamed =
      [...read.values()].some(({ named }) => named.has(profile)) ||
      envPaths.some(({ absolute }) => basename(absolute).split('.').includes(profile));
    if (
      !unmatched.includes(profile) ||
      isNamed ||
      passedOver.length > 0 ||
      DEVELOPMENT.includes(profile)
    ) {
      continue;
    }
    findings[options.strict ? 'error' : 'warn']({
      code: 'file',
      message: `the profile "${profile}" matches no file`,
      hints: paths.map((path) => `looked for ${forProfile(path, profile).absolute}`),
    });
  }
  return { read: [...read.values()], complete };
}

/** The files that other tools would read for a profile, each with how to have it read here. */
function passedOverFiles(
  profile: string,
  paths: readonly Path[],
  envPaths: readonly Path[],
): (Path & { hint: string })[] {
  if (profile === 'default') {
    return paths.map((path) => ({
      ...forProfile(path, profile),
      hint: "list it in file, or pass profile: 'default'",
    }));
  }
  const names =
    profile.startsWith('dev') && DEVELOPMENT.includes(profile) ? ['dev', 'development'] : [profile];
  const files = paths.flatMap((path) => {
    const hint = `rename it to ${basename(forProfile(path, profile).absolute)}`;
    return names.flatMap((name) =>
      ENDINGS.map((ending) => ({ ...forProfile(path, name, ending), hint })),
    );
  });
  const envFiles = envPaths.map((path) => ({
    ...path,
    shown: `${path.shown}.${profile}`,
    absolute: `${path.absolute}.${profile}`,
    hint: `list it, as in envFile: ['${basename(path.shown)}', { path: '${basename(path.shown)}.${profile}', optional: true }]`,
  }));
  return [...files, ...envFiles];
}

function readFile(
  path: Path,
  options: FileOptions,
  disk: Disk,
  findings: Findings,
): File | undefined {
  const text = disk.text(path, options.encoding, findings);
  if (text === undefined) {
    disk.found(path, undefined, path.isOfProfile);
    return undefined;
  }
  const { format, documents, malformedKeys } = parseFile(
    text,
    path,
    options,
    findings,
    disk.budget,
  );
  disk.found(path, documents.filter(({ size }) => size > 0).length);
  const profiled =
    (format === 'properties' && options.syntax === 'plain') || !mayHaveProfiles(documents)
      ? { layers: [...documents], named: new Set<string>(), inactiveTexts: [] }
      : applyProfiles(documents, format, profilesOf(options.profile), findings);
  if (profiled.layers.length > LIMITS.documents) {
    const message = `has more than ${LIMITS.documents} documents`;
    throw new Failure({ code: 'limit', message, origin: { source: path.shown } });
  }
  return { path, format, malformedKeys, ...profiled };
}

function mayHaveProfiles(documents: Documents['documents']): boolean {
  for (const key of documents[0]?.keys() ?? []) {
    if (key.startsWith('%') || key.startsWith('spring.')) return true;
  }
  return documents.length > 1;
}

function forProfile(
  { shown, absolute, format }: Path,
  profile: string,
  ending = extname(absolute),
): Path {
  const beside = (path: string): string =>
    `${path.slice(0, path.length - extname(absolute).length)}-${profile}${ending}`;
  return {
    shown: beside(shown),
    absolute: beside(absolute),
    optional: true,
    format,
    isOfProfile: true,
  };
}
