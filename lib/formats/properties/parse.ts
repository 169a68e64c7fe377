import type { Budget } from '../../problems/budget';
import { Findings } from '../../problems/finding';
import { LIMITS } from '../../problems/limits';
import { maskStrayKey } from '../../problems/masking';
import type { Entry } from '../entry';
import type { Syntax } from './dialect';
import { type Document, scan } from './scanner';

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
  /** By key. Of duplicates, the last. */
  readonly entries: Map<string, T>;
  /** Keys that a malformed line was probably meant to set. */
  readonly malformedKeys: ReadonlySet<string>;
}

/** @param keep What to keep of each entry. */
export function parse<T>(
  content: string,
  source: string,
  { syntax = 'auto' }: FormatOptions,
  keep: (entry: Entry) => T,
  findings: Findings,
  budget?: Budget,
): Parsed<T> {
  const document = { content, source, syntax };
  const entries = new Map<string, T>();
  let count = 0;
  const take = (entry: Entry): void => {
    const { size } = entries;
    entries.set(entry.key, keep(entry));
    budget?.spend('keys', entries.size - size, entry);
    count++;
  };
  const malformedKeys = scan(document, take, findings);
  // Looking each key up first would double the time for every file, and few have duplicates.
  if (count > entries.size && syntax !== 'java') warnOfDuplicates(document, findings);
  return { entries, malformedKeys };
}

function warnOfDuplicates(document: Document, findings: Findings): void {
  const latest = new Map<string, Entry>();
  const compare = (entry: Entry): void => {
    const earlier = latest.get(entry.key);
    latest.set(entry.key, entry);
    if (!earlier || earlier.text === entry.text) return;
    findings.warn({
      code: 'ambiguous',
      message: `is set again with another value, which replaces that of line ${String(earlier.line)}`,
      key:
        findings.warnings.length < LIMITS.findings
          ? maskStrayKey(entry.key, entry.text)
          : undefined,
      origin: entry,
    });
  };
  scan(document, compare, new Findings());
}
