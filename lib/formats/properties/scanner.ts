import type { Findings } from '../../problems/finding';
import { LIMITS } from '../../problems/limits';
import { maskStrayKey } from '../../problems/masking';
import type { Entry } from '../entry';
import { Lines } from '../lines';
import { readAuto } from './auto';
import type { Listener, Syntax } from './dialect';
import { readJava } from './java';
import { readPlain } from './plain';

export interface Content {
  readonly content: string;
  readonly source: string;
  readonly syntax: Syntax;
  /** `#---` starts a new document, as in Spring. */
  readonly splits: boolean;
}

/**
 * Hands each entry of a text to `take`, in one pass, and calls `split` where a new document starts.
 *
 * @returns The first word of each malformed line: keys that were probably meant to be set.
 */
export function scan(
  { content, source, syntax, splits }: Content,
  take: (entry: Entry) => void,
  split: () => void,
  findings: Findings,
): Set<string> {
  const malformedKeys = new Set<string>();
  let line = 0;

  const listener: Listener = {
    entry(key, text, typed) {
      take(typed.includes('\\') ? { key, text, source, line, typed } : { key, text, source, line });
    },
    malformed(typed, message, ...hints) {
      if (malformedKeys.size < LIMITS.findings) {
        malformedKeys.add(typed.slice(0, typed.search(/[\s=:]|$/)));
      }
      findings.error({ code: 'syntax', message, hints, origin: { source, line } });
    },
    ambiguous(at, key, message, hint) {
      const origin = { source, line: at };
      findings.warn({
        code: 'ambiguous',
        message,
        hints: [hint],
        key: maskStrayKey(key, key),
        origin,
      });
    },
  };

  const read = syntax === 'auto' ? readAuto : syntax === 'java' ? readJava : readPlain;
  const lines = new Lines(content);
  for (let typed = lines.next(); typed !== undefined; typed = lines.next()) {
    line = lines.number;
    if (splits && typed.startsWith('---', 1) && /^[#!]---\s*$/.test(typed)) split();
    else read(typed, lines, listener);
  }
  return malformedKeys;
}
