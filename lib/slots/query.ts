import { KEYS_PER_VALUE } from '../problems/budget';
import { outrankedName } from '../sources/environment';
import { Key } from '../sources/key';
import type { Match, Query } from '../sources/source';
import { variablesFor } from '../sources/variable-name';
import type { Binding, Load, Schema, Slot } from './model';
import { about, keysOf } from './slot';

/** What a slot asks of the sources. */
export function queryOf(slot: Slot, load: Load): Query {
  const { key, shape, secret } = slot;
  const { converter, keepsEmpty } = shape;
  return {
    key,
    variables: slot.field.variables,
    mayBeInFile: secret === true,
    isTaken: (variable, byAnyClass) =>
      isTakenAround(slot, variable, load) || (byAnyClass === true && isListed(variable, load)),
    numeric: converter?.numeric === true,
    isJson: converter && converter.isJson === true,
    keepsEmpty,
  };
}

/** The entries at a slot's key, the highest first. */
export function findMatches(slot: Slot, { load, findings }: Binding): Match[] {
  const query = queryOf(slot, load);
  // Each slot keeps its result, and an array from `flatMap` has room for 16 more.
  return slot.sources.reduce<Match[]>((all, source) => {
    const found = source.find(query, findings);
    return all.length === 0 ? found : all.concat(found);
  }, []);
}

/** Has a slot read from one text, which is the first of these or else its default. */
export function takeText(slot: Slot, matches: readonly Match[], binding: Binding): void {
  slot.form = 'text';
  slot.matches = matches;
  markTaken(slot, matches, binding);
  const outranked = outrankedName(matches, slot.field.variables);
  if (outranked) binding.findings.warn({ ...about(slot), ...outranked });
}

export function markTaken(slot: Slot, matches: readonly Match[], binding: Binding): void {
  const { load, findings } = binding;
  for (const { entry, renameTo } of matches) {
    load.read.add(entry);
    entry.covers?.forEach((part) => load.read.add(part));
    if (renameTo === undefined) continue;
    const message = `${entry.key} is an earlier name: rename it to ${renameTo}`;
    findings.warn({ code: 'deprecated', message, ...about(slot, entry) });
  }
}

/** Gives a slot a child for each of some things. */
export function takeParts<T>(
  slot: Slot,
  parts: readonly T[],
  { load }: Binding,
  childOf: (part: T, index: number) => Slot,
): void {
  load.budget.spend('keys', parts.length * KEYS_PER_VALUE, undefined, slot.key.text);
  slot.form = 'parts';
  slot.children = parts.map(childOf);
}

/** The entries under a slot's key, the lowest source's first. */
export function entriesUnder({ key, sources }: Pick<Slot, 'key' | 'sources'>): Match[] {
  return sources.toReversed().flatMap((source) => source.under(key));
}

/** The variables of some classes' fields, and of those nested in them. They need no slots yet. */
export function variablesIn(
  schemas: readonly Schema[],
  at: Key,
  prefix: string | undefined,
  around: readonly Schema[] = [],
): string[] {
  return schemas
    .filter((schema) => !around.includes(schema))
    .flatMap((schema) => {
      const keys = keysOf(schema.fields, at.with([]));
      return schema.fields.flatMap(({ shape, variables }, index) => {
        const key = keys[index] ?? at;
        return [
          ...key.spellings.flatMap(({ text }) => variablesFor(text, variables, prefix)),
          ...variablesIn(shape.schemas, key, prefix, [...around, schema]),
        ];
      });
    });
}

/** Whether a field of a nested class, or of one nested in it, names its own variable. */
export function namesVariables({ shape }: Slot): boolean {
  return variablesIn(shape.schemas, Key.of(''), undefined).length > 0;
}

/** The exact variables of a slot's children, or of a load's classes. */
const taken = new WeakMap<Slot | Load['listed'], Set<string>>();

function isTakenAround({ parent }: Slot, variable: string, load: Load): boolean {
  if (!parent) return false;
  const { envPrefix } = load;
  const names =
    taken.get(parent) ??
    new Set(
      parent.schema
        ? variablesIn([parent.schema], parent.key, envPrefix)
        : parent.children.flatMap(({ key }) => variablesFor(key.text, [], envPrefix)),
    );
  taken.set(parent, names);
  return names.has(variable) || isTakenAround(parent, variable, load);
}

function isListed(variable: string, { listed, roots, envPrefix }: Load): boolean {
  const variablesOfRoot = ({ shape, key, field }: Slot): string[] =>
    listed.has(field.owner) ? variablesIn(shape.schemas, key, envPrefix) : [];
  const names = taken.get(listed) ?? new Set([...roots.values()].flatMap(variablesOfRoot));
  taken.set(listed, names);
  return names.has(variable);
}
