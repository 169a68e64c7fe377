import type { Origin } from '../problems/problem';
import { warnOfPasted } from './damage';
import { type Entry, duplicateKeyWarning, withWarning } from './entry';
import type { Input } from './input';
import { lineCounter } from './lines';
import { isEndOfBase64, WRAPPED_VALUE } from './wrapped';

// Gives the same values as the dotenv package, even its oddities: white space around `=` or before
// a quote may hold line ends. dotenv itself is not used, because it gives no line numbers, and
// silently skips a bad line.

const SPACE = /\s*/y;
// These patterns scan a whole file. On a run of megabytes `x+` runs out of stack, and `xx*` does not.
const EXPORT = /export\s\s*/y;
const NAME = /([\w.-][\w.-]*)(?:\s*=|:\s)/y;
const UNQUOTED = /[^#\n]*/y;
const REST_IS_COMMENT = /[^\S\n]*(?:#|\n|$)/y;
const QUOTES = new Set(`"'\``);

const NO_ASSIGNMENT =
  'this line is skipped, as it is no assignment: write it as NAME=value, or start it with #';
const UNCLOSED =
  'has a quote that does not close at its end, and so is part of the value: close it';
const WINDOWS_PATH =
  'is a Windows path, but \\n and \\r are line ends in double quotes: use single quotes';
const CUT_AT_HASH =
  'is cut at a #, which starts a comment: put the value in quotes, or a space before the #';

/** The variables of a `.env` file. A warning about a value stays with its entry. */
export function parseEnv(content: string, input: Input): Map<string, Entry> {
  const text = content.replace(/\r\n?/g, '\n');
  const pasted = warnOfPasted(text, true, input);
  const lineOf = lineCounter(text);
  const entries = new Map<string, Entry>();
  const at = (pattern: RegExp, index: number): RegExpExecArray | null => {
    pattern.lastIndex = index;
    return pattern.exec(text);
  };
  const after = (pattern: RegExp, index: number): number =>
    index + (at(pattern, index)?.[0].length ?? 0);

  /**
   * The position after the quote that closes `open`. An escaped quote counts if no other quote
   * does.
   */
  function endOfQuoted(open: number): number | undefined {
    const quote = text.charAt(open);
    let end: number | undefined;
    for (let close = open; QUOTES.has(quote) && (close = text.indexOf(quote, close + 1)) !== -1;) {
      if (at(REST_IS_COMMENT, close + 1)) end = close + 1;
      if (text[close - 1] !== '\\') break;
    }
    return end;
  }

  for (let index = after(SPACE, 0); index < text.length;) {
    const line = lineOf(index);
    const name = at(NAME, after(EXPORT, index)) ?? at(NAME, index);
    if (name) {
      const start = name.index + name[0].length;
      const closed = endOfQuoted(after(SPACE, start));
      index = closed ?? after(UNQUOTED, start);
      const key = name[1] ?? '';
      const isCut =
        closed === undefined && text[index] === '#' && /\S/.test(text.charAt(index - 1));
      const earlier = entries.get(key);
      const origin = input.at(lineOf(name.index));
      const entry = entryOf(key, text.slice(start, index).trim(), origin, isCut, earlier);
      if (isEndOfBase64(entry, () => text.slice(Math.max(name.index - 200, 0), name.index))) {
        input.warn('malformed-line', WRAPPED_VALUE, line);
      } else {
        input.budget.spend('keys', costOf(entry) - costOf(earlier), origin);
        entries.set(key, entry);
      }
    } else if (text[index] !== '#' && line !== pasted?.line) {
      input.warn('malformed-line', NO_ASSIGNMENT, line);
    }
    const end = text.indexOf('\n', index);
    index = end === -1 ? text.length : after(SPACE, end);
  }
  return entries;
}

/** `"shop";` was copied from code, and its quote does close. */
function whyNotClosed(written: string): string {
  const mark = written.slice(-1);
  const isClosedBefore = written.slice(1, -1).trimEnd().endsWith(written.charAt(0));
  return isClosedBefore && ';,'.includes(mark)
    ? `has a ${mark} after its closing quote, so the quotes and the ${mark} are part of the value: remove the ${mark}`
    : UNCLOSED;
}

function costOf(entry: Entry | undefined): number {
  if (!entry) return 0;
  return entry.warnings ? 5 : 1;
}

function entryOf(
  key: string,
  written: string,
  { source, line }: Origin,
  isCut: boolean,
  earlier: Entry | undefined,
): Entry {
  const quote = QUOTES.has(written.charAt(0)) ? written.charAt(0) : undefined;
  const isClosed = quote && written.length > 1 && written.endsWith(quote);
  const inner = isClosed ? written.slice(1, -1) : written;
  const text = quote === '"' ? inner.replaceAll('\\n', '\n').replaceAll('\\r', '\r') : inner;

  let entry: Entry = isClosed
    ? { key, text, source, line, quote, isLiteral: quote === "'" }
    : { key, text, source, line };
  if (quote && !isClosed) entry = withWarning(entry, 'quotes', whyNotClosed(written));
  if (text !== inner && /^"[a-z]:\\/i.test(written)) {
    entry = withWarning(entry, 'escape', WINDOWS_PATH);
  }
  if (isCut) entry = withWarning(entry, 'inline-comment', CUT_AT_HASH);
  if (earlier && earlier.text !== text) {
    entry = withWarning(entry, 'duplicate-key', duplicateKeyWarning(earlier.line));
  }
  return entry;
}
