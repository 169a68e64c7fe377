import { isDeepStrictEqual } from 'node:util';
import type { ConfigClass, Default, Field, Initializers, Slot, Supply } from './model';
import { supplyOf } from './slot';

/** An object's own property. Inherited properties, such as `constructor`, give `undefined`. */
export function ownValue(object: unknown, name: string): unknown {
  const has = typeof object === 'object' && object !== null && Object.hasOwn(object, name);
  return has ? (object as Record<string, unknown>)[name] : undefined;
}

/**
 * Makes a default of an option. A string is text to convert, and anything else is the value itself.
 */
export function asDefault(own: unknown): Default | undefined {
  return typeof own === 'string' ? { text: own } : valueDefault(own);
}

/** A default that is the value itself, even if that is a string. */
export function valueDefault(value: unknown): Default | undefined {
  return value === undefined ? undefined : { value };
}

/** The default of a class, a list or a record. Each part takes its own default from this value. */
export function presetOf({ byDefault }: Supply): object | undefined {
  return typeof byDefault?.value === 'object' ? (byDefault.value ?? undefined) : undefined;
}

/** The supply of a field, an item or an entry: the sources of the whole, and its own default. */
export function supplyOfPart(whole: Supply, own: Default | undefined): Supply {
  // A part of a derived default was made of the same texts as the whole default.
  const madeOf = whole.byDefault?.madeOf;
  return { sources: whole.sources, byDefault: own && madeOf ? { ...own, madeOf } : own };
}

/** Whether a nested class or a record is optional with no default, or has the default `null`. */
export function mayBeLeftOut(slot: Slot, { byDefault }: Supply = supplyOf(slot)): boolean {
  return byDefault?.value === undefined ? slot.field.optional : byDefault.value === null;
}

/**
 * A field's default, from the first of these that has a value: the preset, the `default` or
 * `defaultFrom` option, and the initializer.
 *
 * @param type The class that is being built, which may inherit the field.
 * @param preset The default of the field that holds that class, if there is such a default.
 */
export function defaultOf(
  field: Field,
  type: ConfigClass,
  initializer: unknown,
  preset: unknown,
): Default | undefined {
  const value = ownValue(preset, field.name);
  if (value !== undefined && value !== initializer) return { value };

  const hasOption = field.default !== undefined || field.defaultFrom !== undefined;
  const useOption = hasOption && !isSubclassInitializer(field, type, initializer);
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
function isSubclassInitializer(field: Field, type: ConfigClass, initializer: unknown): boolean {
  const { owner, name } = field;
  if (initializer === undefined || type === owner) return false;
  return !isDeepStrictEqual(initializer, ownValue(new owner(), name));
}

/** The initializers that the classes among these slots were built with. */
export function initializersIn(slots: readonly Slot[]): Initializers {
  const byField = new Map<Field, Map<string, unknown>>();
  for (const { layout } of slots) {
    layout.initializers?.forEach((initializer, index) => {
      const child = layout.children[index];
      if (!child || initializer === undefined) return;
      const byKey = byField.get(child.field) ?? new Map<string, unknown>();
      byField.set(child.field, byKey.set(child.key.text, initializer));
    });
  }
  return byField;
}
