import type { Entry } from '../formats/entry';
import { MAX_VALUES } from '../problems/budget';
import { LIMITS } from '../problems/limits';
import { mayBeLeftOut, ownValue, presetOf, supplyOfPart, valueDefault } from '../slots/defaults';
import { partsLayout } from '../slots/layout';
import { type Context, type Layout, Shape, type Slot, type Supply } from '../slots/model';
import { entriesUnder, queryOf } from '../slots/query';
import { newSlot, partField, supplyOf } from '../slots/slot';
import {
  isBracketed,
  type Match,
  mayBeJsonObject,
  type Query,
  viewWithout,
} from '../sources/source';
import { variableFor, withoutFileSuffix, withoutUnderscores } from '../sources/variable-name';
import { ListShape } from './list';

/** Stands for the name of any entry, in a template or a table of keys. */
export const ANY_NAME = '<name>';

/** A plain object of everything under a key. */
export class RecordShape extends Shape {
  override readonly isMapping = true;

  /** @param fromEnv Variables may add entries. */
  constructor(
    override readonly part: Shape,
    readonly fromEnv: boolean,
  ) {
    super();
  }

  get name(): string {
    return `record of ${this.part.name}`;
  }

  layOut(slot: Slot, supply: Supply, context: Context): Layout {
    const preset = presetOf(supply);
    const under = entriesUnder(slot.key, supply.sources);
    const names = namesInKeys(under, this.part, preset);
    if (this.fromEnv) addNamesOfVariables(names, under, this.part, queryOf(slot, context.load));

    const field = partField(slot.field, this.part, !this.part.isMapping);
    const owners = dottedMembersOf(under, this.part);
    const layout = partsLayout(slot, [...names], context, ([name, otherSuffixes]) => {
      const key = slot.key.entry([suffixOf(name, this.part), ...otherSuffixes]);
      const whole = owners.size === 0 ? supply : withoutOtherMembers(supply, name, owners);
      const own = supplyOfPart(whole, valueDefault(ownValue(preset, name)));
      return newSlot(slot, name, key, field, own);
    });
    const matches = names.size === 0 ? under : under.filter(({ byVariable }) => byVariable);
    return { ...layout, matches };
  }

  override assemble(slot: Slot): unknown {
    const set = slot.layout.children.filter(({ built }) => built.value !== undefined);
    if (set.length === 0 && mayBeLeftOut(slot)) return supplyOf(slot).byDefault?.value;
    return Object.freeze(Object.fromEntries(set.map(({ name, built }) => [name, built.value])));
  }

  override split(slot: Slot, value: object): Slot[] {
    const field = partField(slot.field, this.part, false);
    return Object.entries(value).map(([name, part]) => {
      const key = slot.key.entry([suffixOf(name, this.part)]);
      return newSlot(slot, name, key, field, supplyOfPart(slot, valueDefault(part)));
    });
  }

  override describe(slot: Slot): Slot[] {
    return this.split(slot, { [ANY_NAME]: undefined });
  }
}

/** A record's names, each with the other ways in which the sources write it. */
type Names = Map<string, readonly string[]>;

