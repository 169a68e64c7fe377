import { basename, dirname, relative, sep } from 'node:path';
import type { FileFacts } from '../inspection/facts';
import type { Finding, Warning } from '../problems/finding';
import type { Layers } from '../sources/layers';
import type { Path } from '../sources/location';
import {
  findLookAlikes,
  findFilesWithSameName,
  findFilesWithSameNameIn,
  isUnreadFile,
} from './look-around';

// Advice on the files and folders that a load looked for and did not find.

const BUILD_FOLDERS = ['dist', 'build', 'out'];
const MAX_NAMED = 3;
const NOT_IN_ASSETS =
  'the Nest CLI copies a file into dist only if "assets" in nest-cli.json lists it';

/** Words the facts on files for the end of a report, with hints. Empty if no file is amiss. */
export function describeFiles({ read, absent, notRead }: FileFacts, layers: Layers): string[] {
  const lines = absent.flatMap((path) => [
    `The optional ${nounFor(path)} ${quoteIfSpaced(path.absolute)} was not found.`,
    ...hintsOnFilesNearby(path, findFilesWithSameName(path, layers), layers).map(
      (hint) => `  ${hint}`,
    ),
  ]);
  for (const { absolute, hasLocal } of notRead) {
    const isOnlyUnlisted = hasLocal && layers.envFiles.length === 0;
    lines.push(
      isOnlyUnlisted
        ? `${absolute} is read only if you pass envFile: '.env'. To read each stage's file too, pass envFile: true.`
        : `${absolute} exists, and was not read.`,
    );
  }
  if (lines.length === 0) return [];
  const paths = read.map(({ absolute }) => absolute);
  return [
    ...lines,
    paths.length > 0 ? `These were read: ${paths.join(', ')}` : 'No file was read.',
  ];
}

/** Hints for the error about a required file that was not found. */
export function hintsOnAbsentFile({ origin }: Finding, layers: Layers): string[] {
  const path = layers.paths.find(({ shown, optional }) => !optional && shown === origin?.source);
  if (!path || layers.visits.get(path.absolute)?.state !== 'absent') return [];
  const sameNamed = findFilesWithSameName(path, layers);
  const hints = hintsOnFilesNearby(path, sameNamed, layers);
  const isInDist = (absolute: string): boolean => absolute.split(sep).includes('dist');
  const wasCopied = sameNamed.some(isInDist);
  return isInDist(path.absolute) && !wasCopied ? [...hints, NOT_IN_ASSETS] : hints;
}

/** Warnings for an optional file that is absent, while the file that was meant is plainly there. */
export function misplacedFiles(layers: Layers): Warning[] {
  return absentOptionalPaths(layers).flatMap((path): Warning[] => {
    const origin = { source: path.shown };
    const [lookAlike] = findLookAlikes(path, layers);
    if (lookAlike) {
      const message = `"${basename(path.absolute)}" was not found, and so is skipped`;
      return [
        { code: 'file', rule: 'unread-file', message, hints: [lookAlikeHint(lookAlike)], origin },
      ];
    }

    const folders = relative(layers.cwd, dirname(path.absolute)).split(sep);
    const isInBuild = folders.some((name) => BUILD_FOLDERS.includes(name));
    const [inCwd] = isInBuild ? findFilesWithSameNameIn([layers.cwd], path, layers) : [];
    if (!inCwd) return [];
    const message = `was not found in the build's folder, and ${inCwd} is not read in its place`;
    const hint = `to read it, give the path that starts from the working directory: resolve('${relative(layers.cwd, inCwd)}')`;
    return [{ code: 'file', rule: 'unread-file', message, hints: [hint], origin }];
  });
}

function absentOptionalPaths({ visits }: Layers): Path[] {
  return [...visits.values()]
    .filter(({ path, state }) => state === 'absent' && path.optional)
    .map(({ path }) => path);
}

function hintsOnFilesNearby(path: Path, sameNamed: readonly string[], layers: Layers): string[] {
  const example = `${path.absolute}.example`;
  return [
    ...(isUnreadFile(example, layers) ? [`there is ${example}: copy it, and fill it in`] : []),
    ...findLookAlikes(path, layers).slice(0, MAX_NAMED).map(lookAlikeHint),
    ...sameNamed
      .slice(0, MAX_NAMED)
      .map(
        (found) =>
          `there is ${found}: if that ${nounFor(path)} is meant, correct the path or baseDir`,
      ),
  ];
}

function lookAlikeHint(found: string): string {
  return `there is "${basename(found)}", which differs only by letter case or white space: spell the two names the same`;
}

function nounFor({ option }: Path): string {
  return option === 'directory' ? 'folder' : 'file';
}

function quoteIfSpaced(path: string): string {
  return /\s/.test(path) ? `"${path}"` : path;
}
