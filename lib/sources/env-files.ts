import { parseEnv } from '../formats/env';
import { Input } from '../formats/input';
import { type EnvFile, withoutOwnCopy } from './copies';
import type { Opening } from './disk';
import { profilesOf } from './files';
import { locate, type Path } from './location';
import type { SourceOptions } from './options';

/** The defaults that `envFile: true` gives the other options. */
export function withEnvFileDefaults<Options extends SourceOptions>(options: Options): Options {
  if (options.envFile !== true) return options;
  const { profile = nodeEnvOf(options), emptyAsUnset = true } = options;
  return { ...options, profile: profile ?? [], emptyAsUnset };
}

/** A `NODE_ENV` that `populateEnv` has copied from `.env` must not choose the next load's files. */
export function nodeEnvOf({ env = process.env }: SourceOptions): string | undefined {
  return (env && env !== process.env ? env.NODE_ENV : undefined) ?? withoutOwnCopy('NODE_ENV');
}

/** The paths that the `envFile` option lists. */
export function locateEnvFiles({ envFile, baseDir }: SourceOptions, cwd: string): Path[] {
  if (envFile === false) return [];
  if (envFile !== true) return locate('envFile', envFile, baseDir, cwd);
  const base = locate('envFile', { path: '.env', optional: true, profiles: true }, baseDir, cwd);
  return base.map((path) => ({ ...path, hasLocal: true }));
}

/** Reads the listed `.env` files, each followed by the files that go with it. */
export function readEnvFiles(listed: readonly Path[], opening: Opening): EnvFile[] {
  const profiles = profilesOf(opening.options.profile);
  // A test must not depend on the machine that it runs on.
  const isTest = profiles.includes('test') || nodeEnvOf(opening.options) === 'test';
  const isListed = (path: Path): boolean =>
    listed.some(({ absolute }) => absolute === path.absolute);
  const paths = listed.flatMap((base) => [
    base,
    ...filesAfter(base, profiles, isTest).filter((path) => !isListed(path)),
  ]);
  return paths.map((path) => readEnvFile(path, opening));
}

/** The files that lie over a listed file, the lowest first. A file that comes twice takes its later place. */
export function filesAfter(base: Path, profiles: readonly string[], skipsLocal = false): Path[] {
  const all = [
    ...(base.hasLocal && !skipsLocal ? [localFileOf(base)] : []),
    ...profiles.flatMap((profile) => envFilesOfProfile(base, profile)),
  ];
  return all.filter(
    (path, index) => index === all.findLastIndex(({ absolute }) => absolute === path.absolute),
  );
}

/** The files that a profile adds to a listed file: none, `.env.test`, or `.env.test.local` too. */
export function envFilesOfProfile(base: Path, profile: string): Path[] {
  if (!base.profiles) return [];
  const own = envFileOfProfile(base, profile);
  return base.hasLocal ? [own, localFileOf(own)] : [own];
}

function localFileOf(path: Path): Path {
  return { ...envFileOfProfile(path, 'local'), profile: path.profile, isLocal: true };
}

/** The `.env` file of a profile: `.env.test` for `.env`. */
export function envFileOfProfile(base: Path, profile: string): Path {
  return {
    shown: `${base.shown}.${profile}`,
    absolute: `${base.absolute}.${profile}`,
    given: `${base.given ?? base.shown}.${profile}`,
    optional: true,
    option: 'envFile',
    profile,
  };
}

function readEnvFile(path: Path, { options, disk, findings }: Opening): EnvFile {
  const input = new Input(path.shown, findings, disk.budget);
  const text = findings.attempt(() => disk.text(path, options.encoding, input));
  const entries = parseEnv(text ?? '', input);
  if (text !== undefined) disk.recordCount(path, entries.size);
  return { path: path.absolute, entries };
}
