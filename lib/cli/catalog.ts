import { json } from '../converters/json';
import type { LoadOptions } from '../loader/options';
import { errorOf } from '../problems/props-error';
import type { Field } from '../schema/field';
import { partField } from '../schema/implied-fields';
import { isObject } from '../schema/option-rules';
import { type Schema, schemaFor, schemaOf, schemasOf, tagFieldOf } from '../schema/schema';
import { isTextual, type Shape } from '../schema/shape';
import { asDefault, instantiate, mayBeLeftOut } from '../slots/defaults';
import { hasSecretField, isSecret, secretOf } from '../slots/secrets';
import type { Reading } from '../slots/slot';
import { joinKey } from '../sources/key';
import { variablesFor } from '../sources/variable-name';
import { type Application, classesOf } from './application';
import { type DefaultText, defaultTextOf } from './default-text';

/** One key that the classes declare. Nothing has been read to make it. */
export interface Listing {
  readonly key: string;
  readonly type: string;
  readonly description: string | undefined;
  readonly variables: readonly string[];
  readonly secret: boolean;
  readonly optional: boolean;
  readonly default: DefaultText | undefined;
  /** What its need or its default depends on, in words. */
  readonly note: string | undefined;
  /** Setting it would bring an item, an entry or an optional class into being. */
  readonly conditional: boolean;
  /** Those of the root that it belongs to. */
  readonly options: LoadOptions;
}

/** A class's name and its keys. */
export type Chapter = readonly [title: string, listings: readonly Listing[]];

interface Position {
  readonly key: string;
  readonly secret: boolean | undefined;
  readonly conditional: boolean;
  readonly around: readonly Schema[];
  /** Inside a variant, the choice that this key belongs to. */
  readonly when?: string;
  readonly options: LoadOptions;
}

const ANY_NAME = '<name>';

export function catalogOf(application: Application): Chapter[] {
  return classesOf(application).map(({ type, options }) => {
    const at = {
      key: schemaOf(type).prefix,
      secret: undefined,
      conditional: false,
      around: [],
      options,
    };
    return [type.name, listClass(schemaOf(type), undefined, at)];
  });
}

function listClass(schema: Schema, preset: unknown, at: Position, skipped = 0): Listing[] {
  const made = instantiate(schema, preset);
  if ('code' in made) throw errorOf([made]);
  return schema.fields.flatMap((field, index) => {
    if (index < skipped) return [];
    const key = joinKey(at.key, field.key);
    const here = { ...at, key, secret: secretOf(field, at.secret), around: [...at.around, schema] };
    const listings = listShape(field.shape, field, made.defaults[index], here);
    if (isTextual(field.shape) || (field.variables.length === 0 && !made.defaults[index]?.text)) {
      return listings;
    }
    // It can be given whole, as one text.
    const whole = listShape(
      field.textShape ?? { kind: 'text', converter: json },
      { ...field, optional: true },
      made.defaults[index]?.text ? made.defaults[index] : undefined,
      hasSecretField(field.shape) ? { ...here, secret: true } : here,
    );
    return [...whole, ...listings];
  });
}

/** A nested class's keys. For a variant, its tag and then the keys of each choice. */
function listClasses(schemas: readonly Schema[], preset: unknown, at: Position): Listing[] {
  const field = tagFieldOf(schemas);
  if (!field) return schemas.flatMap((schema) => listClass(schema, preset, at));

  const presetFor = isObject(preset) ? schemaFor(preset, schemas) : undefined;
  const key = joinKey(at.key, field.key);
  return [
    ...listShape(field.shape, field, asDefault(presetFor?.tag ?? field.default), { ...at, key }),
    ...schemas.flatMap((schema) =>
      listClass(
        schema,
        schema === presetFor ? preset : undefined,
        { ...at, conditional: true, when: `${key}=${schema.tag ?? ''}` },
        1,
      ),
    ),
  ];
}

function listShape(
  shape: Shape,
  field: Field,
  byDefault: Reading | undefined,
  at: Position,
): Listing[] {
  const schemas = schemasOf(shape);
  const isRecursive = schemas.some((schema) => at.around.includes(schema));
  if (schemas.length > 0 && !isRecursive) {
    const conditional =
      at.conditional || mayBeLeftOut({ byDefault, field }) || byDefault?.isDerived === true;
    return listClasses(schemas, byDefault?.value, { ...at, conditional });
  }
  if (shape.kind === 'list' && !isTextual(shape)) {
    return listShape(shape.item, partField(field, shape.item, false), undefined, {
      ...at,
      key: `${at.key}[0]`,
      conditional: true,
    });
  }
  if (shape.kind === 'record' && !isTextual(shape.entry)) {
    return listShape(shape.entry, partField(field, shape.entry, false), undefined, {
      ...at,
      key: `${at.key}.${ANY_NAME}`,
      conditional: true,
    });
  }

  const { conditional, options } = at;
  const key = shape.kind === 'record' ? `${at.key}.${ANY_NAME}` : at.key;
  const secret = isSecret(field, key, at.secret);
  const hasVariable = !key.includes(ANY_NAME) && !isRecursive;
  return [
    {
      key,
      type: nameOf(shape.kind === 'record' ? shape.entry : shape),
      description: field.description,
      variables: hasVariable ? variablesFor(key, field.variables, options.envPrefix) : [],
      secret,
      optional:
        field.optional || shape.kind === 'record' || isRecursive || byDefault?.isDerived === true,
      default:
        byDefault && !byDefault.isDerived
          ? defaultTextOf(byDefault, { shape, field, key: at.key, secret })
          : undefined,
      note:
        [
          byDefault?.isDerived && 'default from other keys',
          field.requiredIf && 'required for some values of other keys',
          at.when && `only with ${at.when}`,
        ]
          .filter(Boolean)
          .join('; ') || undefined,
      conditional,
      options,
    },
  ];
}

function nameOf(shape: Shape): string {
  switch (shape.kind) {
    case 'text':
      return shape.converter.name;
    case 'list':
      return `list of ${nameOf(shape.item)}${shape.separator === ',' ? '' : `, separated by "${shape.separator}"`}`;
    case 'record':
      return `record of ${nameOf(shape.entry)}`;
    case 'class':
      return Object.values(shape.classes)
        .map(({ name }) => name)
        .join(' or ');
  }
}
