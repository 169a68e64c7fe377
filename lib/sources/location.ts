import { isAbsolute, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A path or a `file:` URL. It must exist unless it is `optional`. */
export type Location =
  string | URL | { readonly path: string | URL; readonly optional?: boolean | undefined };

export interface Path {
  /** As messages show it: as it was given, after `baseDir`. */
  readonly shown: string;
  readonly absolute: string;
  readonly optional: boolean;
}

export function locate(
  locations: Location | readonly Location[] = [],
  baseDir?: string | URL,
): Path[] {
  return [locations].flat().map((location) => {
    const { path, optional = false } =
      typeof location === 'object' && 'path' in location ? location : { path: location };
    const given = toPath(path);
    return pathAt(
      baseDir === undefined || isAbsolute(given) ? given : join(toPath(baseDir), given),
      optional,
    );
  });
}

export function pathAt(shown: string, optional = false): Path {
  return { shown, absolute: resolve(shown), optional };
}

/** Throws for a URL that names no local file. */
export function toPath(path: string | URL): string {
  return typeof path === 'string' && !/^file:\//i.test(path) ? path : fileURLToPath(String(path));
}
