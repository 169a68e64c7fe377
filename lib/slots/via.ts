import { DEFAULT_ORIGIN, describeOrigin, type Origin, originOf } from '../problems/problem';
import type { Reading } from './model';

/**
 * The origins of the texts that placeholders have put into a text, at any depth and in the order in
 * which they were read. `undefined` if there are none.
 */
export function viaOf(whole: Reading | undefined): Origin[] | undefined {
  if (!whole?.parts && !whole?.match?.source.traits.via) return undefined;
  const origins = new Map<string, Origin>();
  const seen = new Set<Reading>();
  const add = (origin: Origin): unknown => origins.set(describeOrigin(origin), originOf(origin));

  function lookInto(text: Reading): void {
    text.match?.source.traits.via?.forEach(add);
    if (text.found) addFound(text.found);
    // Any other part that has a slot is what `defaultFrom` has read, and is no placeholder.
    else for (const part of text.parts ?? []) if (!part.slot) lookInto(part);
  }

  function addFound(found: Reading): void {
    if (seen.has(found)) return;
    seen.add(found);
    if (found.slot) {
      add(found.match?.entry ?? DEFAULT_ORIGIN);
      lookInto(found);
    } else {
      found.parts?.forEach(addFound); // The items of a list.
    }
  }

  lookInto(whole);
  return origins.size > 0 ? [...origins.values()] : undefined;
}
