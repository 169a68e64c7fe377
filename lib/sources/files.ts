import { basename, extname } from 'node:path';
import type { Documents } from '../formats/documents';
import { type FormatName, formatOf, parseAs } from '../formats/formats';
import type { FormatOptions } from '../formats/properties/parse';
import type { Findings } from '../problems/finding';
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
  const outcomes = new Map<string, Outcome>();
  const read = new Set<File>();
  const lay = (path: Path): boolean => {
    const known = outcomes.get(path.absolute);
    const outcome =
      known === undefined || known === 'absent' ? readFile(path, options, disk, findings) : known;
    outcomes.set(path.absolute, outcome);
    if (typeof outcome === 'object') {
      read.delete(outcome); // A file that is named twice takes its later place.
      read.add(outcome);
    }
    return outcome !== 'absent';
  };

  paths.forEach(lay);
  const unmatched = profilesOf(options.profile).filter((profile) => {
    const hasFile = paths.map((path) => lay(forProfile(path, profile))).includes(true);
    return !hasEnvFile(profile, envPaths, findings) && !hasFile;
  });
  const complete = ![...outcomes.values()].includes('failed');
  for (const profile of complete ? unmatched : []) {
    if ([...read].some(({ named }) => named.has(profile))) continue;
    findings[options.strict ? 'error' : 'warn']({
      code: 'file',
      message: `the profile "${profile}" matches no file`,
      hints: paths.map((path) => `looked for ${forProfile(path, profile).absolute}`),
    });
  }
  return { read: [...read], complete };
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

type Outcome = File | 'absent' | 'failed';

function readFile(path: Path, options: FileOptions, disk: Disk, findings: Findings): Outcome {
  const text = disk.text(path, options.encoding, findings);
  if (typeof text !== 'string') return text === null ? 'absent' : 'failed';
  const format = path.format ?? formatOf(path.shown, text, findings);
  const parsed = parseAs(format, text, path.shown, options, findings, disk.budget);
  if (!parsed) return 'failed';

  const { documents, malformedKeys } = parsed;
  const profiled =
    (format === 'properties' && options.syntax === 'plain') || !mayHaveProfiles(documents)
      ? { layers: [...documents], named: new Set<string>(), dormant: [] }
      : applyProfiles(documents, format, profilesOf(options.profile), findings);
  if (profiled.layers.length <= LIMITS.documents) {
    return { path, format, malformedKeys, ...profiled };
  }
  findings.error({
    code: 'limit',
    message: `has more than ${LIMITS.documents} documents`,
    origin: { source: path.shown },
  });
  return 'failed';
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
