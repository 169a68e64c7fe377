import { basename, extname } from 'node:path';
import type { Documents } from '../formats/entry';
import { type FormatName, formatOf, parseFile } from '../formats/formats';
import { Input } from '../formats/input';
import { LIMITS } from '../problems/limits';
import { type Opening, stampOf } from './disk';
import type { Path } from './location';
import type { SourceOptions } from './options';
import { applyProfiles, type Profiled } from './profiles';

/** A file of `file`, or one of a profile. */
interface File extends Profiled, Omit<Documents, 'documents'> {
  readonly path: Path;
  readonly format: FormatName;
}

/** These need no file, as the base files are usually theirs. */
const DEVELOPMENT = ['development', 'dev', 'local', 'default'];
const ENDINGS = ['.properties', '.yaml', '.yml', '.json'];

export function profilesOf(profile: SourceOptions['profile'] = []): string[] {
  const names = [profile].flat().flatMap((list) => list.split(','));
  return names.map((name) => name.trim()).filter((name) => name !== '');
}

/** Reads the files, then each profile's. `complete` says that none is missing or unreadable. */
export function readFiles(
  paths: readonly Path[],
  envPaths: readonly Path[],
  opening: Opening,
): { files: File[]; complete: boolean } {
  const { options, findings } = opening;
  const profiles = profilesOf(options.profile);
  const ofProfiles = profiles.flatMap((profile) => paths.map((path) => forProfile(path, profile)));
  const read = new Map<string, File>();
  const failed = new Set<string>();
  for (const path of [...paths, ...ofProfiles]) {
    const { absolute } = path;
    if (failed.has(absolute)) continue;
    const file = read.get(absolute) ?? findings.attempt(() => readFile(path, opening));
    read.delete(absolute); // One that is named twice takes its later place.
    if (!file) failed.add(absolute);
    else if (file !== 'absent') read.set(absolute, file);
  }
  const files = [...read.values()];
  if (failed.size > 0) return { files, complete: false };

  const known = [...read.keys(), ...envPaths.map(({ absolute }) => absolute)];
  for (const profile of profiles.length > 0 ? profiles : ['default']) {
    const passedOver = passedOverFiles(profile, paths, envPaths).filter(
      ({ absolute }) => !known.includes(absolute) && stampOf(absolute) !== 'absent',
    );
    for (const { shown, hint } of passedOver) {
      const message = `is not read, though its name is for the profile "${profile}"`;
      findings.warn({ code: 'file', message, hints: [hint], origin: { source: shown } });
    }
    const own = paths.map((path) => forProfile(path, profile).absolute);
    const isMatched =
      files.some(({ path, named }) => own.includes(path.absolute) || named.has(profile)) ||
      envPaths.some(({ absolute }) => basename(absolute).split('.').includes(profile));
    if (isMatched || passedOver.length > 0 || DEVELOPMENT.includes(profile)) continue;
    const message = `the profile "${profile}" matches no file`;
    const hints = own.map((absolute) => `looked for ${absolute}`);
    findings[options.strict ? 'error' : 'warn']({ code: 'file', message, hints });
  }
  return { files, complete: true };
}

type PassedOver = Pick<Path, 'shown' | 'absolute'> & { readonly hint: string };

/** The files that other tools would read for a profile, each with how to have it read here. */
function passedOverFiles(
  profile: string,
  paths: readonly Path[],
  envPaths: readonly Path[],
): PassedOver[] {
  if (profile === 'default') {
    const hint = "list it in file, or pass profile: 'default'";
    return paths.map((path) => ({ ...forProfile(path, profile), hint }));
  }
  const names = /^dev(?:elopment)?$/.test(profile) ? ['dev', 'development'] : [profile];
  const files = paths.flatMap((path) => {
    const hint = `rename it to ${basename(forProfile(path, profile).absolute)}`;
    return names.flatMap((name) =>
      ENDINGS.map((ending) => ({ ...forProfile(path, name, ending), hint })),
    );
  });
  const envFiles = envPaths.map(({ shown, absolute }) => ({
    shown: `${shown}.${profile}`,
    absolute: `${absolute}.${profile}`,
    hint: `list it, as in envFile: ['${basename(shown)}', { path: '${basename(shown)}.${profile}', optional: true }]`,
  }));
  return [...files, ...envFiles];
}

function readFile(path: Path, { options, disk, findings }: Opening): File | 'absent' {
  const { encoding, syntax = 'auto', profile } = options;
  const input = new Input(path.shown, findings, disk.budget);
  const text = disk.text(path, encoding, input);
  if (text === undefined) {
    disk.found(path, undefined, path.isOfProfile);
    return 'absent';
  }
  const format = path.format ?? formatOf(text, syntax, input);
  const { documents, malformedKeys } = parseFile(text, format, syntax, input);
  disk.found(path, documents.filter(({ size }) => size > 0).length);
  const profiled =
    format === 'properties' && syntax === 'plain'
      ? { layers: [...documents], named: new Set<string>(), inactiveTexts: [] }
      : applyProfiles(documents, format, profilesOf(profile), input);
  if (profiled.layers.length > LIMITS.documents) {
    throw input.pastLimit(`has more than ${LIMITS.documents} documents`);
  }
  return { path, format, malformedKeys, ...profiled };
}

function forProfile(path: Path, profile: string, ending = extname(path.absolute)): Path {
  const beside = (name: string): string =>
    `${name.slice(0, name.length - extname(path.absolute).length)}-${profile}${ending}`;
  const [shown, absolute] = [beside(path.shown), beside(path.absolute)];
  return { ...path, shown, absolute, optional: true, isOfProfile: true };
}
