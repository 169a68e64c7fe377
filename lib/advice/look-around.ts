import { existsSync, opendirSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { orUndefined } from '../problems/finding';
import type { Layers } from '../sources/layers';
import type { Path } from '../sources/location';

// Searches for a file that was not where the options say. It reads names, and never any content.

const MAX_NAMES = 2000;
const MAX_FOLDERS_UP = 8;

/** The files beside an absent path whose names differ from it only by letter case or white space. */
export function findLookAlikes(path: Path, layers: Layers): string[] {
  const folder = dirname(path.absolute);
  const plain = (name: string): string => name.toLowerCase().replace(/\s/g, '');
  const wanted = plain(basename(path.absolute));
  return listFolderQuietly(folder)
    .filter((name) => plain(name) === wanted)
    .map((name) => join(folder, name))
    .filter((found) => couldBeMeant(found, path, layers));
}

/** The files of an absent path's name that lie in one of these folders. */
export function findFilesWithSameNameIn(
  folders: readonly string[],
  path: Path,
  layers: Layers,
): string[] {
  const { given, absolute } = path;
  const names = given && !isAbsolute(given) ? [given, basename(absolute)] : [basename(absolute)];
  const candidates = new Set(folders.flatMap((folder) => names.map((name) => join(folder, name))));
  return [...candidates].filter((found) => couldBeMeant(found, path, layers));
}

/** Whether there is a file at a path that the load has not read. */
export function isUnreadFile(absolute: string, layers: Layers): boolean {
  return couldBeMeant(absolute, { option: 'file' }, layers);
}

/** The files of an absent path's name, in the folders where a misplaced file usually is. */
export function findFilesWithSameName(path: Path, layers: Layers): string[] {
  return findFilesWithSameNameIn(foldersAround(path, layers), path, layers);
}

/** Where a misplaced file usually is: in or above the working directory, in `src` or in `apps/*`. */
function foldersAround({ absolute }: Path, { cwd }: Layers): string[] {
  const upFromCwd = foldersUpFrom(cwd);
  const upwards = [...foldersUpFrom(dirname(absolute)), ...upFromCwd];
  const apps = upFromCwd.flatMap((folder) =>
    listFolderQuietly(join(folder, 'apps')).map((name) => join(folder, 'apps', name)),
  );
  return [...new Set([...upwards, join(cwd, 'src'), ...apps])];
}

/** A folder, and the folders above it up to the root of its repository. */
function foldersUpFrom(start: string): string[] {
  const folders = [start];
  for (let folder = start; folders.length <= MAX_FOLDERS_UP && !isTop(folder);) {
    folder = dirname(folder);
    folders.push(folder);
  }
  return folders;
}

function isTop(folder: string): boolean {
  return folder === dirname(folder) || orUndefined(() => existsSync(join(folder, '.git'))) === true;
}

/** Whether `found` is a file or folder as expected, and the load has not read it anyway. */
function couldBeMeant(
  found: string,
  { option }: Pick<Path, 'option'>,
  { visits }: Layers,
): boolean {
  if (visits.has(found)) return false;
  const stats = orUndefined(() => statSync(found, { throwIfNoEntry: false }));
  return stats?.isDirectory() === (option === 'directory');
}

/** The first names in a folder. A folder that is absent, or may not be listed, has none. */
function listFolderQuietly(path: string): string[] {
  const names: string[] = [];
  orUndefined(() => {
    const folder = opendirSync(path);
    try {
      for (
        let next = folder.readSync();
        next && names.length < MAX_NAMES;
        next = folder.readSync()
      ) {
        names.push(next.name);
      }
    } finally {
      folder.closeSync();
    }
  });
  return names.sort();
}
