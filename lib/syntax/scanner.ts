import type { Findings } from '../problems/finding';
import { maskStrayKey } from '../problems/masking';
import { readAuto } from './auto';
import type { Dialect, Listener, Syntax } from './dialect';
import type { Entry } from './entry';
import { readJava } from './java';
import { Lines } from './lines';
import { readPlain } from './plain';

const DIALECTS: Readonly<Record<Syntax, Dialect>> = {
  auto: readAuto,
  java: readJava,
  plain: readPlain,
};

export interface Scanned {
  /** By key. Of duplicates, the last. */
  readonly entries: Map<string, Entry>;
  /** The first word of each malformed line: keys that were probably meant to be set. */
  readonly malformedKeys: Set<string>;
}

/** Turns a text into entries, in one pass. */
export function scan(text: string, source: string, syntax: Syntax, findings: Findings): Scanned {
  const entries = new Map<string, Entry>();
  const malformedKeys = new Set<string>();
  let line = 0;

  const listener: Listener = {
    entry(key, text, escapedQuote) {
      const earlier = entries.get(key);
      if (earlier && earlier.text !== text && syntax !== 'java') {
        const message = `is set again with another value, which replaces that of line ${String(earlier.line)}`;
        findings.warn({
          code: 'ambiguous',
          message,
          key: maskStrayKey(key, text),
          origin: { source, line },
        });
      }
      entries.set(
        key,
        escapedQuote ? { key, text, source, line, escapedQuote } : { key, text, source, line },
      );
    },
    malformed(content, message, ...hints) {
      malformedKeys.add(content.slice(0, content.search(/[\s=:]|$/)));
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

  const read = DIALECTS[syntax];
  const lines = new Lines(text);
  for (let content = lines.next(); content !== undefined; content = lines.next()) {
    line = lines.number;
    read(content, lines, listener);
  }
  return { entries, malformedKeys };
}
