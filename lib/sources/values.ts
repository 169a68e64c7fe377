import type { Entry } from '../formats/entry';
import type { Findings } from '../problems/finding';

/** Key to text. An `undefined` counts as not there. */
export type Values =
  ReadonlyMap<string, string | undefined> | Readonly<Record<string, string | undefined>>;

/** Text from elsewhere, such as a vault. */
export interface NamedValues {
  /** Shown as the origin of these values. */
  readonly name: string;
  readonly values: Values;
}

export function readValues({ name, values }: NamedValues, findings: Findings): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  const pairs: Iterable<readonly [unknown, unknown]> =
    Symbol.iterator in values ? values : Object.entries(values);
  for (const [given, text] of pairs) {
    const key = String(given);
    if (typeof text === 'string') {
      entries.set(key, { key, text, source: name });
    } else if (text !== undefined) {
      const message = `must be given as text, not as ${text === null ? 'null' : `a value of type ${typeof text}`}`;
      const hints =
        typeof text === 'object' && text ? [`write nested values flat, as "${key}.name"`] : [];
      findings.error({ code: 'invalid', message, hints, key, origin: { source: name } });
    }
  }
  return entries;
}
