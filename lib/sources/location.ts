import { isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FormatName } from '../formats/formats';
import { looksLikeContent } from '../problems/looks-like';
import { REDACTED } from '../problems/masking';

/**
 * A path or a `file:` URL. It must exist unless it is `optional`. An optional path may also be
 * unset or empty, as `process.env.CONFIG_FILE` may be, and is then skipped.
 */
export type Location =
  | string
  | URL
  | { readonly path: string | URL; readonly optional?: boolean | undefined }
  | { readonly path: string | URL | undefined; readonly optional: true };

/**
 * A location for the `file` option. `format` replaces the format that the name's ending would give.
 */
export type FileLocation =
  Location | (Exclude<Location, string | URL> & { readonly format?: FormatName | undefined });

/** A location for the `envFile` option. */
export type EnvFileLocation = Location | (Exclude<Location, string | URL> & WithProfiles);

interface WithProfiles {
  /**
   * Also reads this file's name with each active profile after it: `.env.test` for `.env`, under
   * `profile: 'test'`. It does nothing without the `profile` option. `envFile: true` includes it.
   */
  readonly profiles?: boolean | undefined;
}

type AnyLocation = FileLocation | EnvFileLocation;

type Described = Partial<Pick<Path, 'optional' | 'format' | 'profiles'>> & {
  readonly path: string | URL | undefined;
};

/** A file or a folder that a load looks for. */
export interface Path {
  /** The path as messages show it: as it was given, with `baseDir` before it. */
  readonly shown: string;
  readonly absolute: string;
  /** For a path of an option, the path as it was given, without `baseDir`. */
  readonly given?: string;
  readonly optional: boolean;
  /** The option that names the path. A file inside a `directory`, or of `NAME_FILE`, has none. */
  readonly option?: PathOption;
  readonly format?: FormatName | undefined;
  /** For a `.env` file: each active profile has a file beside it. */
  readonly profiles?: boolean | undefined;
  /** For `app-prod.properties` beside `app.properties`, the profile `prod`. */
  readonly profile?: string;
  /** For the `.env` of `envFile: true`: this file, and each profile's, has a `.local` file beside it. */
  readonly hasLocal?: boolean;
  /** The file is such a `.local` file. */
  readonly isLocal?: boolean;
}

export type PathOption = 'file' | 'envFile' | 'directory';

/** The paths that one of the options names. */
export function locate(
  option: PathOption,
  locations: AnyLocation | readonly AnyLocation[] | undefined,
  baseDir: string | URL | undefined,
  cwd: string,
): Path[] {
  if (locations === undefined) return [];
  return [locations].flat().flatMap((location) => {
    const described: Described =
      typeof location === 'object' && 'path' in location ? location : { path: location };
    const { path, optional = false, format, profiles } = described;
    if (!path) return [];
    // `file: process.env.CREDENTIALS` may hold the credentials themselves, and then names no file.
    const given = looksLikeContent(toPath(path)) ? REDACTED : toPath(path);
    const shown = baseDir === undefined || isAbsolute(given) ? given : join(toPath(baseDir), given);
    return { shown, absolute: resolve(cwd, shown), given, optional, option, format, profiles };
  });
}

export function pathAt(shown: string, cwd: string): Path {
  return { shown, absolute: resolve(cwd, shown), optional: false };
}

/** Throws for a URL that names no local file. */
export function toPath(path: string | URL): string {
  return typeof path === 'string' && !/^file:\//i.test(path) ? path : fileURLToPath(String(path));
}
