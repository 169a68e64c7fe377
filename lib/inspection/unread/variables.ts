import type { Entry } from '../../formats/entry';
import type { Finding } from '../../problems/finding';
import { describeOrigin } from '../../problems/problem';
import { isSecret } from '../../problems/text';
import { RecordShape } from '../../shapes/record';
import type { Load, Slot } from '../../slots/model';
import { about, textOf } from '../../slots/slot';
import { isVariable } from '../../sources/environment';
import { fullPrefix, variablesFor, withoutFileSuffix } from '../../sources/variable-name';
import { isUnset, shownKey, type Stray, unknownKey, variablesOf } from './stray';
import {
  isLeaf,
  longWordFinder,
  type NameFinder,
  variableFinder,
  type Wanted,
  wantedAs,
} from './typos';

/** The variables that seem meant for a field, but that no field asked for. */
export function strayVariables(slots: readonly Slot[], load: Load): Stray[] {
  const { environments, envPrefix } = load;
  const declared = new Map<string, Wanted>();
  for (const slot of slots.filter(isLeaf)) {
    for (const name of variablesOf(slot, load)) declared.set(name, wantedAs(name, slot));
  }
  const wanted = [...declared.values()];
  const amongAll = lazily(() => variableFinder(wanted));
  const amongUnset = lazily(() => variableFinder(wanted.filter(({ slot }) => isUnset(slot))));
  const isReallySet = ({ slot }: Wanted): boolean =>
    slot.matches.some(({ source }) => source === environments[0]);
  // A real variable outside the prefix may be any program's, so it must be very like a field's.
  const amongAlike = lazily(() => longWordFinder(wanted.filter((each) => !isReallySet(each))));

  const strays: Stray[] = [];
  for (const source of wanted.length > 0 ? environments : []) {
    const add = (name: string, hint: string, meant?: Wanted): void => {
      const entry = source.variable(name);
      if (entry?.text && !source.isOfService(name)) {
        strays.push(strayVariable(entry, hint, load, meant));
      }
    };
    for (const name of source.allNames()) {
      if (declared.has(name)) continue;
      const bare = withoutFileSuffix(name);
      const owner = declared.get(bare)?.slot;
      if (owner) {
        const wouldTakeFile =
          !owner.secret && !owner.reading?.match?.byVariable && isSecret(textOf(owner));
        if (wouldTakeFile) {
          add(name, `it stands in for ${bare} only if ${owner.field.label} has secret: true`);
        }
        continue;
      }
      let find = source === environments[0] ? amongAlike : amongUnset;
      if (envPrefix && name.startsWith(fullPrefix(envPrefix))) find = amongAll;
      const meant = find(name) ?? (bare === name ? undefined : find(bare));
      const isRead = bare !== name && meant?.slot.reading?.match?.entry.key === bare;
      if (meant && !isRead) add(name, `did you mean ${meant.name}?`, meant);
    }
  }
  return [...strays, ...slots.flatMap((slot) => underRecord(slot, declared, load))];
}

function lazily(make: () => NameFinder): NameFinder {
  let find: NameFinder | undefined;
  return (name) => (find ??= make())(name);
}

/** The variables under a record's name that gave it no entry. */
function underRecord(
  { shape, key, matches }: Slot,
  declared: ReadonlyMap<string, Wanted>,
  load: Load,
): Stray[] {
  if (!(shape instanceof RecordShape)) return [];
  const hint = shape.fromEnv
    ? `it names no entry of ${key.text}, or no field of one`
    : `a variable adds an entry to ${key.text} only with t.record(type, { fromEnv: true })`;
  const isFileOfSecret = (name: string): boolean =>
    withoutFileSuffix(name) !== name && declared.get(withoutFileSuffix(name))?.slot.secret === true;
  return matches
    .filter(
      (match) =>
        isVariable(match) && match.rest && match.entry.text && !isFileOfSecret(match.entry.key),
    )
    .map(({ entry }) => strayVariable(entry, hint, load));
}

function strayVariable(entry: Entry, hint: string, load: Load, meant?: Wanted): Stray {
  return {
    entry,
    meant,
    finding: {
      ...unknownKey(entry, hint, load),
      message: 'is not read by any field or placeholder',
    },
  };
}

/** Warnings for a variable that two keys both take, as `db.pool-size` and `db.pool.size` do. */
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
      ...about(slot, match.entry),
    };
  });
}

/** For each of these missing slots, a line on a variable that may have been meant for it. */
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
  const variables = load.environments.flatMap((source) =>
    source.allNames().flatMap((name) => source.variable(name) ?? []),
  );
  for (const entry of variables.filter((each) => !load.read.has(each))) {
    const name = entry.key;
    const meant = find(name);
    const slot =
      meant?.slot ?? unprefixed.get(name) ?? unprefixed.get(name.slice(name.indexOf('_') + 1));
    if (!slot || hints.has(slot.key.text)) continue;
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
