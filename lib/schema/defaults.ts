import { isDeepStrictEqual } from 'node:util';
import { type Finding, reasonOf } from '../problems/finding';
import type { Field } from './field';
import { ownValue, type Schema } from './schema';

/** A field's default: text to convert, or the value itself, which is never `undefined`. */
export type Default =
  | { readonly text: string; readonly value?: undefined }
  | { readonly text?: undefined; readonly value: unknown };

/**
 * A new instance and the default of each field, or what kept the constructor from making one.
 *
 * @param preset The default of the field around this class, if it has one.
 */
export function instantiate(
  schema: Schema,
  preset: unknown,
): { instance: object; defaults: (Default | undefined)[] } | Finding {
  try {
    const instance = new schema.type();
    if (!Object.isExtensible(instance)) throw new Error('it must not freeze or seal the instance');
    return { instance, defaults: schema.fields.map((field) => defaultOf(field, instance, preset)) };
  } catch (thrown) {
    const message = 'its constructor, which gets no arguments and no injection, failed';
    return { code: 'definition', field: schema.type.name, message, reason: reasonOf(thrown) };
  }
}

function defaultOf(field: Field, fresh: object, preset: unknown): Default | undefined {
  const initializer = ownValue(fresh, field.name);
  const value = ownValue(preset, field.name);
  if (value !== undefined && value !== initializer) return { value };

  const useOption =
    field.default !== undefined && !isSubclassInitializer(field, fresh, initializer);
  const own = useOption ? field.default : initializer;
  if (own === undefined) return undefined;
  return typeof own === 'string' ? { text: own } : { value: own };
}

/** `default` beats an initializer, unless a subclass added the initializer to replace it. */
function isSubclassInitializer(
  { owner, name }: Field,
  fresh: object,
  initializer: unknown,
): boolean {
  if (initializer === undefined || fresh.constructor === owner) return false;
  return !isDeepStrictEqual(initializer, ownValue(new owner(), name));
}
