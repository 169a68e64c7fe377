import { hasPlaceholder } from '../formats/entry';
import type { Warning } from '../problems/finding';
import { ownValue } from '../slots/defaults';
import { provenanceOf } from '../slots/instance';
import type { Load, Slot } from '../slots/model';
import { joinKey, Key } from '../sources/key';
import { entriesAt } from '../sources/source';
import { constraintsOf, isConditional } from '../validation/constraints';

/** A property of a config class that has no `@Prop`, and so is never set. */
interface UndeclaredProperty {
  readonly name: string;
  readonly label: string;
  readonly isDecorated: boolean;
  readonly isValidated: boolean;
}

/** The properties without `@Prop` of a class that was built. */
export function undeclaredProperties({ layout }: Slot): UndeclaredProperty[] {
  const { instance, schema, children } = layout;
  if (!instance || schema?.mistakes.length !== 0) return [];
  const validated = constraintsOf(schema.type).map(({ propertyName }) => propertyName);
  const own = Object.keys(instance);
  if ((validated.length === 0 && own.length === children.length) || !provenanceOf(instance)) {
    return [];
  }

  const prototype = schema.type.prototype as object;
  const names = new Set([...validated, ...own]);
  for (const { name } of children) names.delete(name);
  return [...names]
    .filter((name) => !(name in prototype))
    .map((name) => ({
      name,
      label: `${schema.type.name}.${name}`,
      isDecorated: validated.includes(name) || Reflect.hasMetadata('design:type', prototype, name),
      isValidated: validated.includes(name),
    }));
}

/** Warnings for the properties that have other decorators, but no `@Prop`. */
export function propertiesWithoutProp(owner: Slot, load: Load): Warning[] {
  return undeclaredProperties(owner).flatMap(({ name, label, isDecorated, isValidated }) => {
    if (!isDecorated) return [];
    const key = joinKey(owner.key.text, name);
    const [match] = entriesAt(Key.of(key), load.sources);
    const isValidatedAndUnset = isValidated && ownValue(owner.layout.instance, name) === undefined;
    if (!match && !isValidatedAndUnset) return [];
    return {
      code: match ? 'unknown-key' : 'definition',
      rule: 'declaration',
      key: match && key,
      field: label,
      origin: match?.entry,
      message: 'is never read: the property has other decorators, but no @Prop',
      hints: ['add @Prop() to it'],
    };
  });
}

/** `env: process.env.PORT` gives the option a value, such as `3000`, where a name is due. */
export function valueAsVariableName({ field }: Slot): Warning[] {
  const looksLikeValue = (name: string): boolean => /^\d+$|[\s/@=]/.test(name);
  if (!field.variables.some(looksLikeValue)) return [];
  const message = 'its env option is not the name of a variable';
  const hints = ["write the name itself, as in env: 'PORT', and not env: process.env.PORT"];
  return [{ code: 'definition', rule: 'declaration', field: field.label, message, hints }];
}

const EMPTY_DEFAULT = `its default '' means "not set" for this type: give another default, or add optional: true`;
const DEFAULT_IN_SCHEMA =
  "its schema is not run for an unset field: move the schema's default to @Prop({ default })";
const PLACEHOLDER_AS_KEY =
  "@Prop takes a key, and no placeholder: for ${server.port:8080}, write @Prop({ key: 'server.port', default: '8080' })";
const IS_OPTIONAL =
  '@IsOptional and @ValidateIf do not make a field optional: add optional: true to its @Prop';

/** For a missing field, the signs in its declaration that it was not meant to be required. */
export function hintsOnDeclaration({ shape, field, selection, declaredIn, name }: Slot): string[] {
  const hints: string[] = [];
  if (hasPlaceholder(field.key)) hints.push(PLACEHOLDER_AS_KEY);
  if (field.optional) return hints;
  if (selection.byDefault?.text === '') hints.push(EMPTY_DEFAULT);
  if (shape.converter?.hasOwnDefault?.()) hints.push(DEFAULT_IN_SCHEMA);
  const conditions = declaredIn ? constraintsOf(declaredIn.type).filter(isConditional) : [];
  if (conditions.some(({ propertyName }) => propertyName === name)) hints.push(IS_OPTIONAL);
  return hints;
}
