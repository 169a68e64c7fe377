import { isDeepStrictEqual } from 'node:util';
import { type Finding, reasonOf } from '../problems/finding';
import type { Field } from '../schema/field';
import { ownValue, type Schema } from '../schema/schema';
import { DEFAULT_ORIGIN, type Reading, type Slot } from './slot';

/**
 * A new instance and the default of each field, or what kept the constructor from making one.
 *
 * @param preset The default of the field around this class, if it has one.
 */
export function instantiate(
  schema: Schema,
  preset: unknown,
): { instance: object; defaults: (Reading | undefined)[] } | Finding {
  try {
    const instance = new schema.type();
    if (!Object.isExtensible(instance)) throw new Error('it must not freeze or seal the instance');
    return { instance, defaults: schema.fields.map((field) => defaultOf(field, instance, preset)) };
  } catch (thrown) {
    const message = 'its constructor, which gets no arguments and no injection, failed';
    return { code: 'definition', field: schema.type.name, message, reason: reasonOf(thrown) };
  }
}

/** A default that is the value itself, even if that is a string. */
export function valueDefault(value: unknown): Reading | undefined {
  return value === undefined ? undefined : { value, origin: DEFAULT_ORIGIN };
}

/** The default of a value of several keys, which gives each part its own. */
export function presetOf({ byDefault }: Slot): object | undefined {
  return typeof byDefault?.value === 'object' ? (byDefault.value ?? undefined) : undefined;
}

/** For a nested class or a record: optional with no default, or with a default of `null`. */
export function mayBeLeftOut({ byDefault, field }: Pick<Slot, 'byDefault' | 'field'>): boolean {
  return byDefault?.value === undefined ? field.optional : byDefault.value === null;
}

function defaultOf(field: Field, fresh: object, preset: unknown): Reading | undefined {
  const initializer = ownValue(fresh, field.name);
  const value = ownValue(preset, field.name);
  if (value !== undefined && value !== initializer) return valueDefault(value);

  const hasOption = field.default !== undefined || field.defaultFrom !== undefined;
  const useOption = hasOption && !isSubclassInitializer(field, fresh, initializer);
  if (useOption && field.defaultFrom) return { isDerived: true, origin: DEFAULT_ORIGIN };
  const own = useOption ? field.default : initializer;
  return own === '' && takesEmptyString(field, !useOption) ? valueDefault('') : asDefault(own);
}

/** To a type such as `t.url`, empty text means "not set". But `callback: string = ''` means `''`. */
function takesEmptyString({ shape, optional, isString }: Field, isInitializer: boolean): boolean {
  const gives = shape.kind === 'text' && !optional ? shape.converter.gives : undefined;
  return gives === 'strings' || (gives === 'anything' && (isString === true || isInitializer));
}

/** A string is text to convert, and anything else the value itself. */
export function asDefault(own: unknown): Reading | undefined {
  return typeof own === 'string' ? { text: own, origin: DEFAULT_ORIGIN } : valueDefault(own);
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
