import type { Entry } from '../formats/entry';
import type { Warning } from '../problems/finding';
import { maskUnreadKey, REDACTED } from '../problems/masking';
import { namesSecret } from '../problems/secret-names';
import type { Load, Slot } from '../slots/model';
import { isSecret } from '../slots/secrecy';
import { isSettled, textOf } from '../slots/slot';
import { normalizeKey } from '../sources/key';
import { variablesFor } from '../sources/variable-name';
import type { Wanted } from './typos';

/** One search collects at most this many entries. A full file of them would not fit the heap. */
export const MAX_UNREAD = 100_000;

/** An entry that nothing read. */
export interface UnreadEntry {
  readonly entry: Entry;
  readonly hint: string | undefined;
  readonly message?: string;
  /** The key or variable that the entry was probably meant to be. */
  readonly meant?: Wanted | undefined;
  /** The entry is named like a field's variable, in a source that takes keys. */
  readonly isVariableName?: boolean;
  /** The entry is a key of a file, and so is an error under `strict`. */
  readonly isInFile?: boolean;
}

/** A hint under a missing field, on the entry that was probably meant to set the field. */
export interface HintOnEntry {
  readonly entry: Entry;
  readonly hint: string;
}

export function findingOf({ entry, hint, message, meant }: UnreadEntry, load: Load): Warning {
  // In `password: {abc}`, YAML has made a key of the secret.
  const holdsSecret =
    meant?.slot.layout.form === 'text' &&
    liesIn(meant, entry) &&
    isSecret(textOf(meant.slot), load);
  const isVariable = load.environments.some((source) => source.variable(entry.key) === entry);
  return {
    code: 'unknown-key',
    rule: isVariable ? 'unread-variable' : 'unread-key',
    message: message ?? 'is not read by any class or placeholder',
    hints: hint ? [hint] : [],
    key: holdsSecret ? `${meant.name}.${REDACTED}` : shownKey(entry, load),
    origin: entry,
  };
}

/** Whether an entry lies in a mapping or a list that stands at the wanted key. */
export function liesIn({ name }: Wanted, { path }: Entry): boolean {
  return path?.some(({ key }) => key === name) === true;
}

/** Whether a slot reads one text, and no entry gives that text. */
export function isUnset({ layout: { form, matches } }: Slot): boolean {
  return form !== 'text' || matches.length === 0;
}

export function shownKey({ key, text }: Entry, { secretNames }: Load): string {
  return maskUnreadKey(
    key,
    text,
    (word) => namesSecret(word) || secretNames.has(normalizeKey(word)),
  );
}

/** Each variable that these slots read by its exact name, with its slot. */
export function byVariables(slots: readonly Slot[], prefix: string | undefined): Wanted[] {
  const wanted: Wanted[] = [];
  for (const slot of slots) {
    const names = variablesFor(slot.key.text, slot.field.variables, prefix);
    for (const name of names) wanted.push({ name, slot });
  }
  return wanted;
}

/** Whether a mistyped key could be meant for a slot: the slot reads one text, or is still empty. */
export function isLeaf(slot: Slot): boolean {
  return isSettled(slot) && slot.layout.children.length === 0;
}
