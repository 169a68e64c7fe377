import type { Entry } from '../../formats/entry';
import { isVariableLike } from '../../placeholders/look-up';
import type { Finding } from '../../problems/finding';
import { REDACTED } from '../../problems/masking';
import type { Load } from '../../slots/load';
import { entriesUnder } from '../../slots/records';
import { allSlots, type Slot } from '../../slots/slot';
import { loosen } from '../../sources/key';
import type { Source } from '../../sources/source';
import { variablesFor } from '../../sources/variable-name';
import { Forms } from './forms';
import { isUnset, liesIn, shownKey, type Stray, unreadTest, variablesOf } from './stray';
import { isLeaf, TypoFinder, variableFinder, type Wanted, wantedAs } from './typos';

type KeyFinder = (key: string) => Wanted | undefined;

/** The settings of Spring that are not followed, and what does their job. */
const SPRING_KEYS = [
  [/^spring\.profiles\.(?:active|include|default)(?:\[\d+\])?$/, 'the profile option'],
  [/^spring\.config\.import(?:\[\d+\])?$/, 'the file option'],
  [/\.on[-_]?profiles?$/i, 'spring.config.activate.on-profile'],
] as const;

function replacementFor({ key }: Entry): string | undefined {
  return key.startsWith('spring.')
    ? SPRING_KEYS.find(([pattern]) => pattern.test(key))?.[1]
    : undefined;
}

/**
 * The unread keys that resemble a declared one. In a file, that is one which nothing sets. In a
 * higher source, which is there to override, it is one that only lower sources set.
 *
 * @param all Also the file keys that resemble none.
 */
export function findStrays(load: Load, all: boolean, isUnread = unreadTest(load)): Stray[] {
  const { sources } = load.layers;
  const strays: Stray[] = [];
  let leaves: Slot[] | undefined;
  let unset: KeyFinder | undefined;
  const allLeaves = (): Slot[] => (leaves ??= allSlots(load.roots.values()).filter(isLeaf));
  const forms = new Forms(load);

  [...sources, ...load.unpacked].forEach((source, rank) => {
    const overrides = source.traits.checked === 'alike' && !source.traits.isUnpacked;
    const isOpenTo = (slot: Slot): boolean =>
      isUnset(slot) || slot.matches.every((match) => sources.indexOf(match.source) > rank);
    let find: KeyFinder | undefined;
    for (const entry of source.entries()) {
      if (load.read.has(entry) || (!source.traits.typed && forms.isBlankSection(entry))) continue;
      find ??= overrides
        ? keyFinder(allLeaves().filter(isOpenTo), true)
        : (unset ??= keyFinder(allLeaves().filter(isUnset), false));
      const meant = forms.misfit(entry) ?? find(entry.key);
      const counts = source.traits.checked === 'any' && (all || replacementFor(entry));
      if ((meant ?? counts) && isUnread(entry)) strays.push({ entry, source, meant });
    }
  });
  return strays;
}

/** @param likeVariables A name with no dot may be spelled as a variable is, like `db_pasword`. */
function keyFinder(slots: readonly Slot[], likeVariables: boolean): KeyFinder {
  const byKey = new TypoFinder(slots.map((slot) => wantedAs(slot.key.text, slot)));
  if (!likeVariables) return (key) => byKey.meantBy(key);
  const byVariable = variableFinder(
    slots.flatMap((slot) =>
      variablesFor(slot.key.text, slot.field.variables, '').map((name) => wantedAs(name, slot)),
    ),
  );
  return (key) => byKey.meantBy(key) ?? (key.includes('.') ? undefined : byVariable(key));
}

export function unknownKey(entry: Entry, meant: Wanted | undefined, load: Load): Finding {
  const instead = replacementFor(entry);
  const hint = instead ? `it is not followed: use ${instead}` : meant && hintAt(meant, entry);
  // In `password: {abc}`, YAML has made a key of the secret.
  const isSecret =
    meant?.slot.state === 'text' && liesIn(meant, entry) && load.secrets.masks(meant.slot);
  return {
    code: 'unknown-key',
    message: 'is not read by any class or placeholder',
    hints: hint ? [hint] : [],
    key: isSecret ? `${meant.name}.${REDACTED}` : shownKey(entry, load),
    origin: entry,
  };
}

function hintAt(meant: Wanted, entry: Entry): string {
  const { key, schema, children, state } = meant.slot;
  if (loosen(entry.key) === key.loose) {
    const example = (schema && children[0]?.key.text) ?? `${key.text}.name`;
    return `its values go under it, as in "${example}"`;
  }
  if (!liesIn(meant, entry)) return `did you mean "${key.text}"?`;
  return state === 'text'
    ? `"${key.text}" takes one value or a list, and not a mapping`
    : `"${key.text}" takes a mapping, and not a list`;
}

/** The unread keys under a JSON field, which takes its value whole. */
export function partsOfJson(
  { shape, key }: Slot,
  load: Load,
  isUnread: (entry: Entry) => boolean,
): [Entry, Finding][] {
  if (shape.kind !== 'text' || !shape.converter.isJson) return [];
  const hints = [`"${key.text}" takes all of its JSON at once, and not key by key`];
  return entriesUnder(key, load.layers.sources)
    .filter(({ entry, source }) => source.traits.checked && isUnread(entry))
    .map(({ entry }) => [entry, { ...unknownKey(entry, undefined, load), hints }]);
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
        ...unknownKey(entry, undefined, load),
        message: `sets no field of ${key.text}`,
        hints: [
          `give each field its own key, as in "${children[0]?.key.text ?? `${key.text}.name.field`}"`,
        ],
      },
    ]);
}

/**
 * For a `.env` file that was passed as `file`: the first of its names that a field has as a
 * variable.
 */
export function misplacedVariable(
  source: Source,
  slots: readonly Slot[],
  load: Load,
): Entry | undefined {
  let declared: Set<string> | undefined;
  let found: Entry | undefined;
  for (const entry of source.traits.checked === 'any' ? source.entries() : []) {
    const name = entry.key.replace(/^export\s/, '').trimStart();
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
