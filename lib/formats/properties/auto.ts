import { MARKDOWN_FENCE } from '../damage';
import { type Dialect, isComment, type Lines } from './dialect';
import { endsInBackslash, isWindowsPath, unescape } from './escapes';

const SELF_ESCAPED = new Set('\\=:#!"\'/ ');
const SPACE = /\s/;
const WORD_THEN_BACKSLASH = /(?<!\\)[\w\xc0-\uffff]\\$/;
const UNINDENTED_ENTRY = /^[\w.[\]\xc0-\uffff-]{1,999}[ \t]*=/;

const NO_SEPARATOR = 'this line has no "=": write it as key=value, or start it with #';
const SPACES_AS_SEPARATORS =
  "if spaces separate this file's keys from their values, set syntax: 'java'";

/** Reads a line as people write it: Java's escapes count only where they were meant as escapes. */
export const readAuto: Dialect = (line, lines) => {
  const start = line.trimStart();
  if (start === '' || isComment(start) || start === '\\') return undefined;

  // Most lines are a bare key, an equals sign, and text that needs no more than trimming.
  const equals = start.indexOf('=');
  const backslash = start.indexOf('\\');
  const isBareKey =
    equals !== -1 && !comesBefore(backslash, equals) && !comesBefore(start.indexOf(':'), equals);
  const split = isBareKey
    ? { key: start.slice(0, equals), rest: start.slice(equals + 1) }
    : splitAtSeparator(start, lines);
  if (!split && start.startsWith('```')) return lines.malformed(start, MARKDOWN_FENCE);
  if (!split) return lines.malformed(start, NO_SEPARATOR, SPACES_AS_SEPARATORS);
  if (backslash === -1) return lines.entry(split.key.trimEnd(), split.rest.trim());

  const key = resolveEscapesIfMeant(split.key, undefined, lines);
  const written = joinContinued(split.rest.trimStart(), key, lines);
  const text = isWindowsPath(written)
    ? written.trimEnd()
    : resolveEscapesIfMeant(written, key, lines);
  return lines.entry(key, text, written);
};

function comesBefore(index: number, other: number): boolean {
  return index !== -1 && index < other;
}

/** Finds the first unescaped `=`, or a `:` after a key with no space inside. */
function splitAtSeparator(start: string, lines: Lines): { key: string; rest: string } | undefined {
  let earlier = '';
  let afterSpace = false;
  let spaceInside = false;
  for (let piece = start; ; piece = (lines.next() ?? '').trimStart()) {
    for (let index = 0; index < piece.length; index++) {
      const char = piece.charAt(index);
      if (char === '=' || (char === ':' && !spaceInside)) {
        return { key: earlier + piece.slice(0, index), rest: piece.slice(index + 1) };
      }
      if (SPACE.test(char)) afterSpace = true;
      else if (char !== '\\' || ++index < piece.length) spaceInside = afterSpace;
    }
    if (!endsInBackslash(piece)) return undefined;
    earlier += piece.slice(0, -1);
  }
}

function joinContinued(start: string, key: string, lines: Lines): string {
  let piece = start;
  while (piece === '\\') piece = (lines.next() ?? '').trimStart();
  if (isWindowsPath(piece)) return piece;

  const pieces: string[] = [];
  while (endsInBackslash(piece)) {
    const next = lines.next() ?? '';
    if (WORD_THEN_BACKSLASH.test(piece.slice(-3)) && UNINDENTED_ENTRY.test(next)) {
      const message =
        'the final backslash joins the next line to this value, though it looks like a key';
      const hint =
        'write \\\\ for a backslash, or indent the next line if it belongs to this value';
      lines.warnOfEscape(key, message, hint, lines.number - 1);
    }
    pieces.push(piece.slice(0, -1));
    piece = next.trimStart();
  }
  return pieces.join('') + piece;
}

/** Resolves escapes, unless a stray backslash shows that the text was not written with any. */
function resolveEscapesIfMeant(written: string, key: string | undefined, lines: Lines): string {
  const trimmed = written.trimEnd();
  if (!trimmed.includes('\\')) return trimmed;
  const withKeptSpace = endsInBackslash(trimmed) ? written.slice(0, trimmed.length + 1) : trimmed;
  const { text, hasEscape, hasStray } = unescape(withKeptSpace, otherEscape);
  if (!hasStray) return text;
  if (hasEscape) {
    const message =
      'is kept as typed, escapes and all, because one of its backslashes starts no escape';
    lines.warnOfEscape(
      key ?? trimmed,
      message,
      'write \\\\ for each backslash that is meant as text',
    );
  }
  return trimmed;
}

function otherEscape(char: string): string | undefined {
  if (char === ',') return '\\,'; // A list resolves this escape when it splits its text.
  return SELF_ESCAPED.has(char) ? char : undefined;
}
