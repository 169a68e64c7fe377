import type { Finding } from '../problems/finding';
import { maskStrayKey } from '../problems/masking';
import { describeOrigin } from '../problems/problem';
import { loosen } from '../sources/key';
import type { Layers } from '../sources/layers';
import {
  fixedNameOf,
  hasPlaceholder,
  parseTemplate,
  placeholdersIn,
} from '../sources/placeholders';
import type { Source, SourceEntry } from '../sources/source';
import { originOf } from '../syntax/entry';
import { entriesNamed } from './referent';
import { allSlots, type Slot } from './slot';
import { TypoFinder, type Wanted } from './typos';

/** An entry that nothing reads, and the unset key that it resembles. */
export interface Stray {
  readonly entry: SourceEntry;
  readonly source: Source;
  readonly meant: string | undefined;
}

/** @param all Also those that resemble no key. */
export function findStrays(
  slots: readonly Slot[],
  read: ReadonlySet<SourceEntry>,
  layers: Layers,
  all: boolean,
): Stray[] {
  const strays: Stray[] = [];
  let named: Set<SourceEntry> | undefined;
  let typos: TypoFinder | undefined;
  for (const source of layers.sources) {
    for (const entry of source.entries()) {
      if (read.has(entry)) continue;
      const meant = (typos ??= new TypoFinder(unsetKeys(slots))).meantBy(entry.key);
      if (
        (all || meant !== undefined) &&
        !(named ??= namedByPlaceholders(slots, read, layers)).has(entry)
      ) {
        strays.push({ entry, source, meant });
      }
    }
  }
  return strays;
}

export function unknownKey({ entry, meant }: Stray): Finding {
  return {
    code: 'unknown-key',
    message: 'is not read by any class or placeholder',
    hints: meant === undefined ? [] : [hintFor(entry.key, meant)],
    key: maskStrayKey(entry.key, entry.text),
    origin: originOf(entry),
  };
}

function hintFor(key: string, meant: string): string {
  if (loosen(key) === loosen(meant)) return `its values go under it, as in "${meant}.name"`;
  return `did you mean "${meant}"?`;
}

export function didYouMean({ entry }: Stray): string {
  return `did you mean "${maskStrayKey(entry.key, entry.text)}" at ${describeOrigin(entry)}?`;
}

function* unsetKeys(slots: readonly Slot[]): Generator<Wanted> {
  for (const slot of allSlots(slots)) {
    const key = slot.place.key.text;
    if (slot.kind === 'text' && slot.matches.length === 0) {
      yield { key, open: slot.shape.kind === 'list' };
    }
    if (slot.kind === 'absent' || (slot.kind === 'record' && slot.entries.size === 0)) {
      yield { key, open: true };
    }
  }
}

/**
 * The entries that a placeholder could read, even if this time it lost or was not needed.
 * Otherwise setting a variable in production could turn a key into an unknown one.
 */
function namedByPlaceholders(
  slots: readonly Slot[],
  read: ReadonlySet<SourceEntry>,
  layers: Layers,
): Set<SourceEntry> {
  const named = new Set<SourceEntry>();
  if (!layers.placeholders) return named;
  const defaults = [...allSlots(slots)].flatMap(({ place }) => place.byDefault?.text ?? []);
  const texts = new Set([...defaults, ...Array.from(read, ({ text }) => text)]);
  for (const text of texts) {
    if (!hasPlaceholder(text)) continue;
    for (const placeholder of placeholdersIn(parseTemplate(text) ?? [])) {
      for (const { entry } of entriesNamed(fixedNameOf(placeholder) ?? '', layers.sources)) {
        named.add(entry);
        texts.add(entry.text);
      }
    }
  }
  return named;
}
