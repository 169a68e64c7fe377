import { extname } from 'node:path';
import type { Documents } from '../formats/entry';
import { type FormatName, formatOf, parseFile } from '../formats/formats';
import { Input } from '../formats/input';
import { LIMITS } from '../problems/limits';
import type { Opening } from './disk';
import type { Path } from './location';
import type { SourceOptions } from './options';
import { applyProfiles, type Profiled } from './profiles';

/** A file of the `file` option, or a profile's file. */
interface File extends Profiled, Omit<Documents, 'documents'> {
  readonly path: Path;
  readonly format: FormatName;
}

export function profilesOf(profile: SourceOptions['profile'] = []): string[] {
  const names = [profile].flat().flatMap((list) => list.split(','));
  return names.map((name) => name.trim()).filter((name) => name !== '');
}

/**
 * Reads the listed files, and then each profile's files. `complete` says that all could be read.
 */
export function readFiles(
  paths: readonly Path[],
  opening: Opening,
): { files: File[]; complete: boolean } {
  const { options, findings } = opening;
  const profiles = profilesOf(options.profile);
  const ofProfiles = profiles.flatMap((profile) =>
    paths.map((path) => fileOfProfile(path, profile)),
  );
  const read = new Map<string, File>();
  const failed = new Set<string>();
  for (const path of [...paths, ...ofProfiles]) {
    const { absolute } = path;
    if (failed.has(absolute)) continue;
    const file = read.get(absolute) ?? findings.attempt(() => readFile(path, opening));
    read.delete(absolute); // A file that is listed twice takes its later place.
    if (!file) failed.add(absolute);
    else if (file !== 'absent') read.set(absolute, file);
  }
  return { files: [...read.values()], complete: failed.size === 0 };
}

function readFile(path: Path, { options, disk, findings }: Opening): File | 'absent' {
  const { encoding, syntax = 'auto', profile } = options;
  const input = new Input(path.shown, findings, disk.budget);
  const text = disk.text(path, encoding, input);
  if (text === undefined) return 'absent';
  const format = path.format ?? formatOf(text, syntax, input);
  const { documents, malformedKeys } = parseFile(text, format, syntax, input);
  disk.recordCount(path, documents.filter(({ size }) => size > 0).length);
  const profiled =
    format === 'properties' && syntax === 'plain'
      ? { layers: [...documents], named: new Set<string>(), inactiveTexts: [] }
      : applyProfiles(documents, format, profilesOf(profile), input);
  if (profiled.layers.length > LIMITS.documents) {
    throw input.pastLimit(`has more than ${LIMITS.documents} documents`);
  }
  return { path, format, malformedKeys, ...profiled };
}

/** The file of a profile: `app-prod.properties` for `app.properties`. */
export function fileOfProfile(path: Path, profile: string, ending = extname(path.absolute)): Path {
  const beside = (name: string): string =>
    `${name.slice(0, name.length - extname(path.absolute).length)}-${profile}${ending}`;
  const [shown, absolute] = [beside(path.shown), beside(path.absolute)];
  return {
    ...path,
    shown,
    absolute,
    given: beside(path.given ?? path.shown),
    optional: true,
    profile,
  };
}
