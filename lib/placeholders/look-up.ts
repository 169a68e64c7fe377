import { joinList, jsonItemsIn, splitList } from '../converters/list';
import type { Entry } from '../formats/entry';
import { DEFAULT_ORIGIN } from '../problems/problem';
import { ListShape } from '../shapes/list';
import { ANY_TEXT } from '../shapes/text';
import { type Binding, type Reading, type Shape, type Slot, Stage } from '../slots/model';
import { queryOf } from '../slots/query';
import {
  aboutSlot,
  allSlots,
  impliedField,
  newSlot,
  NO_LAYOUT,
  NO_SUPPLY,
  rootOf,
  slotLike,
  spellValue,
  textOf,
} from '../slots/slot';
import { isVariable } from '../sources/environment';
import { addUnder } from '../sources/indexes';
import { Key, normalizeKey } from '../sources/key';
import { entriesAt, type Match, type Source, viewWithout } from '../sources/source';
import type { Placeholder } from './template';

/** A slot's text as it was written, before its placeholders are expanded. */
export interface Written extends Reading {
  readonly slot: Slot;
}

/** One placeholder, and what became of it. */
export interface PlaceholderUse {
  /** The text that holds the placeholder. */
  readonly written: Written;
  readonly placeholder: Placeholder;
  /** The placeholder's name, with any placeholders inside the name expanded. */
  readonly name: string;
  readonly isSet: boolean;
  /** The placeholder stands for all of the slot's text. */
  readonly isWhole: boolean;
}

/** Where a placeholder stands. */
interface Place {
  /**
   * The slot whose text holds the placeholder, and the entry of that text. A default has no entry.
   */
  readonly slot: Slot;
  readonly match: Match | undefined;
  /** The placeholder is all of the slot's text. */
  readonly isWhole: boolean;
  /**
   * The placeholder is all of a field's text and has a fallback, so it acts like the field's `env`.
   */
  readonly actsAsEnv: boolean;
}

/** Finds what `${name}` stands for: an override, else a variable of that name, else a key. */
export class LookUp {
  /** How many placeholders are being expanded inside each other. */
  depth = 0;
  /** Every placeholder that was looked up so far. */
  readonly uses: PlaceholderUse[] = [];
  private readonly byKey = new Map<string, Slot[]>();
  private indexed: number | undefined;
  /** The slots of the entries that no field declares, so that each is expanded once. */
  private readonly undeclared = new Map<Entry, Slot[]>();

  constructor(readonly binding: Binding) {}

  /** The text that a name stands for, or `undefined` if the name is not set. */
  textOf(name: string, place: Place): Reading | undefined {
    const found = this.find(name, place);
    if (!found) return undefined;
    if (!('entry' in found)) return this.textOfSlot(found);

    const { reading } = this.binding.resolve(this.slotFor(found, place), Stage.Read).selection;
    const keepsEmpty = !place.actsAsEnv || place.slot.shape.keepsEmpty;
    return reading && isVariable(found) && found.source.skips(reading.text, keepsEmpty)
      ? undefined
      : reading;
  }

  private find(name: string, place: Place): Match | Slot | undefined {
    const { slot, match } = place;
    const { overrides, sources } = this.binding.load;
    // In a record, `m.foo` and `m.Foo` are two entries, though the two keys match loosely.
    const isMeant = ({ entry }: Match): boolean => {
      const declared = entry.key === name ? undefined : this.declared(name, slot);
      return !declared || answersTo(declared.key, entry.key, true);
    };

    const override = entriesNamed(name, overrides).find(isMeant);
    if (override) return this.warnedOfSpelling(override, name, place);
    const variables = this.variables(name, place);
    if (variables.length > 0) return variables.find((each) => this.suits(each, place));

    // An entry never resolves to itself, but `path=${path}:/extra` can build on a lower `path`.
    if (!slot.readFor && answersTo(slot.key, name)) return match && this.below(slot, match);
    const declared = this.declared(name, slot);
    const matches = entriesNamed(name, sources).filter(isMeant);
    const own = matches.findIndex(({ entry }) => entry === match?.entry);
    if (declared && own === -1) {
      return !match && normalizeKey(name) === slot.key.normalized ? undefined : declared;
    }
    const next = matches[own + 1];
    return next && this.suits(next, place) ? this.warnedOfSpelling(next, name, place) : undefined;
  }

  /**
   * The variables of a name, the highest first. A line of `.env` that names itself sees only lower
   * files.
   */
  private variables(name: string, { slot, match }: Place): Match[] {
    const { load, findings } = this.binding;
    const { environments } = load;
    const query = queryOf(slot.readFor ?? slot, load);
    const own = environments.findIndex((source) => match && source.variable(name) === match.entry);
    return environments.slice(own + 1).flatMap((source) => {
      const entry = source.forPlaceholder(name, query, findings);
      return entry ? { entry, source, byVariable: true } : [];
    });
  }

  private suits(match: Match, { slot, actsAsEnv }: Place): boolean {
    const { load, findings } = this.binding;
    if (!actsAsEnv || !isVariable(match)) return true;
    return match.source.isMeantFor(queryOf(slot, load), match.entry, findings);
  }

