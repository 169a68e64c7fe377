import { expandEnvFiles } from '../binding/env-files';
import { type Entry, hasPlaceholder } from '../formats/entry';
import type { Unread } from '../inspection/unread';
import type { Warning } from '../problems/finding';
import type { Load } from '../slots/model';
import { shownKey } from './unread-entry';

// Advice on the copies of `.env` lines in `process.env`.

/** A warning for `A="a\"b"` in `.env`, of which `node --env-file` has made the real variable `a\`. */
export function variableCutByNode(entry: Entry, { environments: [real] }: Load): Warning[] {
  // Node ends a quoted value at the next quote of its kind, even if that quote is escaped.
  const written = (entry.quote ?? '') + entry.text;
  const end = /^["'`]/.test(written) ? written.indexOf(written.charAt(0), 1) : -1;
  if (end === -1 || real?.variable(entry.key)?.text !== written.slice(1, end)) return [];
  const message =
    'loses to a real variable that is cut at its inner quote, as node --env-file cuts it';
  const hints = ['put the value in another kind of quotes, or start node without --env-file'];
  return [
    { code: 'ambiguous', rule: 'copied-variable', message, hints, key: entry.key, origin: entry },
  ];
}

/** What old and new versions of dotenv-expand take for the name of a variable. */
const BARE_NAMES = [/\$\w+/g, /\$[A-Za-z_]\w*/g];

/** A warning for `A=pa$word` in `.env`, of which Nx or dotenv-expand has made the real variable `pa`. */
export function variableCutAtDollar(
  key: string,
  { environments: [real], envFiles }: Load,
): Warning[] {
  const entry = envFiles.findLast(({ entries }) => entries.has(key))?.entries.get(key);
  const copy = real?.variable(key)?.text;
  if (!entry || !copy) return [];
  const { text } = entry;
  // After a `/` or a `:`, a `$NAME` is meant as a variable.
  const isCut =
    /[^\s/:=@,]\$\w/.test(text) && BARE_NAMES.some((name) => text.replace(name, '') === copy);
  if (!isCut) return [];
  const message = 'loses to a real variable that is cut at its $, as dotenv-expand and Nx cut it';
  const hints = ['stop that tool from loading the file, or choose a value without a $'];
  return [{ code: 'ambiguous', rule: 'copied-variable', message, hints, key, origin: entry }];
}

/** Warnings for the lines that `populateEnv` cannot copy. A field that reads such a line has an error. */
export function linesNotCopied(unread: Unread): Warning[] {
  const { load } = unread;
  const mayBeLost = (entry: Entry): boolean =>
    hasPlaceholder(entry.text) && unread.has(entry) && !load.environments[0]?.variable(entry.key);
  if (!load.envFiles.some(({ entries }) => [...entries.values()].some(mayBeLost))) return [];
  return expandEnvFiles(load)
    .failed.filter(mayBeLost)
    .map((entry) => ({
      code: 'ambiguous',
      rule: 'placeholder-syntax',
      message: 'is not copied to process.env, as no variable fills its placeholder',
      hints: ['if the ${ is meant as text, put the value in single quotes'],
      key: shownKey(entry, load),
      origin: entry,
    }));
}
