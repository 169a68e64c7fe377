import { isDeepStrictEqual } from 'node:util';
import type { Default, Field, Slot } from './model';

/** An object's own property, never one that all objects have, such as `constructor`. */
export function ownValue(object: unknown, name: string): unknown {
  const has = typeof object === 'object' && object !== null && Object.hasOwn(object, name);
  return has ? (object as Record<string, unknown>)[name] : undefined;
}

/** A string is text to convert, and anything else the value itself. */
export function asDefault(own: unknown): Default | undefined {
  return typeof own === 'string' ? { text: own } : valueDefault(own);
}

/** A default that is the value itself, even if that is a string. */
export function valueDefault(value: unknown): Default | undefined {
  return value === undefined ? undefined : { value };
}

/** The default of a value of several keys, which gives each part its own. */
export function presetOf({ byDefault }: Slot): object | undefined {
  return typeof byDefault?.value === 'object' ? (byDefault.value ?? undefined) : undefined;
}

/** For a nested class or a record: optional with no default, or with a default of `null`. */
export function mayBeLeftOut({ byDefault, field }: Slot): boolean {
  return byDefault?.value === undefined ? field.optional : byDefault.value === null;
}

/**
 * @param fresh A new instance, which has the initializers.
 * @param preset The default of the field around this class, if it has one.
 */
export function defaultOf(field: Field, fresh: object, preset: unknown): Default | undefined {
  const initializer = ownValue(fresh, field.name);
  const value = ownValue(preset, field.name);
  if (value !== undefined && value !== initializer) return { value };

  const hasOption = field.default !== undefined || field.defaultFrom !== undefined;
  const useOption = hasOption && !isSubclassInitializer(field, fresh, initializer);
  if (useOption && field.defaultFrom) return { isDerived: true };
  const own = useOption ? field.default : initializer;
  return own === '' && takesEmptyString(field, !useOption) ? { value: '' } : asDefault(own);
}

/** To a type such as `t.url`, empty text means "not set". But `callback: string = ''` means `''`. */
function takesEmptyString({ shape, optional, isString }: Field, isInitializer: boolean): boolean {
  const gives = optional ? undefined : shape.converter?.gives;
  return gives === 'strings' || (gives === 'anything' && (isString === true || isInitializer));
}

/** `default` beats an initializer, unless a subclass added the initializer to replace it. */
function isSubclassInitializer(field: Field, fresh: object, initializer: unknown): boolean {
  const { owner, name } = field;
  if (initializer === undefined || fresh.constructor === owner) return false;
  return !isDeepStrictEqual(initializer, ownValue(new owner(), name));
}

/** The defaults of these slots that a reload keeps: all but what is derived from other values. */
export function defaultsIn(slots: readonly Slot[]): Map<Field, Map<string, Default>> {
  const byField = new Map<Field, Map<string, Default>>();
  for (const { parent, field, key, byDefault } of slots) {
    if (!parent?.schema || !byDefault || field.defaultFrom || parent.byDefault?.parts) continue;
    const byKey = byField.get(field) ?? new Map<string, Default>();
    byField.set(field, byKey.set(key.text, { text: byDefault.text, value: byDefault.value }));
  }
  return byField;
}
