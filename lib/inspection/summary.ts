import { dirname, sep } from 'node:path';
import { formatList, MAX_LISTED } from '../problems/lists';
import { printable } from '../problems/printable';
import { countOf } from '../problems/report';
import { groupBy } from '../sources/indexes';
import type { Facts } from './facts';
import type { UnusedName } from './unused-names';

/**
 * Words the facts of a load as the boot logs them: a line on what was read, and perhaps a line on
 * what was not.
 *
 * @param max The most items that a list shows.
 */
export function summarize(facts: Facts, max = MAX_LISTED): string[] {
  const notUsed = describeNotUsed(facts, max);
  const lines = [describeLoaded(facts, max), ...(notUsed ? [`Not used: ${notUsed}`] : [])];
  return lines.map(printable);
}

function describeLoaded(facts: Facts, max: number): string {
  const { counts, defaults, unset, read, cwd } = facts;
  const total = [...counts.values()].reduce((sum, count) => sum + count, defaults.length);
  const fromSources = Array.from(
    counts,
    ([name, count]) => `${count} from ${shortPath(name, cwd)}`,
  );
  const hiddenFiles = Math.max(read.length - max, 0);
  if (hiddenFiles > 0) {
    const rest = [...counts.values()].slice(max, read.length).reduce((sum, count) => sum + count);
    fromSources.splice(max, hiddenFiles, `${rest} from ${countOf(hiddenFiles, 'more file')}`);
  }
  const shares = [
    ...fromSources,
    ...(defaults.length > 0
      ? [`${countOf(defaults.length, 'default')} (${listKeys(defaults, max)})`]
      : []),
  ];
  const start = `Loaded ${countOf(total, 'value')}${describeProfiles(facts, max)}`;
  return [
    shares.length > 0 ? `${start}: ${shares.join(', ')}` : start,
    ...(unset.length > 0 ? [`not set: ${listKeys(unset, max)}`] : []),
    ...describeAbsent(facts, max),
  ].join('; ');
}

function listKeys(keys: readonly string[], max: number): string {
  const distinct = [...new Set(keys)];
  return distinct.length > max ? formatList(distinct, max) : distinct.join(', ');
}

function describeProfiles({ profiles, lacksProfile }: Facts, max: number): string {
  if (profiles.length === 0) return lacksProfile ? ' with no profile' : '';
  return ` for the ${profiles.length === 1 ? 'profile' : 'profiles'} ${formatList(profiles, max)}`;
}

function describeAbsent({ absent, read, cwd }: Facts, max: number): string[] {
  // Beside a file that was read, the `.env` of `envFile: true` is only one of four that may exist.
  const named = read.length > 0 ? absent.filter(({ hasLocal }) => !hasLocal) : absent;
  if (named.length === 0) return [];
  const names = named.map(({ shown }) => shortPath(shown, cwd));
  const notFound = `not found: ${formatList(names, max)}`;
  if (read.length > 0) return [notFound];
  const folders = new Set(named.map(({ absolute }) => dirname(absolute)));
  return [`no file was read in ${formatList([...folders], max)} (${notFound})`];
}

function describeNotUsed({ unused, notRead, cwd }: Facts, max: number): string {
  const byFile = Array.from(
    groupBy(unused, ({ entry }) => entry.source),
    ([file, names]) =>
      `${formatList([...new Set(names.map(shownName))], max)} in ${shortPath(file, cwd)}`,
  );
  if (byFile.length > max) {
    byFile.splice(max, Infinity, `names in ${countOf(byFile.length - max, 'more file')}`);
  }
  const files = notRead.map(({ shown }) => shortPath(shown, cwd));
  const ofFiles = `the ${files.length === 1 ? 'file' : 'files'} ${formatList(files, max)}`;
  return [...byFile, ...(files.length > 0 ? [ofFiles] : [])].join('; ');
}

/** All items of an unused list go by the name of the list. */
function shownName({ entry: { key, line = 0 }, isHidden }: UnusedName): string {
  return isHidden ? `line ${line}` : key.replace(/\[\d+\].*/s, '');
}

/** A path from the working directory, if it lies there. */
export function shortPath(path: string, cwd: string): string {
  return path.startsWith(cwd + sep) ? path.slice(cwd.length + 1) : path;
}
