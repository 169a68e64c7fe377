import type { Entry } from '../../formats/entry';
import type { Finding } from '../../problems/finding';
import { describeOrigin } from '../../problems/problem';
import type { Load } from '../../slots/load';
import { about, allSlots, type Slot } from '../../slots/slot';
import { fullPrefix, variablesFor } from '../../sources/variable-name';
import { isUnset, shownKey, unreadTest, variablesOf } from './stray';
import { isLeaf, variableFinder, type Wanted, wantedAs } from './typos';

const FILE_SUFFIX = /_FILE$/;

/**
 * Warnings for the variables that were meant for a field and that nothing read, each with the slot that
 * it was meant for. Only those under the prefix and those of `.env` files are ours to judge.
 */
export function strayVariables(slots: readonly Slot[], load: Load): [Entry, Finding, Slot][] {
  const { environments, envPrefix } = load.layers;
  const prefix = envPrefix ? fullPrefix(envPrefix) : undefined;
  const isUnread = unreadTest(load);
  const found: [Entry, Finding, Slot][] = [];
  const add = (entry: Entry, slot: Slot, hint: string): void => {
    const message = 'is not read by any field or placeholder';
    found.push([
      entry,
      { code: 'unknown-key', key: shownKey(entry, load), origin: entry, message, hints: [hint] },
      slot,
    ]);
  };

  let declared: Map<string, Slot> | undefined;
  let find: ((name: string) => Wanted | undefined) | undefined;
  for (const source of environments) {
    const isFile = source !== environments[0];
    for (const entry of source.startingWith('')) {
      const { key, text } = entry;
      const isOurs = prefix !== undefined && key.startsWith(prefix);
      if (load.read.has(entry) || text === '' || !(isOurs || isFile || FILE_SUFFIX.test(key))) {
        continue;
      }
      declared ??= new Map(
        slots.filter(isLeaf).flatMap((slot) => variablesOf(slot, load).map((name) => [name, slot])),
      );
      const bare = key.replace(FILE_SUFFIX, '');
      const owner = declared.get(key) ?? declared.get(bare);
      if (owner) {
        const isLost =
          bare !== key && !declared.has(key) && !owner.secret && !owner.reading?.match?.byVariable;
        if (isLost && load.secrets.masks(owner) && isUnread(entry)) {
          add(
            entry,
            owner,
            `it stands in for ${bare} only if ${owner.field.label} has secret: true`,
          );
        }
        continue;
      }
      if (!(isOurs || isFile) || source.isOfService(key)) continue;
      find ??= variableFinder(Array.from(declared, ([name, slot]) => wantedAs(name, slot)));
      const meant = find(key) ?? find(bare);
      const isRead = bare !== key && meant?.slot.reading?.match?.entry.key === bare;
      if (meant && !isRead && (isOurs || isUnset(meant.slot)) && isUnread(entry)) {
        add(entry, meant.slot, `did you mean ${meant.name}?`);
      }
    }
  }

  for (const slot of slots) {
    if (slot.shape.kind !== 'record') continue;
    const hint = slot.shape.fromEnv
      ? `it names no entry of ${slot.key.text}, or no field of one`
      : `a variable adds an entry to ${slot.key.text} only with t.record(type, { fromEnv: true })`;
    for (const { entry, source, rest } of slot.matches) {
      const isPointer =
        FILE_SUFFIX.test(entry.key) &&
        allSlots([slot]).some(({ secret }) => secret) &&
        declared?.has(entry.key.replace(FILE_SUFFIX, ''));
      if (source.traits.variables && rest && entry.text !== '' && !isPointer && isUnread(entry)) {
        add(entry, slot, hint);
      }
    }
  }
  return found;
}

/** Warnings for a variable that two keys both make their own, as `db.pool-size` and `db.pool.size` do. */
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

/** For each of these missing slots, a line on a variable that is set and may have been meant for it. */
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