const NONE: readonly string[] = [];
/** `[a.b]` or `"a.b"`, up to the end of a segment. */
const ENCLOSED = /^(?:\[([^\]]*)\]|"([^]*?)")(?=$|[.[])/;

/** How an entry's name is written after its record's key, so that it reads back. */
function suffixOf(name: string, shape: Shape): string {
  let needsEnclosing = /^"|[.[]/;
  if (shape instanceof ListShape) needsEnclosing = /^"|\[/;
  if (isFlat(shape)) needsEnclosing = /^["[]/;
  if (!needsEnclosing.test(name)) return `.${name}`;
  return name.includes(']') ? `."${name}"` : `[${name}]`;
}

/** The names of a record's entries: first those of its default, then those in the keys under it. */
function namesInKeys(under: readonly Match[], shape: Shape, preset: object = {}): Names {
  const names: Names = new Map(Object.keys(preset).map((name) => [name, NONE]));
  for (const match of under) {
    // This many names are past the load's budget. The budget reports that when the names are
    // counted.
    if (names.size > MAX_VALUES) break;
    const found = match.byVariable ? undefined : nameInKey(match, shape);
    if (!found) continue;
    const { name, suffix } = found;
    const others = names.get(name) ?? NONE;
    const isKnown = suffix === suffixOf(name, shape) || others.includes(suffix);
    names.set(name, isKnown ? others : [...others, suffix]);
  }
  return names;
}

/**
 * Adds the entries that variables name, for `fromEnv`. A variable for an existing entry adds
 * nothing.
 */
function addNamesOfVariables(
  names: Names,
  under: readonly Match[],
  shape: Shape,
  query: Query,
): void {
  const known = new Set(Array.from(names.keys(), lettersOf));
  for (const { entry, rest = '', byVariable } of under) {
    if (!byVariable || entry.text.trim() === '' || query.isTaken?.(entry.key, true)) continue;
    const words = query.mayBeInFile ? withoutFileSuffix(rest) : rest;
    const isWhole = /^\s*[[{]/.test(entry.text) && !shape.isOneText;
    const name = nameInVariable(words, shape) ?? (isWhole ? words : '');
    if (name === '' || name !== name.toUpperCase() || known.has(lettersOf(name))) continue;
    known.add(lettersOf(name));
    names.set(name.toLowerCase(), NONE);
  }
}

/**
 * Each entry that lies in a YAML member with a dotted name, such as `a.b`, with that member's name.
 */
function dottedMembersOf(under: readonly Match[], shape: Shape): Map<Entry, string> {
  const owners = new Map<Entry, string>();
  for (const match of under) {
    const member = memberIn(match, shape);
    if (member?.includes('.') && !/^["[]/.test(member)) owners.set(match.entry, member);
  }
  return owners;
}

/** What lies in a YAML member called `a.b` is no part of the record's entry `a`. */
function withoutOtherMembers(supply: Supply, name: string, owners: Map<Entry, string>): Supply {
  const isInOtherMember = (entry: Entry): boolean => (owners.get(entry) ?? name) !== name;
  const sources = supply.sources.map((source) => viewWithout(source, isInOtherMember));
  return { sources, byDefault: supply.byDefault };
}

/**
 * In YAML, JSON or an object: the name of the record's member that an entry lies in, with its dots.
 */
function memberIn(match: Match, shape: Shape): string | undefined {
  const { entry, path, rest = '' } = match;
  const hasIndexInName = rest.endsWith(']') && !entry.path?.at(-1)?.tree.items;
  if (!path || isFlat(shape) || isBracketed(match) || hasIndexInName) return undefined;
  if (path[1]) return path[1].name;
  // In a record of classes, `main.host: x` sets the field `host` of `main`. It is no entry
  // `main.host`.
  const isField = shape.isMapping && entry.text !== '' && !entry.isCollection;
  return isField ? undefined : rest.slice(1);
}

/**
 * Whether no key can lie under a value of this shape. All the rest of a key is then the entry's
 * name.
 */
function isFlat({ converter }: Shape): boolean {
  return converter !== undefined && !converter.isJson;
}

function nameInKey(match: Match, shape: Shape): { name: string; suffix: string } | undefined {
  const dot = isBracketed(match) ? '' : '.';
  const rest = (match.rest ?? '').slice(dot.length);
  const [enclosed = '', inBrackets, inQuotes] = ENCLOSED.exec(rest) ?? [];
  const isListItem = dot === '' && !/\D/.test(inBrackets ?? '');
  if (isListItem) return undefined;

  const tail = rest.slice(enclosed.length);
  const member = enclosed === '' ? memberIn(match, shape) : undefined;
  const more = member ?? (enclosed !== '' && shape.isMapping ? '' : startOfName(tail, shape));
  // If the key ends at the entry's name, the text of a class or a record is empty or JSON.
  const isAtName = shape.isMapping && more === tail;
  if (isAtName && match.entry.text !== '' && !mayBeJsonObject(match)) return undefined;
  return { name: (inBrackets ?? inQuotes ?? '') + more, suffix: dot + enclosed + more };
}

/** The part of a dotted key that names an entry of this shape. */
function startOfName(key: string, shape: Shape): string {
  if (shape.converter) return key;
  if (shape instanceof ListShape) return key.slice(0, key.search(/\[|$/));
  return key.slice(0, key.search(shape.part ? /\.|\[(?!\d+\])|$/ : /\.|$/));
}

/**
 * The entry's name in a variable. In `EU_WEST_BIND_DN`, that is the fewest words after which the
 * rest is a field.
 */
function nameInVariable(rest: string, shape: Shape): string | undefined {
  const words = rest.split('_').filter((word) => word !== '');
  const last = words.findIndex((_, index) => liesInValue(words.slice(index + 1), shape));
  return last === -1 ? undefined : words.slice(0, last + 1).join('_');
}

/** Whether these last words of a variable name something inside a value of this shape. */
function liesInValue(words: readonly string[], shape: Shape): boolean {
  if (words.length === 0) return !shape.isMapping;
  if (words.length > LIMITS.depth) return false;
  if (shape instanceof ListShape) {
    return /^\d+$/.test(words[0] ?? '') && liesInValue(words.slice(1), shape.part);
  }
  if (shape.part) return true;
  return shape.schemas
    .flatMap(({ fields }) => fields)
    .some((field) =>
      [field.key, ...field.synonyms, ...field.aliases].map(lettersOf).some((letters) => {
        const last = words.findIndex((_, index) => words.slice(0, index + 1).join('') === letters);
        const rest = words.slice(last + 1);
        const isFile = field.secret === true && rest.join() === 'FILE';
        return last !== -1 && (isFile || liesInValue(rest, field.shape));
      }),
    );
}

function lettersOf(name: string): string {
  return withoutUnderscores(variableFor(name, ''));
}
