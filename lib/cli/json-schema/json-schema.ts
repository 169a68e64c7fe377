import { oneOf } from '../../converters/one-of';
import { rootSlot } from '../../schema/schema';
import { choosingTagOf, VariantShape } from '../../shapes/variant';
import type { Slot } from '../../slots/model';
import { groupBy } from '../../sources/indexes';
import { normalizeKey } from '../../sources/key';
import { classesOf, type Program } from '../program';
import { defaultTextOf, describedChildren } from '../catalog';
import { withSingleTypes } from './single-types';
import {
  ANY_SCALAR,
  type JsonSchema,
  loosePattern,
  orMapping,
  textLike,
  valueSchema,
} from './values';

/** A key of a document: the fields that read it, and the keys under it. */
interface DocumentKey {
  readonly own: JsonSchema[];
  readonly children: Map<string, DocumentKey>;
}

/** A JSON Schema of the YAML or JSON files that some classes read. It requires nothing. */
export function jsonSchema(program: Program): JsonSchema {
  const root = newProperty();
  for (const [type, options] of classesOf(program)) {
    const slot = rootSlot(type);
    const property = slot.key.text === '' ? root : propertyAt(root, slot.key.text);
    addFields(property, slot, options.placeholders !== false);
  }
  return { $schema: 'http://json-schema.org/draft-07/schema#', ...withSingleTypes(objectOf(root)) };
}

function newProperty(): DocumentKey {
  return { own: [], children: new Map() };
}

function addFields(parent: DocumentKey, owner: Slot, placeholders: boolean): DocumentKey {
  const tag = choosingTagOf(owner);
  describedChildren(owner).forEach((slot, index) => {
    const { key, synonyms, aliases, description } = slot.field;
    const described =
      index === 0 && tag !== undefined
        ? { description, ...valueSchema(oneOf([tag]), placeholders) }
        : { description, default: shownDefault(slot), ...slotSchema(slot, placeholders) };
    const note = `An earlier name of ${slot.key.text}`;
    const earlier = { ...described, deprecated: true, description: note };
    for (const name of [key, ...synonyms]) propertyAt(parent, name).own.push(described);
    for (const name of aliases) propertyAt(parent, name).own.push(earlier);
  });
  return parent;
}

function slotSchema(slot: Slot, placeholders: boolean): JsonSchema {
  const { shape, field } = slot;
  if (field.transforms.length > 0) return field.textShape ? {} : ANY_SCALAR;
  if (shape.converter) return valueSchema(shape.converter, placeholders);
  const json = textLike(String.raw`[\[{][\s\S]*`, placeholders);
  const whole = { type: ['object', 'string', 'null'], ...json };
  if (!shape.part) {
    const choices = shape instanceof VariantShape ? describedChildren(slot).slice(1) : [slot];
    const classes = choices.map((each) => ({
      ...objectOf(addFields(newProperty(), each, placeholders)),
      ...whole,
    }));
    return classes.length > 1 ? { anyOf: classes } : (classes[0] ?? whole);
  }

  const [part = {}] = describedChildren(slot).map((each) => slotSchema(each, placeholders));
  if (shape.isOneText) {
    return { type: ['array', 'string', 'number', 'boolean', 'null'], items: part };
  }
  if (!shape.isMapping) return { type: ['array', 'string', 'null'], ...json, items: part };
  // An entry's name with dots may be written as nested mappings, and a dotted member may set a key
  // inside an entry.
  if (shape.part.isOneText) return { ...whole, additionalProperties: orMapping(part) };
  const patternProperties = { '\\.': { anyOf: [part, ANY_SCALAR] } };
  return { ...whole, additionalProperties: part, patternProperties };
}

function shownDefault(slot: Slot): unknown {
  const byDefault = slot.shape.isOneText ? defaultTextOf(slot) : undefined;
  if (!byDefault?.readsBack) return undefined;
  const text = byDefault.pairs[0]?.[1];
  const value = slot.byDefault?.value;
  const isTyped =
    typeof value === 'boolean' || (typeof value === 'number' && String(value) === text);
  return isTyped ? value : text;
}

function propertyAt(parent: DocumentKey, key: string): DocumentKey {
  return key.split('.').reduce((outer, name) => {
    const property = outer.children.get(name) ?? newProperty();
    outer.children.set(name, property);
    return property;
  }, parent);
}

function objectOf({ children }: DocumentKey): JsonSchema {
  const spellings = groupBy(children.keys(), normalizeKey);
  const schemas = Array.from(children, ([name, child]) => [name, propertySchema(child)] as const);
  // People write `poolSize` as `pool-size` too. Both are allowed, and only the declared name is
  // offered.
  const others = schemas
    .filter(([name]) => /^[a-z\d]+[-_A-Z][\w-]*$/.test(name))
    .filter(([name]) => spellings.get(normalizeKey(name))?.length === 1)
    .map(([name, schema]) => [`^(?!${name}$)${loosePattern(name)}$`, schema] as const);
  return {
    type: ['object', 'null'],
    properties: Object.fromEntries(schemas),
    ...(others.length > 0 && { patternProperties: Object.fromEntries(others) }),
  };
}

function propertySchema(property: DocumentKey): JsonSchema {
  const { own, children } = property;
  if (own.length === 0) return objectOf(property);
  const value: JsonSchema = own.length > 1 ? { allOf: own } : { ...own[0] };
  if (children.size === 0) return value;
  // The key has a value of its own, and other keys lie under it.
  const isPlain = Array.isArray(value.type) && !value.type.includes('object');
  const object = objectOf(property);
  return isPlain ? { ...object, ...orMapping(value) } : { anyOf: [value, object] };
}