  private warnedOfSpelling(match: Match, name: string, place: Place): Match {
    const { slot } = place;
    const { key } = match.entry;
    if (key === name || this.declared(name, slot)) return match;
    if (this.slotsAt(name, slot).some((each) => each.key.accepts(key))) {
      const message = `a placeholder finds ${key} by another spelling, though a record's names are exact: spell it the same`;
      this.binding.findings.warn({
        code: 'ambiguous',
        rule: 'placeholder-syntax',
        message,
        ...aboutSlot(slot.readFor ?? slot, place.match?.entry ?? DEFAULT_ORIGIN),
      });
    }
    return match;
  }

  private declared(name: string, from: Slot): Slot | undefined {
    return this.slotsAt(name, from).find(({ key }) => answersTo(key, name));
  }

  /**
   * The slots of a key in any spelling: first those in the class of `from`, then those in
   * `classes`.
   */
  private slotsAt(name: string, from: Slot): Slot[] {
    this.binding.settleAbove(name);
    const { slots, load } = this.binding;
    const isListed = (slot: Slot): boolean => load.listed.has(rootOf(slot).field.owner);
    const earlier =
      this.indexed === undefined
        ? [...load.roots.values()].filter((root) => isListed(root) && !slots.includes(root))
        : [];
    for (const slot of [...allSlots(earlier), ...slots.slice(this.indexed)]) {
      if (slot.shape.isMapping) continue;
      for (const { normalized } of slot.key.spellings) addUnder(this.byKey, normalized, slot);
    }
    this.indexed = slots.length;

    const exactFirst = (a: Slot, b: Slot): number =>
      Number(b.key.text === name) - Number(a.key.text === name);
    const all = (this.byKey.get(normalizeKey(name)) ?? []).toSorted(exactFirst);
    return [...all.filter((slot) => rootOf(slot) === rootOf(from)), ...all.filter(isListed)];
  }

  /** A slot like `slot` with only the sources below `match`, and with no default. */
  private below(slot: Slot, match: Match): Slot {
    const all = slot.isBelow ? slot.sources : this.binding.load.sources;
    const [own, ...lower] = all.slice(all.findIndex(({ id }) => id === match.source.id));
    const sources = own ? [viewWithout(own, (entry) => entry === match.entry), ...lower] : [];
    const { shape } = slot;
    return this.binding.resolve(slotLike(slot, { shape, sources, isBelow: true }), Stage.LaidOut);
  }

  /**
   * The slot that expands an entry. The result depends on the class and on `NAME_FILE`. If the
   * placeholder is a whole text, the result also depends on the type: a list reads `["${DIR}"]` as
   * JSON, and a string does not.
   */
  private slotFor(match: Match, { slot, isWhole }: Place): Slot {
    const readFor = slot.readFor ?? slot;
    const shape = isWhole ? slot.shape : ANY_TEXT;
    const isSame = (other: Slot): boolean =>
      rootOf(other) === rootOf(slot) &&
      !other.readFor?.secretOption === !readFor.secretOption &&
      other.shape.converter === shape.converter &&
      other.shape.innermost.converter === shape.innermost.converter;
    const known = this.undeclared.get(match.entry)?.find(isSame);
    if (known) return known;
    const made = slotForEntry(match, readFor, shape);
    addUnder(this.undeclared, match.entry, made);
    return made;
  }

  private textOfSlot(slot: Slot): Reading | undefined {
    const { shape } = slot;
    const { form, children } = slot.layout;
    if (form === 'parts' && shape instanceof ListShape) {
      const items = children.map((item) => this.textOfSlot(item));
      if (!items.every((item) => item !== undefined)) return undefined;
      const texts = items.map(({ text }) => text);
      return joinReadings(joinList(texts, shape.separator), items);
    }
    if (form !== 'text') return undefined;

    const { reading, byDefault } = this.binding.resolve(slot, Stage.Read).selection;
    if (!reading) {
      const text = spellValue(slot, byDefault?.value);
      return text === undefined ? undefined : { ...textOf(slot), text };
    }
    // A lower list in JSON is rewritten with commas, so that `${list},c` can add an item.
    if (!(slot.isBelow && shape instanceof ListShape && jsonItemsIn(reading.text))) return reading;
    const { separator } = shape;
    return { ...reading, text: joinList(splitList(reading.text, separator), separator) };
  }
}

/** The slot of an entry that no field declares. */
export function slotForEntry(match: Match, readFor: Slot, shape: Shape = ANY_TEXT): Slot {
  const { key } = match.entry;
  const field = impliedField(readFor.field.owner, key, key, ANY_TEXT);
  const givenLayout = { ...NO_LAYOUT, form: 'text', matches: [match], claims: [match] } as const;
  return { ...newSlot(undefined, key, Key.of(key), field, NO_SUPPLY), shape, readFor, givenLayout };
}

/** A text that remembers the texts that it was made of. */
export function joinReadings(text: string, parts: readonly Reading[]): Reading {
  const depth = parts.reduce((deepest, part) => Math.max(deepest, part.depth ?? 0), 0);
  return { text, parts, depth };
}

/** The entries that a placeholder's name matches, the highest first. */
export function entriesNamed(name: string, sources: readonly Source[]): Match[] {
  const matches = entriesAt(Key.of(name), sources);
  return isVariableLike(name) ? matches.filter(({ entry }) => entry.key === name) : matches;
}

/** `${HOST:localhost}` asks for a variable, and must not pick up some key `host`. */
export function isVariableLike(name: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(name);
}

function answersTo(key: Key, name: string, loosely = !isVariableLike(name)): boolean {
  return key.spellings.some(
    (each) =>
      each.text === name ||
      (loosely && each.normalized === normalizeKey(name) && each.accepts(name)),
  );
}
