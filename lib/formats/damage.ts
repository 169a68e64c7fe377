import type { Finding } from '../problems/finding';
import { bounded } from '../problems/limits';
import type { Input } from './input';
import { LINE_END, lineAt } from './lines';

// Finds a file that is no configuration, or that has pasted characters, before a parser sees it.

/**
 * Files that may stand in place of a configuration, such as a Git LFS pointer, by how they start.
 */
const UNUSABLE_FILES = [
  ['\0GITCRYPT\0', 'is encrypted by git-crypt: run git-crypt unlock'],
  ['$ANSIBLE_VAULT;', 'is encrypted by ansible-vault: decrypt it first'],
  [
    'version https://git-lfs.github.com/',
    'is a Git LFS pointer, and not the file: run git lfs pull',
  ],
] as const;

const INVISIBLE_NAMES: Readonly<Record<string, string>> = {
  'U+00A0': 'a no-break space',
  'U+202F': 'a narrow no-break space',
  'U+200B': 'a zero-width space',
  'U+2060': 'a word joiner',
  'U+FEFF': 'a byte-order mark',
};
export const INVISIBLE = /[\u00a0\u202f\u200b\u2060\ufeff]/;

/** The start of a line, up to what ends its key or marks a list's item. */
const UP_TO_VALUE = /^\s*(?:-\s|[^\s#!:=][^\s:=]*\s*(?:=|:\u00a0?))/;

export function codeOf(char: string): string {
  return `U+${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}

export function nameOfCharacter(char: string): string {
  return `${INVISIBLE_NAMES[codeOf(char)] ?? 'a curly quote'} (${codeOf(char)})`;
}

/**
 * Fails for a file that is no configuration, or that still has to be fetched, merged or decrypted.
 */
export function rejectUnusableFile(text: string, input: Input): void {
  const [, message] = UNUSABLE_FILES.find(([start]) => text.startsWith(start)) ?? [];
  if (message) throw input.malformed(message);

  const conflict = text.includes('<<<<<<< ') ? text.search(/^<{7} /m) : -1;
  if (conflict !== -1 && /^={7}\r?$/m.test(text) && /^>{7} /m.test(text)) {
    const message = 'holds the markers of a merge conflict: keep one side, and remove them';
    throw input.malformed(message, lineAt(text, conflict));
  }
}

export const MARKDOWN_FENCE = 'has a Markdown fence: remove the lines that start with ```';

/** Why a text that did not parse is malformed, if it was copied with its fence from a page or a chat. */
export function findMarkdownFence(text: string, input: Input): Partial<Finding> | undefined {
  const fence = text.search(/^```/m);
  if (fence === -1) return undefined;
  return {
    code: 'syntax',
    message: MARKDOWN_FENCE,
    hints: [],
    origin: input.at(lineAt(text, fence)),
  };
}

type Pasted = Readonly<{ line: number; message: string }>;

/**
 * Warns of the first pasted character that hides a key, or an indentation.
 *
 * @param trimsSpaces The format takes a no-break space for a space, so that does no harm.
 */
export function warnOfPasted(text: string, trimsSpaces: boolean, input: Input): Pasted | undefined {
  const pasted = trimsSpaces
    ? /[\u200b\u2060\u201c\u201d]/
    : /[\u00a0\u202f\u200b\u2060\ufeff\u201c\u201d]/;
  for (const [index, line] of (pasted.test(text) ? text.split(LINE_END) : []).entries()) {
    const [char] = pasted.exec(UP_TO_VALUE.exec(bounded(line))?.[0] ?? '') ?? [];
    if (char === undefined) continue;
    const message = `has ${nameOfCharacter(char)} before its value, which changes its key: retype the line`;
    input.warn('stray-character', message, index + 1, { mayHideKey: true });
    return { line: index + 1, message };
  }
  return undefined;
}
