import type { Entry } from '../formats/entry';
import { MOST_VALUES } from '../problems/budget';
import { LIMITS } from '../problems/limits';
import { mayBeLeftOut, ownValue, presetOf, valueDefault } from '../slots/defaults';
import { type Binding, Shape, type Slot } from '../slots/model';
import { entriesUnder, queryOf, takeParts } from '../slots/query';
import { newSlot, partField } from '../slots/slot';
import { isBracketed, type Match, mayBeJsonObject, type Query, without } from '../sources/source';
import { variableFor, withoutFileSuffix, withoutUnderscores } from '../sources/variable-name';
import { ListShape } from './list';

/** Stands for any entry's name, in what describes a record. */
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

  layOut(slot: Slot, binding: Binding): void {
    const preset = presetOf(slot);
    const under = entriesUnder(slot);
    const names = namesInKeys(under, this.part, preset);
    if (this.fromEnv) addNamesOfVariables(names, under, this.part, queryOf(slot, binding.load));
    slot.matches = names.size === 0 ? under : under.filter(({ byVariable }) => byVariable);
    const field = partField(slot.field, this.part, !this.part.isMapping);
    takeParts(slot, [...names], binding, ([name, otherSuffixes]) => {
      const key = slot.key.entry([suffixOf(name, this.part), ...otherSuffixes]);
      return newSlot(slot, name, key, field, valueDefault(ownValue(preset, name)));
    });

    // What lies in a YAML member called `a.b` is no part of the entry `a`.
    const owners = new Map<Entry, string>();
    for (const match of under) {
      const member = memberIn(match, this.part);
      if (member?.includes('.') && !/^["[]/.test(member)) owners.set(match.entry, member);
    }
    for (const child of owners.size > 0 ? slot.children : []) {
      const isOthers = (entry: Entry): boolean => (owners.get(entry) ?? child.name) !== child.name;
      child.sources = slot.sources.map((source) => without(source, isOthers));
    }
  }

  override assemble(slot: Slot): unknown {
    const set = slot.children.filter(({ value }) => value !== undefined);
    if (set.length === 0 && mayBeLeftOut(slot)) return slot.byDefault?.value;
    return Object.freeze(Object.fromEntries(set.map(({ name, value }) => [name, value])));
  }

  override split(slot: Slot, value: object): Slot[] {
    const field = partField(slot.field, this.part, false);
    return Object.entries(value).map(([name, part]) =>
      newSlot(slot, name, slot.key.entry([suffixOf(name, this.part)]), field, valueDefault(part)),
    );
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

/** The names that the keys under a record give it, after those that its default has. */
function namesInKeys(under: readonly Match[], shape: Shape, preset: object = {}): Names {
  const names: Names = new Map(Object.keys(preset).map((name) => [name, NONE]));
  for (const match of under) {
    // So many are past the load's budget, which says so once they are counted.
    if (names.size > MOST_VALUES) break;
    const found = match.byVariable ? undefined : nameInKey(match, shape);
    if (!found) continue;
    const { name, suffix } = found;
    const others = names.get(name) ?? NONE;
    const isKnown = suffix === suffixOf(name, shape) || others.includes(suffix);
    names.set(name, isKnown ? others : [...others, suffix]);
  }
  return names;
}

/** For `fromEnv`. A variable that sets an entry which is there already makes no second one. */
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

/** In YAML, JSON or an object: the record's member that an entry lies in, whole with its dots. */
function memberIn(match: Match, shape: Shape): string | undefined {
  const { entry, path, rest = '' } = match;
  const hasIndexInName = rest.endsWith(']') && !entry.path?.at(-1)?.tree.items;
  if (!path || isFlat(shape) || isBracketed(match) || hasIndexInName) return undefined;
  if (path[1]) return path[1].name;
  // `main.host: x` is two segments, where a value of several keys cannot be that one text.
  const isField = shape.isMapping && entry.text !== '' && !entry.isCollection;
  return isField ? undefined : rest.slice(1);
}

/** Nothing can lie under a value of this shape, so all the rest of a key is its name. */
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
  // At the name itself, a class or a record is empty text or JSON.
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

/** In `EU_WEST_BIND_DN`, the name is the fewest words that leave a field of the entry. */
function nameInVariable(rest: string, shape: Shape): string | undefined {
  const words = rest.split('_').filter((word) => word !== '');
  const last = words.findIndex((_, index) => liesInValue(words.slice(index + 1), shape));
  return last === -1 ? undefined : words.slice(0, last + 1).join('_');
}

/** Whether these words are the rest of a variable that lies in a value of this shape. */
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
