import { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { schemasOf } from '../schema/schema';
import { isTextual, type RecordShape, type Shape } from '../schema/shape';
import type { Key } from '../sources/key';
import { type Match, type Query, queryFor, type Source } from '../sources/source';
import { variableFor, withoutUnderscores } from '../sources/variable-name';
import { mayBeJsonObject } from './json-text';
import type { Slot } from './slot';

/** The entries under a record's key, the lowest source's first. */
export function entriesUnder(key: Key, sources: readonly Source[]): Match[] {
  return sources.toReversed().flatMap((source) => [
    ...source.under(key, '.'),
    // `key[a.b]` names an entry, and `key[0]` is a list's item.
    ...source
      .under(key, '[')
      .filter(({ byVariable }) => !byVariable)
      .map((match) => ({ ...match, rest: `[${match.rest ?? ''}`, isBracketed: true })),
  ]);
}

/** How an entry's name is written after its record's key, so that it reads back. */
export function suffixOf(name: string, shape: Shape): string {
  const isFlat = shape.kind === 'text' && !shape.converter.isJson;
  if (!(isFlat ? /^["[]/ : shape.kind === 'list' ? /^"|\[/ : /^"|[.[]/).test(name)) {
    return `.${name}`;
  }
  return name.includes(']') ? `."${name}"` : `[${name}]`;
}

/** A record's names, each with the other ways in which the sources write it. */
export type Names = Map<string, readonly string[]>;

const NONE: readonly string[] = [];

/** The names that the entries under a record's key give it, after those that its default has. */
export function namesIn(
  under: readonly Match[],
  shape: RecordShape,
  preset: readonly string[],
  query: Query,
): Names {
  const names: Names = new Map(preset.map((name) => [name, NONE]));
  for (const match of under) {
    const [name, suffix] = (match.byVariable ? undefined : nameInKey(match, shape.entry)) ?? [];
    if (name === undefined || suffix === undefined) continue;
    const others = names.get(name) ?? NONE;
    names.set(
      name,
      suffix === suffixOf(name, shape.entry) || others.includes(suffix)
        ? others
        : [...others, suffix],
    );
  }
  if (!shape.fromEnv) return names;

  // A variable that sets an entry which is there already makes no second one.
  const spell = (name: string): string => withoutUnderscores(variableFor(name, ''));
  const known = new Set(Array.from(names.keys(), spell));
  for (const { entry, rest = '', byVariable } of under) {
    if (!byVariable || entry.text.trim() === '' || query.isTaken?.(entry.key, true)) continue;
    const words = query.mayBeInFile ? rest.replace(/_FILE$/, '') : rest;
    const name =
      /^\s*[[{]/.test(entry.text) && !isTextual(shape.entry)
        ? (nameInVariable(words, shape.entry) ?? words)
        : nameInVariable(words, shape.entry);
    if (!name || name !== name.toUpperCase() || known.has(spell(name))) continue;
    known.add(spell(name));
    names.set(name.toLowerCase(), NONE);
  }
  return names;
}

function isListItem({ isBracketed, rest = '' }: Match): boolean {
  return isBracketed === true && /^\[\d+\]/.test(rest);
}

function nameInKey(match: Match, shape: Shape): [name: string, suffix: string] | undefined {
  const { rest = '', isBracketed, entry } = match;
  const [enclosed = '', inBrackets, inQuotes] =
    /^(?:\[([^\]]*)\]|"([^]*?)")(?=$|[.[])/.exec(rest) ?? [];
  if (isBracketed && !/\D/.test(inBrackets ?? '')) return undefined;
  const tail = rest.slice(enclosed.length);

  let end = enclosed === '' ? memberIn(match, shape)?.length : undefined;
  if (shape.kind === 'text') end ??= tail.length;
  if (shape.kind === 'list') end ??= tail.search(/\[|$/);
  end ??= enclosed === '' ? tail.search(shape.kind === 'record' ? /\.|\[(?!\d+\])|$/ : /\.|$/) : 0;
  // At the name itself, a class or a record is empty text or JSON.
  const isWhole = end === tail.length && shape.kind !== 'text' && shape.kind !== 'list';
  if (isWhole && entry.text !== '' && !mayBeJsonObject(match)) return undefined;
  const more = tail.slice(0, end);
  return [(inBrackets ?? inQuotes ?? '') + more, (isBracketed ? '' : '.') + enclosed + more];
}

/**
 * In YAML, JSON or an object: the record's own member that an entry lies in, kept whole with its
 * dots.
 */
export function memberIn({ entry, rest = '' }: Match, shape: Shape): string | undefined {
  if (
    (shape.kind === 'text' && !shape.converter.isJson) ||
    (rest.endsWith(']') && !entry.parent?.tree.items)
  ) {
    return undefined;
  }
  const start = entry.key.length - rest.length;
  let { parent } = entry;
  // `main.host: x` is two segments, where a value of several keys cannot be that one text.
  const isPart =
    shape.kind !== 'text' && shape.kind !== 'list' && entry.text !== '' && !entry.isCollection;
  if (parent?.key.length === start - 1) return isPart ? undefined : rest;
  while (parent?.parent && parent.parent.key.length >= start) ({ parent } = parent);
  return parent?.parent?.key.length === start - 1 ? parent.key.slice(start) : undefined;
}

/** In `EU_WEST_BIND_DN`, the name is the fewest words that leave a field of the entry. */
function nameInVariable(rest: string, shape: Shape): string | undefined {
  const words = rest.split('_').filter((word) => word !== '');
  for (let count = 1; count <= words.length; count++) {
    if (spells(words.slice(count), shape)) return words.slice(0, count).join('_');
  }
  return undefined;
}

/** Whether these words are the rest of a variable that lies in a value of this shape. */
function spells(words: readonly string[], shape: Shape): boolean {
  if (words.length > LIMITS.depth) return false;
  if (words.length === 0) return shape.kind === 'text' || shape.kind === 'list';
  if (shape.kind === 'text') return false;
  if (shape.kind === 'record') return true;
  if (shape.kind === 'list') {
    return /^\d+$/.test(words[0] ?? '') && spells(words.slice(1), shape.item);
  }
  return schemasOf(shape)
    .flatMap(({ fields }) => fields)
    .some((field) =>
      [field.key, ...field.synonyms, ...field.aliases].some((key) => {
        const letters = withoutUnderscores(variableFor(key, ''));
        const count =
          words.findIndex((_, last) => words.slice(0, last + 1).join('') === letters) + 1;
        const rest = words.slice(count);
        return (
          count > 0 &&
          (spells(rest, field.shape) || (field.secret === true && rest.join() === 'FILE'))
        );
      }),
    );
}

/** Whether a record has this entry only because a placeholder at its key might give JSON. */
export function isMereGuess(
  { parent, shape, key, byDefault }: Slot,
  sources: readonly Source[],
): boolean {
  if (parent?.shape.kind !== 'record' || shape.kind === 'list' || byDefault) return false;
  const { fromEnv } = parent.shape;
  const bare = sources.flatMap((source) => source.find(queryFor(key), new Findings()));
  const counts = ({ byVariable }: Match): boolean => fromEnv || !byVariable;
  return (
    bare.length > 0 &&
    !bare.some((match) => counts(match) && match.entry.text === '') &&
    !entriesUnder(key, sources).some((match) => counts(match) && !isListItem(match))
  );
}
