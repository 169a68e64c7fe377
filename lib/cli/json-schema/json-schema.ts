import { oneOf } from '../../converters/one-of';
import { errorOf } from '../../problems/props-error';
import type { Field } from '../../schema/field';
import { type Schema, schemaOf, schemasOf } from '../../schema/schema';
import { isTextual, type Shape } from '../../schema/shape';
import { instantiate } from '../../slots/defaults';
import { isSecret, secretOf } from '../../slots/secrets';
import type { Reading } from '../../slots/slot';
import { joinKey, loosen } from '../../sources/key';
import { type Application, classesOf } from '../application';
import { defaultTextOf } from '../default-text';
import { ANY_SCALAR, type JsonSchema, loosely, textLike, valueSchema } from './values';

/** A key of a document: the fields that read it, and the keys under it. */
interface Property {
  readonly own: JsonSchema[];
  readonly children: Map<string, Property>;
}

interface Surroundings {
  readonly key: string;
  readonly secret: boolean | undefined;
  readonly placeholders: boolean;
  readonly around: readonly Schema[];
}

/**
 * A JSON Schema of the YAML or JSON files that some classes read. It requires nothing, and allows
 * other keys.
 */
export function jsonSchema(application: Application): JsonSchema {
  const root: Property = { own: [], children: new Map() };
  for (const { type, options } of classesOf(application)) {
    const schema = schemaOf(type);
    const at = {
      key: schema.prefix,
      secret: undefined,
      placeholders: options.placeholders !== false,
      around: [],
    };
    addFields(schema.prefix === '' ? root : propertyAt(root, schema.prefix), schema, undefined, at);
  }
  return { $schema: 'http://json-schema.org/draft-07/schema#', ...objectOf(root) };
}

function addFields(parent: Property, schema: Schema, preset: unknown, outer: Surroundings): void {
  const made = instantiate(schema, preset);
  if ('code' in made) throw errorOf([made]);
  schema.fields.forEach((field, index) => {
    const at = {
      ...outer,
      key: joinKey(outer.key, field.key),
      secret: secretOf(field, outer.secret),
      around: [...outer.around, schema],
    };
    const isTag = index === 0 && schema.tag !== undefined;
    const byDefault = isTag ? undefined : made.defaults[index];
    const shape: Shape = isTag ? { kind: 'text', converter: oneOf([schema.tag]) } : field.shape;
    const described = {
      description: field.description,
      default: shownDefault(byDefault, field, at),
      ...shapeSchema(shape, field, byDefault?.value, at),
    };
    for (const key of [field.key, ...field.synonyms]) propertyAt(parent, key).own.push(described);
    for (const key of field.aliases) {
      propertyAt(parent, key).own.push({
        ...described,
        deprecated: true,
        description: `An earlier name of ${at.key}`,
      });
    }
  });
}

function shapeSchema(shape: Shape, field: Field, preset: unknown, at: Surroundings): JsonSchema {
  if (field.transforms.length > 0) return field.textShape ? {} : ANY_SCALAR;
  if (shape.kind === 'text') return valueSchema(shape.converter, at.placeholders);
  const { pattern } = textLike(String.raw`[\[{][\s\S]*`, at.placeholders);
  if (shape.kind === 'list') {
    const items = shapeSchema(shape.item, field, undefined, at);
    return isTextual(shape)
      ? { type: ['array', 'string', 'number', 'boolean', 'null'], items }
      : { type: ['array', 'string', 'null'], pattern, items };
  }

  const whole = { type: ['object', 'string', 'null'], pattern };
  if (shape.kind === 'record') {
    const entry = shapeSchema(shape.entry, field, undefined, at);
    // A name may go on in a mapping, and a member with dots may reach into an entry.
    return isTextual(shape.entry)
      ? { ...whole, additionalProperties: { anyOf: [entry, { type: 'object' }] } }
      : {
          ...whole,
          additionalProperties: entry,
          patternProperties: { '\\.': { anyOf: [entry, ANY_SCALAR] } },
        };
  }
  const classes = schemasOf(shape).map((schema) => {
    const property: Property = { own: [], children: new Map() };
    if (!at.around.includes(schema)) addFields(property, schema, preset, at);
    return { ...objectOf(property), ...whole };
  });
  return classes.length > 1 ? { anyOf: classes } : { ...classes[0] };
}

function shownDefault(
  byDefault: Reading | undefined,
  field: Field,
  { key, secret }: Surroundings,
): unknown {
  if (!byDefault || byDefault.isDerived || !isTextual(field.shape)) return undefined;
  const { readsBack, pairs } = defaultTextOf(byDefault, {
    shape: field.shape,
    field,
    key,
    secret: isSecret(field, key, secret),
  });
  const text = pairs[0]?.[1];
  if (!readsBack) return undefined;
  const { value } = byDefault;
  return typeof value === 'boolean' || (typeof value === 'number' && String(value) === text)
    ? value
    : text;
}

function propertyAt(parent: Property, key: string): Property {
  return key.split('.').reduce((outer, name) => {
    const property = outer.children.get(name) ?? { own: [], children: new Map<string, Property>() };
    outer.children.set(name, property);
    return property;
  }, parent);
}

function objectOf({ children }: Property): JsonSchema {
  const names = [...children.keys()];
  const schemas = Array.from(children, ([name, child]) => [name, propertySchema(child)] as const);
  // A name of several words is as often written with hyphens. Only the declared spelling is
  // offered.
  const others = schemas
    .filter(
      ([name]) =>
        /^[a-z\d]+[-_A-Z][\w-]*$/.test(name) &&
        names.filter((each) => loosen(each) === loosen(name)).length === 1,
    )
    .map(([name, schema]) => [`^(?!${name}$)${loosely(name)}$`, schema] as const);
  return {
    type: ['object', 'null'],
    properties: Object.fromEntries(schemas),
    ...(others.length > 0 && { patternProperties: Object.fromEntries(others) }),
  };
}

function propertySchema(property: Property): JsonSchema {
  const { own, children } = property;
  if (own.length === 0) return objectOf(property);
  const value = own.length > 1 ? { allOf: own } : { ...own[0] };
  return children.size === 0 ? value : { anyOf: [value, objectOf(property)] };
}
