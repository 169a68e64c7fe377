import { MOST_VALUES } from '../problems/budget';
import { LIMITS } from '../problems/limits';
import type { Shape } from '../slots/model';
import { isBracketed, type Match, mayBeJsonObject, type Query } from '../sources/source';
import { variableFor, withoutFileSuffix, withoutUnderscores } from '../sources/variable-name';
import { ListShape } from './list';

/** A record's names, each with the other ways in which the sources write it. */
type Names = Map<string, readonly string[]>;

const NONE: readonly string[] = [];
/** `[a.b]` or `"a.b"`, up to the end of a segment. */
const ENCLOSED = /^(?:\[([^\]]*)\]|"([^]*?)")(?=$|[.[])/;

/** How an entry's name is written after its record's key, so that it reads back. */
export function suffixOf(name: string, shape: Shape): string {
  let needsEnclosing = /^"|[.[]/;
  if (shape instanceof ListShape) needsEnclosing = /^"|\[/;
  if (isFlat(shape)) needsEnclosing = /^["[]/;
  if (!needsEnclosing.test(name)) return `.${name}`;
  return name.includes(']') ? `."${name}"` : `[${name}]`;
}

/** The names that the keys under a record give it, after those that its default has. */
export function namesInKeys(
  under: readonly Match[],
  shape: Shape,
  preset: readonly string[],
): Names {
  const names: Names = new Map(preset.map((name) => [name, NONE]));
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
export function addNamesOfVariables(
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
export function memberIn(match: Match, shape: Shape): string | undefined {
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
