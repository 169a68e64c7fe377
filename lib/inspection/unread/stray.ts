import { type Entry, hasPlaceholder } from '../../formats/entry';
import { entriesNamed } from '../../placeholders/look-up';
import { fixedNameOf, parseTemplate, placeholdersIn } from '../../placeholders/template';
import type { Finding } from '../../problems/finding';
import { maskStrayKey, REDACTED } from '../../problems/masking';
import { namesSecret } from '../../problems/secret-names';
import { isSecret } from '../../problems/text';
import type { Load, Slot } from '../../slots/model';
import { allSlots, textOf } from '../../slots/slot';
import { loosen } from '../../sources/key';
import { variablesFor } from '../../sources/variable-name';
import type { Wanted } from './typos';

/** An entry that nothing read. */
export interface Stray {
  readonly entry: Entry;
  readonly hint: string | undefined;
  readonly message?: string;
  /** What it was probably meant to be. */
  readonly meant?: Wanted | undefined;
  /** It is a file's key, and so an error under `strict`. */
  readonly isInFile?: boolean;
}

/** The entries of a load that nothing has read, nor could through a placeholder. */
export class Unread {
  readonly slots: readonly Slot[];
  private named?: Set<Entry>;

  constructor(readonly load: Load) {
    this.slots = allSlots(load.roots.values());
  }

  has(entry: Entry): boolean {
    const { read } = this.load;
    if (read.has(entry) || entry.mayGoUnread || entry.covers?.some((same) => read.has(same))) {
      return false;
    }
    return !(this.named ??= this.namedByPlaceholders()).has(entry);
  }

  /**
   * The entries that a placeholder could read, even if this time it lost or was not needed.
   * Otherwise setting a variable in production could turn a key into an unknown one.
   */
  private namedByPlaceholders(): Set<Entry> {
    const { placeholders, inactiveTexts, read, environments, sources } = this.load;
    const defaults = this.slots.flatMap(({ byDefault }) => byDefault?.text ?? []);
    const texts = new Set([...defaults, ...inactiveTexts, ...Array.from(read, ({ text }) => text)]);
    const named = new Set<Entry>();
    for (const text of texts) {
      const template = placeholders && hasPlaceholder(text) ? parseTemplate(text) : [];
      for (const name of placeholdersIn(template).map((each) => fixedNameOf(each) ?? '')) {
        const variables = environments.flatMap((source) => source.withFileVariable(name));
        for (const entry of [
          ...variables,
          ...entriesNamed(name, sources).map(({ entry }) => entry),
        ]) {
          named.add(entry);
          texts.add(entry.text);
        }
      }
    }
    return named;
  }
}

export function findingOf({ entry, hint, message, meant }: Stray, load: Load): Finding {
  // In `password: {abc}`, YAML has made a key of the secret.
  const holdsSecret =
    meant?.slot.form === 'text' && liesIn(meant, entry) && isSecret(textOf(meant.slot));
  return {
    code: 'unknown-key',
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

export function isUnset({ form, matches }: Slot): boolean {
  return form !== 'text' || matches.length === 0;
}

export function shownKey({ key, text }: Entry, { secretNames }: Load): string {
  return maskStrayKey(key, text, (word) => namesSecret(word) || secretNames.has(loosen(word)));
}

/** Every variable that these slots read by its exact name. */
export function byVariables(slots: readonly Slot[], prefix: string | undefined): Wanted[] {
  const wanted: Wanted[] = [];
  for (const slot of slots) {
    const names = variablesFor(slot.key.text, slot.field.variables, prefix);
    for (const name of names) wanted.push({ name, slot });
  }
  return wanted;
}

/** Whether a slot could have a look-alike: it is one text, or has nothing in it yet. */
export function isLeaf({ form, children }: Slot): boolean {
  return form !== undefined && children.length === 0;
}
