import { type Entry, hasPlaceholder } from '../../formats/entry';
import { entriesNamed } from '../../placeholders/look-up';
import { fixedNameOf, parseTemplate, placeholdersIn } from '../../placeholders/template';
import type { Finding } from '../../problems/finding';
import { maskStrayKey } from '../../problems/masking';
import { namesSecret } from '../../problems/secret-names';
import type { Load, Slot } from '../../slots/model';
import { allSlots } from '../../slots/slot';
import { loosen } from '../../sources/key';
import { variablesFor } from '../../sources/variable-name';
import type { Wanted } from './typos';

/** An entry that nothing read. */
export interface Stray {
  readonly entry: Entry;
  readonly finding: Finding;
  /** What it was probably meant to be. */
  readonly meant?: Wanted | undefined;
  /** It is a file's key, and so an error under `strict`. */
  readonly isInFile?: boolean;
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

/**
 * The entries that a placeholder could read, even if this time it lost or was not needed.
 * Otherwise setting a variable in production could turn a key into an unknown one.
 */
function namedByPlaceholders(load: Load): Set<Entry> {
  const named = new Set<Entry>();
  if (!load.placeholders) return named;
  const defaults = allSlots(load.roots.values()).flatMap(({ byDefault }) => byDefault?.text ?? []);
  const texts = new Set([
    ...defaults,
    ...load.inactiveTexts,
    ...Array.from(load.read, ({ text }) => text),
  ]);
  for (const text of texts) {
    for (const placeholder of hasPlaceholder(text)
      ? placeholdersIn(parseTemplate(text) ?? [])
      : []) {
      const name = fixedNameOf(placeholder) ?? '';
      const variables = load.environments.flatMap((source) => source.withFileVariable(name));
      for (const entry of [
        ...variables,
        ...entriesNamed(name, load.sources).map((match) => match.entry),
      ]) {
        named.add(entry);
        texts.add(entry.text);
      }
    }
  }
  return named;
}

/** Whether an entry lies in a mapping or a list that stands at the wanted key. */
export function liesIn({ name }: Wanted, { path }: Entry): boolean {
  return path?.some(({ key }) => key === name) === true;
}

export function isUnset({ form, matches }: Slot): boolean {
  return form !== 'text' || matches.length === 0;
}

export function shownKey({ key, text }: Entry, { secretNames }: Load): string {
  return maskStrayKey(key, text, (word) => namesSecret(word) || secretNames.has(loosen(word)));
}

export function unknownKey(entry: Entry, hint: string | undefined, load: Load): Finding {
  const message = 'is not read by any class or placeholder';
  return {
    code: 'unknown-key',
    message,
    hints: hint ? [hint] : [],
    key: shownKey(entry, load),
    origin: entry,
  };
}

/** Every variable that a slot reads by its exact name. */
export function variablesOf({ key, field }: Slot, load: Load): readonly string[] {
  return variablesFor(key.text, field.variables, load.envPrefix);
}
