import { parseEnv } from '../formats/env';
import { Input } from '../formats/input';
import type { EnvFile } from './copies';
import type { Opening } from './disk';
import { profilesOf } from './files';
import type { Path } from './location';

/** Reads the `.env` files. With `profiles: true`, a file is followed by its profiles' files. */
export function readEnvFiles(listed: readonly Path[], opening: Opening): EnvFile[] {
  const profiles = [...new Set(profilesOf(opening.options.profile).reverse())].reverse();
  const isListed = (path: Path): boolean =>
    listed.some(({ absolute }) => absolute === path.absolute);
  const paths = listed.flatMap((base) => {
    const ofProfiles = base.profiles ? profiles.map((name) => envFileOfProfile(base, name)) : [];
    return [base, ...ofProfiles.filter((path) => !isListed(path))];
  });
  return paths.map((path) => readEnvFile(path, opening));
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
