import { Findings } from '../problems/finding';
import { maskStrayKey } from '../problems/masking';
import type { Entry } from './entry';

/** An entry with warnings, which are given only if a field takes it. */
export function withDoubts(entry: Entry, doubts: readonly string[]): Entry {
  if (doubts.length === 0) return entry;
  const origin = { source: entry.source, line: entry.line };
  const findings = new Findings();
  findings.include(entry.findings);
  for (const message of doubts) {
    findings.warn({ code: 'ambiguous', message, key: maskStrayKey(entry.key, entry.text), origin });
  }
  return { ...entry, findings };
}
