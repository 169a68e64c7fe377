import type { Entry } from '../../formats/entry';
import { hasEmbeddedSecret, redactorOf } from '../../problems/masking';
import { namesSecret } from '../../problems/secret-names';

const COMMENT = /^\s*[#!]/;
/** `key=value`, `key: value` or `key:`, perhaps with a comment of its own. */
const SETTING = /^(?:export\s+|- )?[\w.%[\]-]+(?:\s*=|:(?:\s+\S+)?(?:\s+#.*)?$)/;
const DECORATED = /^\s*##|[-=*#~_─]{3}|^\W*\[.*\]$/;
const TITLE = /^\S*$|^(?:\S+ ){1,3}(?:settings|config(?:uration)?|options|variables)\W*$/i;
const CAPITALS = /^[A-Z &/]+$/;
const LICENCE = /\bcopyright\b|\bthe license\b/i;
/** A name with a value after it, as in `old password: hunter2`. */
const NAME_WITH_VALUE = /[\w.-]+(?: key)?(?=\s*[:=]| is | was )/gi;
const OPTIONAL =
  /(?<!not )\boptional\b|\bnot required\b|(?<!no )\bdefault(?:s|ed)?\s*(?:[:=)\d"'`]|(?:is|to|value|true|false)\b)|\(default\b|\bby default\b/i;

/** The lines of the comment just above an entry. A setting that is commented out is not part of it. */
export function commentAbove(
  line: number,
  lines: readonly string[],
  entries: readonly Entry[],
): string[] {
  const comment: string[] = [];
  for (let at = line - 2; COMMENT.test(lines[at] ?? ''); at--) {
    const typed = lines[at] ?? '';
    // In a value of several lines, a line may start with # and still be no comment.
    const piece = typed.trim().replace(/\\$|["'`]$/, '');
    const words = wordsIn(typed);
    if (words !== '' && entries.some(({ text }) => text.includes(piece))) break;
    if (SETTING.test(words) && !/^(?:default|optional):/i.test(words)) break;
    comment.unshift(typed);
  }
  return comment;
}

/**
 * Whether the comment above an entry, or on the entry's line, says "optional" or names a default.
 */
export function saysOptional(above: readonly string[], ownLine: string): boolean {
  const inline = /\s#(.*)/.exec(ownLine.replace(/^\s*#/, ''))?.[1] ?? '';
  return OPTIONAL.test([...above.map(wordsIn), inline].join('\n'));
}

/** A comment as a field's description, unless it is a heading or a licence, or may hold a secret. */
export function descriptionOf(
  comment: readonly string[],
  secrets: readonly string[],
): string | undefined {
  const text = comment
    .slice(comment.findLastIndex((line) => DECORATED.test(line)) + 1)
    .map(wordsIn)
    .filter((words) => /\p{L}/u.test(words) && !/^\S*\.\S+$/.test(words)) // Drops a lone link.
    .join(' ');
  if (TITLE.test(text) || CAPITALS.test(text) || LICENCE.test(text)) return undefined;
  const mayHoldSecret =
    text.match(NAME_WITH_VALUE)?.some(namesSecret) ||
    redactorOf(secrets)(text, Infinity) !== text ||
    hasEmbeddedSecret(text);
  return mayHoldSecret ? undefined : text;
}

function wordsIn(line: string): string {
  return line.replace(/^[\s#!]+/, '').trim();
}
