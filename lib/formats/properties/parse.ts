import { type Budget, KEYS_PER_VALUE } from '../../problems/budget';
import { Findings } from '../../problems/finding';
import { LIMITS } from '../../problems/limits';
import { maskStrayKey } from '../../problems/masking';
import { type Documents, type Entry, setAgain } from '../entry';
import { Lines } from '../lines';
import { readAuto } from './auto';
import type { Dialect, Listener, Syntax } from './dialect';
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

interface Content {
  readonly content: string;
  readonly source: string;
  readonly syntax: Syntax;
  readonly hasDocuments: boolean;
}

const DIALECTS: Record<Syntax, Dialect> = { auto: readAuto, java: readJava, plain: readPlain };

/**
 * The entries of a properties text. Of duplicates, the last counts.
 *
 * @param keep What to keep of each entry.
 * @param budget That of a load. Only for a load does `#---` start a new document, as in Spring.
 */
export function parse<T>(
  content: string,
  source: string,
  { syntax = 'auto' }: FormatOptions,
  keep: (entry: Entry) => T,
  findings: Findings,
  budget?: Budget,
): Documents<T> {
  const whole = {
    content,
    source,
    syntax,
    hasDocuments: budget !== undefined && syntax !== 'plain',
  };
  let entries = new Map<string, T>();
  const documents = [entries];
  const startDocument = (): void => {
    if (entries.size === 0 && documents.length > 1) return;
    documents.push((entries = new Map<string, T>()));
    budget?.spend('keys', KEYS_PER_VALUE, { source });
  };
  let duplicates = 0;
  const take = (entry: Entry): void => {
    const { size } = entries;
    entries.set(entry.key, keep(entry));
    if (entries.size === size) duplicates++;
    else budget?.spend('keys', 1, entry);
  };
  const malformedKeys = scan(whole, take, startDocument, findings);
  // Looking each key up first would double the time for every file, and few have duplicates.
  if (duplicates > 0 && syntax !== 'java') warnOfDuplicates(whole, findings);
  return { documents, malformedKeys };
}

/** Hands each entry to `take`, and gives the first word of each malformed line. */
function scan(
  { content, source, syntax, hasDocuments }: Content,
  take: (entry: Entry) => void,
  startDocument: () => void,
  findings: Findings,
): Set<string> {
  const malformedKeys = new Set<string>();
  let line = 0;
  const listener: Listener = {
    entry(key, text, escaped) {
      take(
        escaped.includes('\\') ? { key, text, source, line, escaped } : { key, text, source, line },
      );
    },
    malformed(written, message, ...hints) {
      if (malformedKeys.size < LIMITS.findings) {
        malformedKeys.add(written.slice(0, written.search(/[\s=:]|$/)));
      }
      findings.error({ code: 'syntax', message, hints, origin: { source, line } });
    },
    ambiguous(at, key, message, hint) {
      const where = { key: maskStrayKey(key, key), origin: { source, line: at } };
      findings.warn({ code: 'ambiguous', message, hints: [hint], ...where });
    },
  };

  const read = DIALECTS[syntax];
  const lines = new Lines(content);
  for (let text = lines.next(); text !== undefined; text = lines.next()) {
    line = lines.number;
    if (hasDocuments && /^[#!]---\s*$/.test(text)) startDocument();
    else read(text, lines, listener);
  }
  return malformedKeys;
}

function warnOfDuplicates(whole: Content, findings: Findings): void {
  const latest = new Map<string, Entry>();
  const compare = (entry: Entry): void => {
    const earlier = latest.get(entry.key);
    latest.set(entry.key, entry);
    if (!earlier || earlier.text === entry.text) return;
    const isKept = findings.warnings.length < LIMITS.findings;
    const key = isKept ? maskStrayKey(entry.key, entry.text) : undefined;
    findings.warn({ code: 'ambiguous', message: setAgain(earlier.line), key, origin: entry });
  };
  scan(whole, compare, () => latest.clear(), new Findings());
}
