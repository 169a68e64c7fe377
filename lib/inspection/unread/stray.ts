import { type Entry, parentAt } from '../../formats/entry';
import { namedByPlaceholders } from '../../placeholders/look-up';
import { maskStrayKey } from '../../problems/masking';
import type { Load } from '../../slots/load';
import type { Slot } from '../../slots/slot';
import type { Match } from '../../sources/source';
import { variablesFor } from '../../sources/variable-name';
import type { Wanted } from './typos';

/** An entry that nothing reads, and what it resembles. */
export interface Stray extends Match {
  readonly meant: Wanted | undefined;
}

/** Tells which entries nothing has read, nor could through a placeholder. */
export function unreadTest(load: Load): (entry: Entry) => boolean {
  let named: Set<Entry> | undefined;
  return (entry) =>
    !load.read.has(entry) &&
    !entry.mayGoUnread &&
    !entry.covers?.some((same) => load.read.has(same)) &&
    !(named ??= namedByPlaceholders(load)).has(entry);
}

/** Whether an entry lies in a mapping or a list that stands at the wanted key. */
export function liesIn({ name }: Wanted, entry: Entry): boolean {
  return parentAt(entry, name.length)?.key === name;
}

export function isUnset({ state, matches }: Slot): boolean {
  return state !== 'text' || matches.length === 0;
}

export function shownKey({ key, text }: Entry, { secrets }: Load): string {
  return maskStrayKey(key, text, (word) => secrets.isSecretKey(word));
}

/** Every variable that a slot reads by its exact name. */
export function variablesOf({ key, field }: Slot, { layers }: Load): readonly string[] {
  return variablesFor(key.text, field.variables, layers.envPrefix);
}
