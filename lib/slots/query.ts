import { Key } from '../sources/key';
import type { Match, Query, Source } from '../sources/source';
import { variablesFor } from '../sources/variable-name';
import type { Context, Load, Schema, Slot } from './model';
import { keysOf } from './slot';

/** What a slot asks of the sources. */
export function queryOf(slot: Slot, load: Load): Query {
  const { key, shape, secretOption } = slot;
  const { converter, keepsEmpty } = shape;
  return {
    key,
    variables: slot.field.variables,
    mayBeInFile: secretOption === true,
    isTaken: (variable, byAnyClass) =>
      isTakenAround(slot, variable, load) ||
      (byAnyClass === true && isVariableOfListedClass(variable, load)),
    numeric: converter?.numeric === true,
    isJson: converter && converter.isJson === true,
    keepsEmpty,
  };
}

/** The entries at a slot's key, the highest first. */
export function findMatches(slot: Slot, sources: readonly Source[], context: Context): Match[] {
  const query = queryOf(slot, context.load);
  // Each slot keeps this array, and an array from `flatMap` would have room for 16 more items.
  return sources.reduce<Match[]>((all, source) => {
    const found = source.find(query, context.findings);
    return all.length === 0 ? found : all.concat(found);
  }, []);
}

/** The entries under a key, the lowest source's first. */
export function entriesUnder(key: Key, sources: readonly Source[]): Match[] {
  return sources.toReversed().flatMap((source) => source.under(key));
}

/**
 * The variables of some classes' fields, and of their nested classes. No slots are needed for this.
 */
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

/** Whether a nested class has a field with `env`, at any depth. */
export function namesVariables({ shape }: Slot): boolean {
  return variablesIn(shape.schemas, Key.of(''), undefined).length > 0;
}

/** Whether a variable is the exact name of a slot beside this slot, or beside a slot around it. */
function isTakenAround(slot: Slot, variable: string, load: Load): boolean {
  const { parent, declaredIn } = slot;
  if (!parent) return false;
  return (
    variablesOfChildren(parent, declaredIn, load).has(variable) ||
    isTakenAround(parent, variable, load)
  );
}

/** A variant's slot has other children for each of its classes. */
const childVariables = new WeakMap<Slot, Map<Schema | undefined, Set<string>>>();

function variablesOfChildren(parent: Slot, schema: Schema | undefined, load: Load): Set<string> {
  const bySchema = childVariables.get(parent) ?? new Map<Schema | undefined, Set<string>>();
  const known = bySchema.get(schema);
  if (known) return known;
  const { envPrefix } = load;
  const names = new Set(
    schema
      ? variablesIn([schema], parent.key, envPrefix)
      : parent.layout.children.flatMap(({ key }) => variablesFor(key.text, [], envPrefix)),
  );
  childVariables.set(parent, bySchema.set(schema, names));
  return names;
}

const listedVariables = new WeakMap<Load['listed'], Set<string>>();

/** Whether a variable is the exact name of a field of some class in the `classes` option. */
function isVariableOfListedClass(variable: string, { listed, roots, envPrefix }: Load): boolean {
  const variablesOfRoot = ({ shape, key, field }: Slot): string[] =>
    listed.has(field.owner) ? variablesIn(shape.schemas, key, envPrefix) : [];
  const names =
    listedVariables.get(listed) ?? new Set([...roots.values()].flatMap(variablesOfRoot));
  listedVariables.set(listed, names);
  return names.has(variable);
}
