import type { Entry } from '../formats/entry';
import type { Unread } from '../inspection/unread';
import { describeOrigin } from '../problems/problem';
import type { Slot } from '../slots/model';
import { Key, normalizeKey } from '../sources/key';
import { entriesAt, type Source, type SourceKind } from '../sources/source';
import {
  byVariables,
  type HintOnEntry,
  isLeaf,
  isUnset,
  liesIn,
  MAX_UNREAD,
  shownKey,
  type UnreadEntry,
} from './unread-entry';
import { type NameFinder, typoFinder, variableFinder, type Wanted } from './typos';

/** The settings of Spring that are not followed, and what does their job. */
const SPRING_KEYS = [
  [/^spring\.profiles\.(?:active|include|default)(?:\[\d+\])?$/, 'the profile option'],
  [/^spring\.profiles\.group\./, "a list in the profile option, as in 'prod,db'"],
  [/^spring\.config\.import(?:\[\d+\])?$/, 'the file option'],
  [/\.on[-_]?profiles?$|^spring\.profile$/i, 'spring.config.activate.on-profile'],
] as const;

/** The sources that a program fills, and may fill with variables' names by mistake. */
const KEYED_OBJECTS: readonly SourceKind[] = ['sources', 'overrides'];

function replacementFor({ key }: Entry): string | undefined {
  if (!key.startsWith('spring.')) return undefined;
  const instead = SPRING_KEYS.find(([pattern]) => pattern.test(key))?.[1];
  return instead && `it is not followed: use ${instead}`;
}

/**
 * The unread keys that resemble a declared key. A file's key counts if nothing sets the declared
 * key. A higher source is there to override, so its key counts also if only lower sources set the
 * declared key.
 *
 * @param all Also returns the unread keys of files that resemble no declared key.
 */
export function unreadKeys(unread: Unread, all: boolean): UnreadEntry[] {
  const { load, slots } = unread;
  const leaves = slots.filter(isLeaf);
  const amongUnset = typoFinder(() => leaves.filter(isUnset).map(byKey));
  const unreadEntries: UnreadEntry[] = [];
  const rankOf = (source: Source): number => load.sources.findIndex(({ id }) => id === source.id);
  let declared: DeclaredKeys | undefined;

  [...load.sources, ...unpackedIn(slots)].forEach((source, rank) => {
    const { checked, isUnpacked, kind } = source.traits;
    if (!checked) return;
    const isOpen = (slot: Slot): boolean =>
      isUnset(slot) || slot.layout.matches.every((match) => rankOf(match.source) > rank);
    const isInFile = checked === 'any';
    const find = isInFile || isUnpacked ? amongUnset : overrideFinder(() => leaves.filter(isOpen));
    const findVariable = exactVariableFinder(
      () => (KEYED_OBJECTS.includes(kind) ? leaves.filter(isOpen) : []),
      load.envPrefix,
    );
    for (const entry of source.entries()) {
      if (unreadEntries.length >= MAX_UNREAD) break;
      if (unread.claimed.has(entry)) continue;
      declared ??= new DeclaredKeys(slots);
      if (kind !== 'properties' && declared.isBlankSection(entry)) continue;
      const byVariable = findVariable(entry.key);
      if (byVariable && unread.has(entry)) {
        const hint = `${entry.source} takes keys, not variables: write "${byVariable.slot.key.text}", or pass variables in the env option`;
        unreadEntries.push({ entry, meant: byVariable, isVariableName: true, isInFile, hint });
        continue;
      }
      const meant = declared.ofOtherForm(entry) ?? find(entry.key);
      const counts = meant ?? (isInFile && (all || replacementFor(entry)));
      if (!counts || !unread.has(entry)) continue;
      const hint = replacementFor(entry) ?? (meant && hintAt(meant, entry));
      unreadEntries.push({ entry, meant, isInFile, hint });
    }
  });
  return unreadEntries;
}

/** For each key that nothing sets, a hint that names the first unread key which resembles it. */
export function keyHints(unread: Unread): Map<string, HintOnEntry> {
  const hints = new Map<string, HintOnEntry>();
  for (const unreadEntry of unreadKeys(unread, false).reverse()) {
    const { entry, meant } = unreadEntry;
    if (!meant) continue;
    const at = describeOrigin(entry);
    let hint = `did you mean "${shownKey(entry, unread.load)}" at ${at}?`;
    if (liesIn(meant, entry)) hint = `it is a mapping at ${at}, where a value is expected`;
    if (unreadEntry.isVariableName) hint = `${entry.key} is not read, as ${unreadEntry.hint ?? ''}`;
    hints.set(meant.slot.key.text, { entry, hint });
  }
  return hints;
}

