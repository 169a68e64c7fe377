import type {} from 'reflect-metadata';
import { oneOf } from '../converters/one-of';
import type { Field } from './field';
import { classShape, type Shape, type Tag } from './shape';
import type { ConfigClass } from './types';

// The fields that no `@Prop` declares. With them, every slot has one.

/** What a class stands in when no other holds it: a field with the class's prefix as its key. */
export function rootField(type: ConfigClass, prefix: string): Field {
  return {
    name: '',
    label: type.name,
    key: prefix,
    synonyms: [],
    aliases: [],
    variables: [],
    shape: classShape(type),
    transforms: [],
    optional: false,
    owner: type,
  };
}

/**
 * A field as its items or entries have it. Its variables and its `@Transform` are for the whole.
 */
export function partField(field: Field, shape: Shape, optional: boolean): Field {
  return {
    ...field,
    shape,
    optional,
    variables: [],
    transforms: [],
    textShape: undefined,
    defaultFrom: undefined,
    requiredIf: undefined,
  };
}

/**
 * The field that holds a variant's tag. If the class declares one of that name, its options fill
 * in.
 */
export function tagField(
  { key, env, default: byDefault }: Tag,
  classes: Readonly<Record<string, ConfigClass>>,
  type: ConfigClass,
  declared: Field | undefined,
): Field {
  const names = Object.keys(classes);
  return {
    ...rootField(type, key),
    name: key,
    label: `${Object.values(classes)
      .map(({ name }) => name)
      .join('|')}.${key}`,
    variables: env === undefined ? (declared?.variables ?? []) : [env].flat(),
    shape: { kind: 'text', converter: oneOf(names) },
    default: byDefault,
    description: `Chooses the kind: ${names.join(' or ')}`,
  };
}
