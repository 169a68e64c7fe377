import { boolean } from '../converters/boolean';
import type { Converter } from '../converters/converter';
import { custom } from '../converters/custom';
import { date } from '../converters/date';
import { f64 } from '../converters/decimal';
import { bigint } from '../converters/integer';
import { Secret, secret } from '../converters/secret';
import { isStandardSchema, standardSchema } from '../converters/standard-schema';
import { string } from '../converters/string';
import { url } from '../converters/url';
import { mistake } from '../problems/finding';
import { ClassShape, type SchemaOf } from '../shapes/class';
import { ListShape } from '../shapes/list';
import { TextShape } from '../shapes/text';
import { type Tag, VariantShape } from '../shapes/variant';
import type { ConfigClass, Shape } from '../slots/model';
import { hasFields } from './declarations';
import { isClass, isName, isObject, mistakesIn, VARIABLES } from './option-rules';

/** What a member of `t` is at run time. It is checked late, so that a mistake joins the report. */
export type Recipe = (schemaOf: SchemaOf) => Shape;

export const RECIPES = new WeakMap<object, Recipe>();

const BUILT_IN = new Map<unknown, Converter>([
  [String, string],
  [Number, f64],
  [Boolean, boolean],
  [BigInt, bigint],
  [Date, date],
  [Secret, secret],
  [URL, url],
]);

/** The shape that a `type` stands for. */
export function shapeOf(spec: unknown, schemaOf: SchemaOf): Shape {
  // Fake timers replace `Date`, before or after a class has named it.
  const converter = spec === Date ? date : BUILT_IN.get(spec);
  if (converter) return new TextShape(converter);
  const recipe = RECIPES.get(spec as object);
  if (recipe) return recipe(schemaOf);
  if (isStandardSchema(spec)) return new TextShape(standardSchema(spec));
  if (Array.isArray(spec)) {
    if (spec.length !== 1) throw mistake('a list names one item type, as in [String]');
    return new ListShape(shapeOf(spec[0], schemaOf));
  }
  if (spec === undefined) throw mistake('its type is undefined, perhaps through an import cycle');
  const own: { name?: string; fromString?: (text: string) => unknown } | null = spec;
  if (typeof own?.fromString === 'function') {
    return new TextShape(custom(own.name || 'value', (text) => own.fromString?.(text), String));
  }
  if (typeof spec !== 'function') {
    throw mistake('its type is no type: for an enum, write t.oneOf(TheEnum)');
  }
  if (hasFields(spec)) return ClassShape.of(spec as ConfigClass, schemaOf);
  const name = spec.name || 'function';
  throw mistake(
    `its type ${name} has no @Prop field and no static fromString: use t.custom(parse)`,
  );
}

export function variantShape(given: unknown, classes: unknown, schemaOf: SchemaOf): Shape {
  const tag = (typeof given === 'string' ? { key: given } : given) as Tag;
  const names = isObject(classes) ? Object.keys(classes) : [];
  if (names.length === 0 || !Object.values(classes as object).every(isClass)) {
    throw mistake(
      'a variant takes an object of classes by name (an undefined one may come from an import cycle)',
    );
  }
  const [wrong] = mistakesIn(tag, {
    key: ['a name', isName],
    env: VARIABLES,
    default: [`one of ${names.join(', ')}`, (value) => names.includes(value as string)],
  });
  const cause = wrong ?? (tag.key ? undefined : 'the key is missing');
  if (cause) throw mistake(`a variant's tag is a name or { key, env, default }: ${cause}`);
  return new VariantShape(tag, classes as Record<string, ConfigClass>, schemaOf);
}
