import type { Entry } from '../../formats/entry';
import type { Finding } from '../../problems/finding';
import { describeOrigin } from '../../problems/problem';
import type { Load } from '../../slots/load';
import { about, type Slot } from '../../slots/slot';
import { variablesFor } from '../../sources/variable-name';
import { shownKey, variablesOf } from './stray';
import { variableFinder, wantedAs } from './typos';

/**
 * Warnings for a variable that two keys both make their own, as `db.pool-size` and `db.pool.size`
 * do.
 */
export function sharedVariables(slots: readonly Slot[]): Finding[] {
  const first = new Map<Entry, Slot>();
  return slots.flatMap((slot) => {
    const match = slot.reading?.match;
    if (!match?.byVariable || slot.field.variables.includes(match.entry.key)) return [];
    const { key } = first.get(match.entry) ?? slot;
    if (key === slot.key) first.set(match.entry, slot);
    if (key.loose === slot.key.loose && key.accepts(slot.key.text)) return [];
    return {
      code: 'ambiguous',
      message: `is set by the same variable as ${key.text}, as both keys give that name`,
      hints: ['rename one of the keys, or give its field a variable of its own with env'],
      ...about(slot),
      origin: match.entry,
    };
  });
}

/**
 * For each of these missing slots, a line on a variable that is set and may have been meant for it.
 */
export function variableHints(missing: readonly Slot[], load: Load): Map<string, string> {
  const wanted = missing.flatMap((slot) =>
    variablesOf(slot, load).map((name) => wantedAs(name, slot)),
  );
  const find = variableFinder(wanted);
  // With a prefix too many or too few. One word alone, such as `USER`, is some other program's.
  const unprefixed = new Map(
    missing
      .flatMap((slot) =>
        variablesFor(slot.key.text, slot.field.variables, '').map((name) => [name, slot] as const),
      )
      .filter(([name]) => name.includes('_')),
  );

  const hints = new Map<string, string>();
  for (const entry of load.layers.environments.flatMap((source) => source.startingWith(''))) {
    const name = entry.key;
    const meant = load.read.has(entry) ? undefined : find(name);
    const slot =
      meant?.slot ?? unprefixed.get(name) ?? unprefixed.get(name.slice(name.indexOf('_') + 1));
    if (!slot || load.read.has(entry) || hints.has(slot.key.text)) continue;
    const at = entry.line === undefined ? '' : ` at ${describeOrigin(entry)}`;
    if (meant?.name === name) {
      if (entry.text.trim() === '') {
        hints.set(slot.key.text, `${name} is blank${at}, and so is skipped`);
      }
    } else if (variablesOf(slot, load).length > 0) {
      hints.set(slot.key.text, `did you mean ${shownKey(entry, load)}${at}?`);
    } else {
      hints.set(
        slot.key.text,
        `${name} is set${at}, but a field reads a variable only by its env or by envPrefix`,
      );
    }
  }
  return hints;
}
