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
import { hasFields } from './declarations';
import { isClass, isName, isObject, mistakesIn, VARIABLES } from './option-rules';
import { type Recipe, recipeOf } from './t';
import type { ConfigClass } from './types';

/** How a field's value is laid out in keys. */
export type Shape = TextShape | ListShape | RecordShape | ClassShape;

export interface TextShape {
  readonly kind: 'text';
  readonly converter: Converter;
}

export interface ListShape {
  readonly kind: 'list';
  readonly item: Shape;
  readonly separator: string;
}

export interface RecordShape {
  readonly kind: 'record';
  readonly entry: Shape;
  /** Variables may add entries. */
  readonly fromEnv: boolean;
}

/** A nested class, or with a `tag` one of several. */
export interface ClassShape {
  readonly kind: 'class';
  /** By the tag's value. */
  readonly classes: Readonly<Record<string, ConfigClass>>;
  readonly tag?: Tag;
}

/** The key under a variant that chooses its class. */
export interface Tag {
  readonly key: string;
  readonly env?: string | readonly string[];
  readonly default?: string;
}

export function classShape(type: ConfigClass): ClassShape {
  return { kind: 'class', classes: { [type.name]: type } };
}

/** The shape of a choice of classes, or a sentence on what is wrong with it. */
export function variantShape(given: unknown, classes: unknown): ClassShape | string {
  const tag = (typeof given === 'string' ? { key: given } : given) as Tag;
  const names = isObject(classes) ? Object.keys(classes) : [];
  if (names.length === 0 || !Object.values(classes as object).every(isClass)) {
    return 'a variant takes an object of classes by name (an undefined one may come from an import cycle)';
  }
  const [mistake] = mistakesIn(tag, {
    key: ['a name', isName],
    env: VARIABLES,
    default: [`one of ${names.join(', ')}`, (value) => names.includes(value as string)],
  });
  if (mistake ?? !tag.key) {
    return `a variant's tag is a name or { key, env, default }: ${mistake ?? 'the key is missing'}`;
  }
  return { kind: 'class', classes: classes as ClassShape['classes'], tag };
}

/** Fake timers replace the global, before or after a class has named it. */
const DATE_AT_START = Date;

/** The shape that a `type` stands for, or a sentence on why it is no type. */
export function shapeOf(spec: unknown): Shape | string {
  const converter = builtIn(spec);
  if (converter) return { kind: 'text', converter };
  const recipe = recipeOf(spec);
  if (recipe) return fromRecipe(recipe);
  if (isStandardSchema(spec)) return { kind: 'text', converter: standardSchema(spec) };
  if (Array.isArray(spec)) {
    if (spec.length !== 1) return 'a list names one item type, as in [String]';
    return fromRecipe({ kind: 'list', item: spec[0], separator: ',' });
  }
  if (spec === undefined) return 'its type is undefined, perhaps through an import cycle';
  if (hasFromString(spec)) {
    return {
      kind: 'text',
      converter: custom(spec.name || 'value', (text) => spec.fromString(text), String),
    };
  }
  if (typeof spec !== 'function') return 'its type is no type: for an enum, write t.oneOf(TheEnum)';
  if (hasFields(spec)) return classShape(spec as ConfigClass);
  return `its type ${spec.name || 'function'} has no @Prop field and no static fromString: use t.custom(parse)`;
}

/** Whether one text can hold the whole value. */
export function isTextual(shape: Shape, outerSeparators: readonly string[] = []): boolean {
  if (shape.kind !== 'list') return shape.kind === 'text';
  return (
    !outerSeparators.includes(shape.separator) &&
    isTextual(shape.item, [...outerSeparators, shape.separator])
  );
}

/** Whether empty text is a value, and does not mean "not set". */
export function keepsEmpty(shape: Shape): boolean {
  return shape.kind === 'list' || (shape.kind === 'text' && shape.converter.verbatim === true);
}

/** The shape at the bottom of any lists and records. */
export function innermost(shape: Shape): TextShape | ClassShape {
  if (shape.kind === 'list') return innermost(shape.item);
  return shape.kind === 'record' ? innermost(shape.entry) : shape;
}

/** What reads the texts at that bottom, unless it is a class. */
export function converterOf(shape: Shape): Converter | undefined {
  const bottom = innermost(shape);
  return bottom.kind === 'text' ? bottom.converter : undefined;
}

/** The same lists and records, around another shape. */
export function withInnermost(shape: Shape, bottom: Shape): Shape {
  if (shape.kind === 'list') return { ...shape, item: withInnermost(shape.item, bottom) };
  return shape.kind === 'record' ? { ...shape, entry: withInnermost(shape.entry, bottom) } : bottom;
}

function builtIn(spec: unknown): Converter | undefined {
  switch (spec) {
    case String:
      return string;
    case Number:
      return f64;
    case Boolean:
      return boolean;
    case BigInt:
      return bigint;
    case Date:
    case DATE_AT_START:
      return date;
    case Secret:
      return secret;
    case URL:
      return url;
    default:
      return undefined;
  }
}

function fromRecipe(recipe: Recipe): Shape | string {
  switch (recipe.kind) {
    case 'text':
      return recipe;
    case 'variant':
      return variantShape(recipe.tag, recipe.classes);
    case 'mistake':
      return recipe.message;
    case 'record': {
      const entry = shapeOf(recipe.entry);
      return typeof entry === 'string' ? entry : { ...recipe, entry };
    }
    case 'list': {
      const { separator } = recipe;
      if (typeof separator !== 'string' || separator === '') {
        return "a list's separator must be some text";
      }
      const item = shapeOf(recipe.item);
      return typeof item === 'string' ? item : { kind: 'list', item, separator };
    }
  }
}

function hasFromString(
  spec: unknown,
): spec is { name?: string; fromString(text: string): unknown } {
  return typeof (spec as { fromString?: unknown } | null)?.fromString === 'function';
}
