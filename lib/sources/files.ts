import { basename, extname } from 'node:path';
import type { Documents } from '../formats/entry';
import { type FormatName, formatOf, parseAs } from '../formats/formats';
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
  const unmatched = profilesOf(options.profile).filter((profile) => {
    const hasFile = paths.map((path) => lay(forProfile(path, profile))).includes(true);
    return !hasEnvFile(profile, envPaths, findings) && !hasFile;
  });
  const complete = failed.size === 0;
  for (const profile of complete ? unmatched : []) {
    if ([...read.values()].some(({ named }) => named.has(profile))) continue;
    findings[options.strict ? 'error' : 'warn']({
      code: 'file',
      message: `the profile "${profile}" matches no file`,
      hints: paths.map((path) => `looked for ${forProfile(path, profile).absolute}`),
    });
  }
  return { read: [...read.values()], complete };
}

/** Whether a profile has a `.env` file. That is read only if it is listed, so otherwise it warns. */
function hasEnvFile(profile: string, listed: readonly Path[], findings: Findings): boolean {
  const isListed = (absolute: string): boolean => listed.some((path) => path.absolute === absolute);
  const existing = listed
    .map(({ shown, absolute }) => ({
      shown: `${shown}.${profile}`,
      absolute: `${absolute}.${profile}`,
    }))
    .filter(({ absolute }) => stampOf(absolute) !== 'absent');
  for (const { shown } of existing.filter(({ absolute }) => !isListed(absolute))) {
    const name = basename(shown);
    findings.warn({
      code: 'file',
      message: `is not read: the profile "${profile}" picks no .env file by itself`,
      hints: [
        `list it, as in envFile: ['${basename(shown, `.${profile}`)}', { path: '${name}', optional: true }]`,
      ],
      origin: { source: shown },
    });
  }
  return (
    existing.length > 0 ||
    listed.some(({ absolute }) => basename(absolute).split('.').includes(profile))
  );
}

function readFile(
  path: Path,
  options: FileOptions,
  disk: Disk,
  findings: Findings,
): File | undefined {
  const text = disk.text(path, options.encoding, findings);
  if (text === undefined) return undefined;
  const format = path.format ?? formatOf(path.shown, text, findings);
  const { documents, malformedKeys } = parseAs(
    format,
    text,
    path.shown,
    options,
    findings,
    disk.budget,
  );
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

function forProfile({ shown, absolute, format }: Path, profile: string): Path {
  const extension = extname(absolute);
  const beside = (path: string): string =>
    `${path.slice(0, path.length - extension.length)}-${profile}${extension}`;
  return { shown: beside(shown), absolute: beside(absolute), optional: true, format };
}
