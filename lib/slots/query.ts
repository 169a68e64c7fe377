import { keysOf, type Schema, schemaOf, schemasOf } from '../schema/schema';
import { keepsEmpty } from '../schema/shape';
import { Key } from '../sources/key';
import type { Query } from '../sources/source';
import { variablesFor } from '../sources/variable-name';
import type { Load } from './load';
import type { Slot } from './slot';

/** What a slot asks of the sources. */
export function queryOf(slot: Slot, load: Load): Query {
  const { key, shape, secret } = slot;
  return {
    key,
    variables: slot.field.variables,
    mayBeInFile: secret === true,
    isTaken: (variable, byAnyClass) =>
      isTakenAround(slot, variable, load.layers.envPrefix) ||
      (byAnyClass === true && listedVariables(load).has(variable)),
    numeric: shape.kind === 'text' && shape.converter.numeric === true,
    isJson: shape.kind === 'text' ? shape.converter.isJson === true : undefined,
    keepsEmpty: keepsEmpty(shape),
  };
}

const taken = new WeakMap<object, Set<string>>();

function listedVariables({ listed, layers }: Load): Set<string> {
  const schemas = taken.has(listed) ? [] : Array.from(listed, schemaOf);
  const names =
    taken.get(listed) ??
    new Set(
      schemas.flatMap((schema) => variablesIn(schema, Key.of(schema.prefix), layers.envPrefix)),
    );
  taken.set(listed, names);
  return names;
}

/** Whether a variable is, by its exact name, that of a field in the classes around a slot. */
function isTakenAround({ parent }: Slot, variable: string, prefix: string | undefined): boolean {
  if (!parent) return false;
  let names = taken.get(parent);
  if (!names) {
    names = new Set(
      parent.schema
        ? variablesIn(parent.schema, parent.key, prefix)
        : parent.children.flatMap(({ key }) => variablesFor(key.text, [], prefix)),
    );
    taken.set(parent, names);
  }
  return names.has(variable) || isTakenAround(parent, variable, prefix);
}

/**
 * The variables of a class's fields, and of the classes nested in it. They need not be laid out
 * yet.
 */
export function variablesIn(
  schema: Schema,
  at: Key,
  prefix: string | undefined,
  around: readonly Schema[] = [],
): string[] {
  if (around.includes(schema)) return [];
  const keys = keysOf(schema.fields, at.with([]));
  return schema.fields.flatMap(({ shape, variables }, index) => {
    const key = keys[index] ?? at;
    return [
      ...[key, ...key.others].flatMap(({ text }) => variablesFor(text, variables, prefix)),
      ...schemasOf(shape).flatMap((inner) => variablesIn(inner, key, prefix, [...around, schema])),
    ];
  });
}