/** `@Prop('server.port')` under the prefix `server` reads `server.server.port`. */
export function keysWithPrefixTwice(unread: Unread): UnreadEntry[] {
  const repeatsPrefix = (slot: Slot): boolean =>
    isUnset(slot) && slot.field.key.startsWith(`${slot.declaredIn?.prefix ?? ''}.`);
  const fields = [...unread.load.roots.values()].flatMap(({ layout }) => layout.children);
  return fields.filter(repeatsPrefix).flatMap((slot) => {
    const hint = `${slot.field.label} reads "${slot.key.text}": leave the class's prefix out of the field's key`;
    return entriesAt(Key.of(slot.field.key), slot.sources)
      .filter(({ entry, source }) => source.traits.checked && unread.has(entry))
      .map(({ entry, source }) => ({ entry, hint, isInFile: source.traits.checked === 'any' }));
  });
}

/** The sources that hold the parts of a JSON text, such as `BROKERS=[{"host":"k1"}]`. */
function unpackedIn(slots: readonly Slot[]): Source[] {
  const unpacked = new Map<symbol, Source>();
  for (const slot of slots) {
    if (!slot.layout.supply) continue;
    for (const source of slot.layout.supply.sources) {
      if (source.traits.isUnpacked && !unpacked.has(source.id)) unpacked.set(source.id, source);
    }
  }
  return [...unpacked.values()];
}

function byKey(slot: Slot): Wanted {
  return { name: slot.key.text, slot };
}

/**
 * Makes a function that finds a slot by a variable's name: the slot's `env`, or its key in
 * capitals.
 */
function exactVariableFinder(slots: () => Slot[], envPrefix: string | undefined): NameFinder {
  let byName: Map<string, Wanted> | undefined;
  return (name) => {
    if (!byName) {
      const open = slots();
      const wanted = [...byVariables(open, ''), ...byVariables(open, envPrefix)];
      byName = new Map(wanted.map((each) => [each.name, each]));
    }
    return byName.get(name);
  };
}

/** Outside a file, a name with no dot may be spelled as a variable is, like `db_pasword`. */
function overrideFinder(slots: () => Slot[]): NameFinder {
  const findKey = typoFinder(() => slots().map(byKey));
  const findVariable = variableFinder(() => byVariables(slots(), ''));
  return (key) => findKey(key) ?? (key.includes('.') ? undefined : findVariable(key));
}

/** Tells how an unread entry relates to the slots at the entry's key, or above that key. */
class DeclaredKeys {
  private readonly slots: Map<string, Slot>;
  private sections?: Set<string>;

  constructor(slots: readonly Slot[]) {
    this.slots = new Map(slots.map((slot) => [slot.key.normalized, slot]));
  }

  /**
   * The slot at or above an entry's key that expects another form, such as a mapping for a list.
   */
  ofOtherForm({ key, path = [] }: Entry): Wanted | undefined {
    const own = this.slots.get(normalizeKey(key));
    // In a shared file, `mail=on` may stand beside `mail.host`.
    if (own?.layout.schema && !hasEntries(own)) return byKey(own);
    for (const { key: name, tree } of path.toReversed()) {
      const slot = this.slots.get(normalizeKey(name));
      if (slot?.layout.form === 'text' || (tree.items && slot?.shape.isMapping)) {
        return { name, slot };
      }
    }
    return undefined;
  }

  /** Whether an entry is a section such as `server:`, with all of its lines commented out. */
  isBlankSection({ key, text, isCollection }: Entry): boolean {
    if (text !== (isCollection ? '{}' : '')) return false;
    const sectionsOf = (normalized: string): string[] =>
      Array.from(normalized.matchAll(/\./g), ({ index }) => normalized.slice(0, index));
    this.sections ??= new Set([...this.slots.keys()].flatMap(sectionsOf));
    return this.sections.has(normalizeKey(key));
  }
}

function hasEntries({ layout: { matches, children } }: Slot): boolean {
  return matches.length > 0 || children.some(hasEntries);
}

function hintAt(meant: Wanted, entry: Entry): string {
  const { key } = meant.slot;
  const { schema, children, form } = meant.slot.layout;
  if (normalizeKey(entry.key) === key.normalized) {
    const example = (schema && children[0]?.key.text) ?? `${key.text}.name`;
    return `its values go under it, as in "${example}"`;
  }
  if (!liesIn(meant, entry)) return `did you mean "${key.text}"?`;
  return form === 'text'
    ? `"${key.text}" takes one value or a list, and not a mapping`
    : `"${key.text}" takes a mapping, and not a list`;
}
