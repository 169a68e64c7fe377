import type { Entry } from '../formats/entry';
import { isVariableLike } from '../placeholders/look-up';
import type { Finding } from '../problems/finding';
import type { Load } from '../slots/load';
import { allSlots, type Slot } from '../slots/slot';
import { loosen } from '../sources/key';
import type { Source } from '../sources/source';
import { variablesFor } from '../sources/variable-name';
import { isUnset, shownKey, type Stray, unreadTest, variablesOf } from './strays';
import { isLeaf, TypoFinder, variableFinder, type Wanted, wantedAs } from './typos';

/**
 * The unread keys that resemble a declared one. In a file, that is one which nothing sets. In a higher
 * source, which is there to override, it is one that only lower sources set.
 *
 * @param all Also the file keys that resemble none.
 */
export function findStrays(load: Load, all: boolean): Stray[] {
  const { sources } = load.layers;
  const isUnread = unreadTest(load);
  const strays: Stray[] = [];
  let leaves: Slot[] | undefined;
  sources.forEach((source, rank) => {
    const overrides = source.traits.checked === 'alike';
    const isOpenTo = (slot: Slot): boolean =>
      isUnset(slot) ||
      (overrides && slot.matches.every((match) => sources.indexOf(match.source) > rank));
    let find: ((key: string) => Wanted | undefined) | undefined;
    for (const entry of source.entries()) {
      if (load.read.has(entry)) continue;
      find ??= keyFinder(
        (leaves ??= allSlots(load.roots.values()).filter(isLeaf)).filter(isOpenTo),
        overrides,
      );
      const meant = find(entry.key);
      if ((meant || (all && source.traits.checked === 'any')) && isUnread(entry)) {
        strays.push({ entry, source, meant });
      }
    }
  });
  return strays;
}

/** @param likeVariables A name with no dot may be spelled as a variable is, like `db_pasword`. */
function keyFinder(
  slots: readonly Slot[],
  likeVariables: boolean,
): (key: string) => Wanted | undefined {
  const byKey = new TypoFinder(slots.map((slot) => wantedAs(slot.key.text, slot)));
  if (!likeVariables) return (key) => byKey.meantBy(key);
  const byVariable = variableFinder(
    slots.flatMap((slot) =>
      variablesFor(slot.key.text, slot.field.variables, '').map((name) => wantedAs(name, slot)),
    ),
  );
  return (key) => byKey.meantBy(key) ?? (key.includes('.') ? undefined : byVariable(key));
}

export function unknownKey({ entry, meant }: Omit<Stray, 'source'>, load: Load): Finding {
  const key = meant?.slot.key.text ?? '';
  const hint =
    loosen(entry.key) === loosen(key)
      ? `its values go under it, as in "${key}.name"`
      : `did you mean "${key}"?`;
  return {
    code: 'unknown-key',
    message: 'is not read by any class or placeholder',
    hints: meant ? [hint] : [],
    key: shownKey(entry, load),
    origin: entry,
  };
}

/** The unread entries that make an item or an entry of defaults alone, or leave a record empty. */
export function lostIn(slot: Slot, load: Load): [Entry, Finding][] {
  const { state, shape, parent, matches, key, children } = slot;
  const isPart = parent && !parent.schema && shape.kind === 'class';
  if (state !== 'parts' || matches.length === 0 || !(isPart || shape.kind === 'record')) return [];
  const unread = matches.filter(
    ({ entry, byVariable, rest }) =>
      !load.read.has(entry) && (!byVariable || (isPart && rest !== '')),
  );
  const isHollow = unread.length > 0 && !allSlots([slot]).some(({ reading }) => reading?.match);
  return unread
    .filter(({ rest }) => isHollow || (rest === undefined && parent?.shape.kind === 'list'))
    .map(({ entry }) => [
      entry,
      {
        ...unknownKey({ entry, meant: undefined }, load),
        message: `sets no field of ${key.text}`,
        hints: [
          `give each field its own key, as in "${children[0]?.key.text ?? `${key.text}.name.field`}"`,
        ],
      },
    ]);
}

/** For a `.env` file that was passed as `file`: the first of its names that a field has as a variable. */
export function misplacedVariable(
  source: Source,
  slots: readonly Slot[],
  load: Load,
): Entry | undefined {
  let declared: Set<string> | undefined;
  let found: Entry | undefined;
  for (const entry of source.traits.checked === 'any' ? source.entries() : []) {
    const name = entry.key.replace(/^export\s+/, '');
    if (
      entry.line === undefined ||
      !(isVariableLike(name) || /(?:^|[/\\])\.env\b|\.env$/.test(entry.source))
    ) {
      return undefined;
    }
    if (found || load.read.has(entry)) continue;
    if ((declared ??= new Set(slots.flatMap((slot) => variablesOf(slot, load)))).has(name)) {
      found = entry;
    }
  }
  return found;
}
