import { KEYS_PER_VALUE } from '../../problems/budget';
import { type Documents, type Entry, duplicateKeyWarning } from '../entry';
import { Input } from '../input';
import { isEndOfBase64, WRAPPED_VALUE } from '../wrapped';
import { readAuto } from './auto';
import { type Dialect, Lines, type Syntax } from './dialect';
import { readJava } from './java';
import { readPlain } from './plain';

/** How a file's bytes and lines are read. */
export interface FormatOptions {
  /**
   * `'auto'` (the default) reads files as people write them, `'java'` is exactly
   * `java.util.Properties.load`, and `'plain'` is `key=value` with no escapes.
   */
  readonly syntax?: Syntax | undefined;
  /** Any `TextDecoder` label, for files without a byte-order mark. Default: UTF-8. */
  readonly encoding?: string | undefined;
}

const DIALECTS: Record<Syntax, Dialect> = { auto: readAuto, java: readJava, plain: readPlain };

/** A file's entries. As in Spring, `#---` starts a new document. Of duplicates, the last counts. */
export function parseDocuments(text: string, syntax: Syntax, input: Input): Documents {
  let entries = new Map<string, Entry>();
  const documents = [entries];
  const startDocument = (): void => {
    if (entries.size === 0 && documents.length > 1) return;
    documents.push((entries = new Map<string, Entry>()));
    input.budget.spend('keys', KEYS_PER_VALUE, input);
  };
  let textAbove = '';
  const take = (entry: Entry): void => {
    const isPiece = syntax !== 'java' && isEndOfBase64(entry, () => textAbove);
    textAbove = entry.text;
    if (isPiece) return input.warn('malformed-line', WRAPPED_VALUE, entry.line);
    if (!addEntry(entry, entries, syntax, input)) input.budget.spend('keys', 1, entry);
  };
  const lines = new Lines(text, input);
  scanEntries(lines, syntax, take, syntax === 'plain' ? undefined : startDocument);
  return { documents, malformedKeys: lines.malformedKeys };
}

/** A file's keys and texts as one document, without their lines. */
export function parseTexts(text: string, syntax: Syntax, input: Input): Map<string, string> {
  const texts = new Map<string, string>();
  let count = 0;
  scanEntries(new Lines(text, input), syntax, (entry) => {
    texts.set(entry.key, entry.text);
    count++;
  });
  // Keeping every entry's line would double the time, and few files have duplicates.
  if (count > texts.size) {
    const entries = new Map<string, Entry>();
    scanEntries(new Lines(text, new Input('')), syntax, (entry) =>
      addEntry(entry, entries, syntax, input),
    );
  }
  return texts;
}

function scanEntries(
  lines: Lines,
  syntax: Syntax,
  take: (entry: Entry) => unknown,
  startDocument?: () => void,
): void {
  const read = DIALECTS[syntax];
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    lines.first = lines.number;
    if (startDocument && /^[#!]---\s*$/.test(line)) startDocument();
    const entry = read(line, lines);
    if (entry) take(entry);
  }
}

/** Adds an entry, and returns whether it replaces an earlier entry. */
function addEntry(
  entry: Entry,
  entries: Map<string, Entry>,
  syntax: Syntax,
  input: Input,
): boolean {
  const { key, text, line } = entry;
  const earlier = entries.get(key);
  entries.set(key, entry);
  if (earlier && earlier.text !== text && syntax !== 'java') {
    input.warn('duplicate-key', duplicateKeyWarning(earlier.line), line, { key, unreadText: text });
  }
  return earlier !== undefined;
}
