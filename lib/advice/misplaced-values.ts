import type { Unread } from '../inspection/unread';
import { endingFinder, type UnusedName, unusedNames } from '../inspection/unused-names';
import { MAX_LISTED } from '../problems/lists';
import { describeOrigin } from '../problems/problem';
import type { Load, Slot } from '../slots/model';
import { addUnder } from '../sources/indexes';
import { normalizeKey } from '../sources/key';
import { shownVariablesFor } from '../sources/variable-name';
import type { HintOnEntry } from './unread-entry';
import { fixWithVariable } from './unwired-names';

/**
 * For each of these missing fields, by its key: a hint on each unread key or `.env` name that ends in
 * the field's own name. That is how YAML at the wrong depth, a forgotten prefix and a forgotten `env`
 * all look.
 *
 * @param typos The entries that have a hint already, by the key of their field.
 */
export function hintsOnMisplacedValues(
  missing: readonly Slot[],
  unread: Unread,
  typos: ReadonlyMap<string, HintOnEntry>,
): Map<string, string[]> {
  const findFields = endingFinder(missing.filter(({ parent }) => parent));
  const bySlot = new Map<Slot, UnusedName[]>();
  for (const name of unusedNames(unread)) {
    if (name.isHidden || name.entry.text === '') continue;
    for (const slot of findFields(name.entry.key)) {
      if (typos.get(slot.key.text)?.entry !== name.entry) addUnder(bySlot, slot, name);
    }
  }
  return new Map(
    Array.from(bySlot, ([slot, names]) => {
      const hints = names.slice(0, MAX_LISTED).map((name) => hintOn(name, slot, unread.load));
      const more = names.length - MAX_LISTED;
      return [slot.key.text, more > 0 ? [...hints, `and ${more} more names end the same`] : hints];
    }),
  );
}

function hintOn({ entry, isVariable }: UnusedName, slot: Slot, load: Load): string {
  const name = entry.key.replace(/\[\d+\]$/, '');
  const fix = isVariable ? fixForVariable(name, slot, load) : fixForKey(name, slot);
  return `${isVariable ? name : `"${name}"`} is set at ${describeOrigin(entry)}: if that is meant, ${fix}`;
}

function fixForVariable(name: string, slot: Slot, { envPrefix }: Load): string {
  const [own] = shownVariablesFor(slot.key.text, slot.field.variables, envPrefix);
  return own ? `rename it to ${own}` : fixWithVariable(slot.field.label, name, slot);
}

function fixForKey(name: string, { key, field, parent }: Slot): string {
  const prefix = name.split('.').slice(0, -field.key.split('.').length).join('.');
  const isPrefixWrong =
    !parent?.parent && normalizeKey(name) === normalizeKey(`${prefix}.${field.key}`);
  const move = `write it as "${key.text}"`;
  return isPrefixWrong ? `${move}, or give the class @Properties({ prefix: '${prefix}' })` : move;
}
