import type { Budget } from '../../problems/budget';
import { Findings } from '../../problems/finding';
import { LIMITS } from '../../problems/limits';
import { maskStrayKey } from '../../problems/masking';
import { type Entry, setAgain } from '../entry';
import type { Syntax } from './dialect';
import { type Content, scan } from './scanner';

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

export interface Parsed<T> {
  /** For each document, its entries by key. Of duplicates, the last. */
  readonly documents: [Map<string, T>, ...Map<string, T>[]];
  /** Keys that a malformed line was probably meant to set. */
  readonly malformedKeys: ReadonlySet<string>;
}

/**
 * @param keep What to keep of each entry.
 * @param budget That of a load. Only for a load does `#---` start a new document.
 */
export function parse<T>(
  content: string,
  source: string,
  { syntax = 'auto' }: FormatOptions,
  keep: (entry: Entry) => T,
  findings: Findings,
  budget?: Budget,
): Parsed<T> {
  const whole = { content, source, syntax, splits: budget !== undefined && syntax !== 'plain' };
  let entries = new Map<string, T>();
  const documents: Parsed<T>['documents'] = [entries];
  const split = (): void => {
    if (entries.size === 0 && documents.length > 1) return;
    documents.push((entries = new Map<string, T>()));
    budget?.spend('values', 1, { source });
  };
  let duplicates = 0;
  const take = (entry: Entry): void => {
    const { size } = entries;
    entries.set(entry.key, keep(entry));
    if (entries.size === size) duplicates++;
    else budget?.spend('keys', 1, entry);
  };
  const malformedKeys = scan(whole, take, split, findings);
  // Looking each key up first would double the time for every file, and few have duplicates.
  if (duplicates > 0 && syntax !== 'java') warnOfDuplicates(whole, findings);
  return { documents, malformedKeys };
}

function warnOfDuplicates(whole: Content, findings: Findings): void {
  const latest = new Map<string, Entry>();
  const compare = (entry: Entry): void => {
    const earlier = latest.get(entry.key);
    latest.set(entry.key, entry);
    if (!earlier || earlier.text === entry.text) return;
    findings.warn({
      code: 'ambiguous',
      message: setAgain(earlier.line),
      key:
        findings.warnings.length < LIMITS.findings
          ? maskStrayKey(entry.key, entry.text)
          : undefined,
      origin: entry,
    });
  };
  scan(whole, compare, () => latest.clear(), new Findings());
}
