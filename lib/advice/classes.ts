import type { Finding } from '../problems/finding';
import { ownValue } from '../slots/defaults';
import { provenanceOf } from '../slots/instance';
import type { Load, Slot } from '../slots/model';
import { joinKey, Key } from '../sources/key';
import { entriesAt } from '../sources/source';
import { constraintsOf, isConditional } from '../validation/constraints';

/** Warnings for the properties that have other decorators but no `@Prop`, and so are never set. */
export function propertiesWithoutProp(owner: Slot, load: Load): Finding[] {
  const { instance, schema, children } = owner.layout;
  if (!instance || !provenanceOf(instance) || schema?.mistakes.length !== 0) return [];
  const validated = constraintsOf(schema.type).map(({ propertyName }) => propertyName);
  const own = Object.keys(instance);
  if (validated.length === 0 && own.length === children.length) return [];

  const prototype = schema.type.prototype as object;
  const decorated = own.filter((name) => Reflect.hasMetadata('design:type', prototype, name));
  const names = new Set([...validated, ...decorated]);
  for (const { name } of children) names.delete(name);
  return [...names].flatMap((name) => {
    if (name in prototype) return [];
    const key = joinKey(owner.key.text, name);
    const [match] = entriesAt(Key.of(key), load.sources);
    const isValidatedAndUnset = validated.includes(name) && ownValue(instance, name) === undefined;
    if (!match && !isValidatedAndUnset) return [];
    return {
      code: match ? 'unknown-key' : 'definition',
      key: match && key,
      field: `${schema.type.name}.${name}`,
      origin: match?.entry,
      message: 'is never read: the property has other decorators, but no @Prop',
      hints: ['add @Prop() to it'],
    };
  });
}

const EMPTY_DEFAULT = `its default '' means "not set" for this type: give another, or add optional: true`;
const DEFAULT_IN_SCHEMA =
  "its schema is not run for an unset field: move the schema's default to @Prop({ default })";
const IS_OPTIONAL =
  '@IsOptional and @ValidateIf do not make a field optional: add optional: true to its @Prop';

/** For a missing field, the signs in its declaration that it was not meant to be required. */
export function hintsOnDeclaration({ shape, field, selection, declaredIn, name }: Slot): string[] {
  const hints: string[] = [];
  if (field.optional) return hints;
  if (selection.byDefault?.text === '') hints.push(EMPTY_DEFAULT);
  if (shape.converter?.hasOwnDefault?.()) hints.push(DEFAULT_IN_SCHEMA);
  const conditions = declaredIn ? constraintsOf(declaredIn.type).filter(isConditional) : [];
  if (conditions.some(({ propertyName }) => propertyName === name)) hints.push(IS_OPTIONAL);
  return hints;
}
