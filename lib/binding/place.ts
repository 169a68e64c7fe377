import type { Default } from '../schema/defaults';
import type { Field } from '../schema/field';
import type { Key } from '../sources/key';
import type { Scope } from './scope';

/** Where a value goes, and the rules that hold there. */
export interface Place {
  readonly key: Key;
  /** The field that this is, or is an item or entry of. */
  readonly field: Field;
  readonly variables: readonly string[];
  readonly optional: boolean;
  readonly byDefault: Default | undefined;
  /** The field's `secret`, or else that of the field around it. */
  readonly secret: boolean | undefined;
  /** `NAME_FILE` may stand in for the variable `NAME`. */
  readonly mayBeInFile: boolean;
  readonly scope: Scope;
}

/** The part of a finding that says which field it is about. */
export function about({ key, field }: Place): { key: string; field: string } {
  return { key: key.text, field: field.label };
}

/** The place of an item or an entry, with its share of the default. */
export function partOf(place: Place, key: Key, value: unknown, optional: boolean): Place {
  return {
    ...place,
    key,
    variables: [],
    optional,
    byDefault: value === undefined ? undefined : { value },
  };
}

/** The default of a value of several keys, which gives each part its own. */
export function presetOf({ byDefault }: Place): object | undefined {
  return typeof byDefault?.value === 'object' ? (byDefault.value ?? undefined) : undefined;
}

/** For a nested class or a record: optional with no default, or with a default of `null`. */
export function mayBeLeftOut({
  byDefault,
  optional,
}: Pick<Place, 'byDefault' | 'optional'>): boolean {
  return byDefault?.value === undefined ? optional : byDefault.value === null;
}
