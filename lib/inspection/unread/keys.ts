import type { Entry } from '../../formats/entry';
import type { Finding } from '../../problems/finding';
import { REDACTED } from '../../problems/masking';
import { isSecret } from '../../problems/text';
import type { Load, Slot } from '../../slots/model';
import { allSlots, textOf } from '../../slots/slot';
import { loosen } from '../../sources/key';
import type { Source } from '../../sources/source';
import { variablesFor } from '../../sources/variable-name';
import { isUnset, liesIn, type Stray, unknownKey, unreadTest } from './stray';
import {
  isLeaf,
  type NameFinder,
  TypoFinder,
  variableFinder,
  type Wanted,
  wantedAs,
} from './typos';

/** The settings of Spring that are not followed, and what does their job. */
const SPRING_KEYS = [
  [/^spring\.profiles\.(?:active|include|default)(?:\[\d+\])?$/, 'the profile option'],
  [/^spring\.profiles\.group\./, "a list in the profile option, as in 'prod,db'"],
  [/^spring\.config\.import(?:\[\d+\])?$/, 'the file option'],
  [/\.on[-_]?profiles?$|^spring\.profile$/i, 'spring.config.activate.on-profile'],
] as const;

function replacementFor({ key }: Entry): string | undefined {
  return key.startsWith('spring.')
    ? SPRING_KEYS.find(([pattern]) => pattern.test(key))?.[1]
    : undefined;
}

/** Finds the keys that nothing read, and what they were meant for. */
export class UnreadKeys {
  private byKey?: Map<string, Slot>;
  private sections?: Set<string>;
  private readonly filled = new Map<Slot, boolean>();

  constructor(
    private readonly load: Load,
    private readonly slots = allSlots(load.roots.values()),
    private readonly isUnread = unreadTest(load),
  ) {}

  /**
   * Those that resemble a declared key. In a file, that is one which nothing sets. In a higher
   * source, which is there to override, it is one that only lower sources set.
   *
   * @param all Also the file keys that resemble none.
   */
  strays(all: boolean): Stray[] {
    const { load, slots } = this;
    const { sources } = load;
    const strays: Stray[] = [];
    let amongUnset: NameFinder | undefined;

    [...sources, ...this.unpacked()].forEach((source, rank) => {
      const { checked, isUnpacked, kind } = source.traits;
      const isOpen = (slot: Slot): boolean =>
        isUnset(slot) || slot.matches.every((match) => sources.indexOf(match.source) > rank);
      let find: NameFinder | undefined;
      for (const entry of source.entries()) {
        if (load.read.has(entry) || (kind !== 'properties' && this.isBlankSection(entry))) continue;
        find ??=
          checked === 'alike' && !isUnpacked
            ? keyFinder(slots.filter(isOpen), true)
            : (amongUnset ??= keyFinder(slots.filter(isUnset), false));
        const meant = this.ofOtherForm(entry) ?? find(entry.key);
        const isInFile = checked === 'any';
        const counts = meant ?? (isInFile && (all || replacementFor(entry)));
        if (checked && counts && this.isUnread(entry)) {
          strays.push({ entry, meant, isInFile, finding: findingFor(entry, meant, load) });
        }
      }
    });
    return strays;
  }

  /** The sources that were made of JSON text. */
  private unpacked(): Source[] {
    const own = this.slots.flatMap(({ sources, parent }) =>
      sources === parent?.sources ? [] : sources,
    );
    const unpacked = own.filter(({ traits }) => traits.isUnpacked);
    return [...new Map(unpacked.map((source) => [source.traits, source])).values()];
  }

  /** The slot at this entry's key, or at a collection around it, that takes another form. */
  private ofOtherForm({ key, path = [] }: Entry): Wanted | undefined {
    const own = this.slotsByKey().get(loosen(key));
    // In a shared file, `mail=on` may stand beside `mail.host`.
    if (own?.schema && !this.hasEntries(own)) return wantedAs(own.key.text, own);
    for (const segment of path.toReversed()) {
      const slot = this.slotsByKey().get(loosen(segment.key));
      if (slot && (slot.form === 'text' || (segment.tree.items && slot.shape.isMapping))) {
        return wantedAs(segment.key, slot);
      }
    }
    return undefined;
  }

  /** `server:` with all of its lines commented out. */
  private isBlankSection({ key, text, isCollection }: Entry): boolean {
    if (text !== (isCollection ? '{}' : '')) return false;
    const sectionsOf = (loose: string): string[] =>
      Array.from(loose.matchAll(/\./g), ({ index }) => loose.slice(0, index));
    this.sections ??= new Set([...this.slotsByKey().keys()].flatMap(sectionsOf));
    return this.sections.has(loosen(key));
  }

  private hasEntries(slot: Slot): boolean {
    const has = this.filled.get(slot) ?? allSlots([slot]).some(({ matches }) => matches.length > 0);
    this.filled.set(slot, has);
    return has;
  }

  private slotsByKey(): Map<string, Slot> {
    return (this.byKey ??= new Map(this.slots.map((slot) => [slot.key.loose, slot])));
  }
}

/** @param likeVariables A name with no dot may be spelled as a variable is, like `db_pasword`. */
function keyFinder(slots: readonly Slot[], likeVariables: boolean): NameFinder {
  const leaves = slots.filter(isLeaf);
  const byKey = new TypoFinder(leaves.map((slot) => wantedAs(slot.key.text, slot)));
  const wantedIn = (slot: Slot): Wanted[] =>
    variablesFor(slot.key.text, slot.field.variables, '').map((name) => wantedAs(name, slot));
  const byVariable = variableFinder(likeVariables ? leaves.flatMap(wantedIn) : []);
  return (key) => byKey.meantBy(key) ?? (key.includes('.') ? undefined : byVariable(key));
}

function findingFor(entry: Entry, meant: Wanted | undefined, load: Load): Finding {
  const instead = replacementFor(entry);
  const finding = unknownKey(
    entry,
    instead ? `it is not followed: use ${instead}` : meant && hintAt(meant, entry),
    load,
  );
  // In `password: {abc}`, YAML has made a key of the secret.
  const holdsIt =
    meant?.slot.form === 'text' && liesIn(meant, entry) && isSecret(textOf(meant.slot));
  return holdsIt ? { ...finding, key: `${meant.name}.${REDACTED}` } : finding;
}

function hintAt(meant: Wanted, entry: Entry): string {
  const { key, schema, children, form } = meant.slot;
  if (loosen(entry.key) === key.loose) {
    const example = (schema && children[0]?.key.text) ?? `${key.text}.name`;
    return `its values go under it, as in "${example}"`;
  }
  if (!liesIn(meant, entry)) return `did you mean "${key.text}"?`;
  return form === 'text'
    ? `"${key.text}" takes one value or a list, and not a mapping`
    : `"${key.text}" takes a mapping, and not a list`;
}
