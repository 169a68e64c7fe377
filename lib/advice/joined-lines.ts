import type { Entry } from '../formats/entry';
import type { Unread } from '../inspection/unread';
import type { Warning } from '../problems/finding';
import { byVariables, isLeaf, isUnset, shownKey } from './unread-entry';

/** Warnings for `PASSWORD=hunter2DB_HOST=prod`, which `>>` makes if a file has no last line end. */
export function joinedLines(unread: Unread): Warning[] {
  const { envFiles, sources } = unread.load;
  const files = sources.filter(({ traits }) => traits.kind === 'properties');
  const lines = [
    ...envFiles.flatMap(({ entries }) => [...entries.values()]),
    ...files.flatMap((source) => [...source.entries()]),
  ].filter(({ text, quote }) => text.includes('=') && !quote);
  return lines.length === 0 ? [] : findJoinedLines(lines, unread);
}

/** A line is taken for two if its value holds the name of an unset field, and then `=`. */
function findJoinedLines(lines: readonly Entry[], { slots, load }: Unread): Warning[] {
  const variables = byVariables(slots, load.envPrefix).map(({ name }) => name);
  const keys = slots.filter((slot) => isLeaf(slot) && isUnset(slot)).map(({ key }) => key.text);
  const unset = new Set([
    ...variables.filter((name) => !load.hasVariable(name)),
    ...keys.filter((key) => key.includes('.')),
  ]);
  return lines.flatMap((entry) => {
    const start = entry.text.slice(0, entry.text.indexOf('=')).slice(-200);
    // In `?HOST=`, `a HOST=`, `-DHOST=` and `MY_HOST=`, the name is part of the value.
    const isJoinedAt = (at: number): boolean =>
      unset.has(start.slice(at)) && !/(?:[\s?&;,._-]|-D)$/.test(start.slice(0, at));
    const at = Array.from(start, (_, index) => index).find(isJoinedAt);
    if (at === undefined) return [];
    const message = `holds ${start.slice(at)}=, which seems to be a line of its own: put a line end before it, or the value in quotes`;
    return {
      code: 'ambiguous',
      rule: 'malformed-line',
      message,
      key: shownKey(entry, load),
      origin: entry,
    };
  });
}
