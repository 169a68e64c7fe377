import { type Entry, hasPlaceholder } from '../formats/entry';
import type { Load, Slot } from '../slots/model';
import { supplyOf } from '../slots/slot';
import { entriesNamed } from './look-up';
import { fixedNameOf, parseTemplate, placeholdersIn } from './template';

/**
 * The entries that a placeholder could read, even if the entry lost or has not been needed so far.
 * Otherwise, setting a variable in production could turn a key into an unknown key.
 *
 * @param entries The entries whose placeholders count, beside those in the defaults of `slots`.
 */
export function entriesNamedByPlaceholders(
  { placeholders, inactiveTexts, environments, sources }: Load,
  slots: readonly Slot[],
  entries: Iterable<Entry>,
): Set<Entry> {
  const defaults = slots.flatMap(
    (slot) => (slot.selection.byDefault ?? supplyOf(slot).byDefault)?.text ?? [],
  );
  const entryTexts = Array.from(entries, ({ text }) => text);
  const texts = new Set([...defaults, ...inactiveTexts, ...entryTexts]);
  const named = new Set<Entry>();
  for (const text of texts) {
    const template = placeholders && hasPlaceholder(text) ? parseTemplate(text) : [];
    for (const name of placeholdersIn(template).map((each) => fixedNameOf(each) ?? '')) {
      const variables = environments.flatMap((source) => source.withFileVariable(name));
      const keys = entriesNamed(name, sources).map(({ entry }) => entry);
      for (const entry of [...variables, ...keys]) {
        named.add(entry);
        texts.add(entry.text);
      }
    }
  }
  return named;
}
