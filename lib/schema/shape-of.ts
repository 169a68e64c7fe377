import { boolean } from '../converters/boolean';
import type { Converter } from '../converters/converter';
import { custom } from '../converters/custom';
import { date } from '../converters/date';
import { f64 } from '../converters/decimal';
import { bigint } from '../converters/integer';
import { isSecretClass, secret } from '../converters/secret';
import { isStandardSchema, standardSchema } from '../converters/standard-schema';
import { string } from '../converters/string';
import { url } from '../converters/url';
import { definitionFailure } from '../problems/finding';
import { ClassShape, type SchemaOf } from '../shapes/class';
import { ListShape } from '../shapes/list';
import { TextShape } from '../shapes/text';
import type { ConfigClass, Shape } from '../slots/model';
import { hasFields } from './declarations';
import { CONVERTERS, SHAPE_MAKERS, type ShapeMaker } from './members-of-t';
import { isObject } from './option-rules';
import { SHARED, TWO_COPIES } from './shared';

export const BUILT_IN = new Map<unknown, Converter>([
  [String, string],
  [Number, f64],
  [Boolean, boolean],
  [BigInt, bigint],
  [Date, date],
  [URL, url],
]);

/** The shape that a `type` stands for. */
export function shapeOf(spec: unknown, schemaOf: SchemaOf): Shape {
  // Fake timers replace `Date`, before or after a class has named it.
  const converter = spec === Date ? date : BUILT_IN.get(spec);
  if (converter) return new TextShape(converter);
  if (isSecretClass(spec)) return new TextShape(secret);
  const member = SHARED.types.get(spec as object);
  if (member) return shapeOfMember(member, schemaOf);
  if (isStandardSchema(spec)) return new TextShape(standardSchema(spec));
  if (Array.isArray(spec)) {
    if (spec.length !== 1) throw definitionFailure('a list names one item type, as in [String]');
    return new ListShape(shapeOf(spec[0], schemaOf));
  }
  if (spec === undefined) {
    throw definitionFailure('its type is undefined, perhaps through an import cycle');
  }
  const own: { name?: string; fromString?: (text: string) => unknown } | null = spec;
  if (typeof own?.fromString === 'function') {
    return new TextShape(custom(own.name || 'value', (text) => own.fromString?.(text), String));
  }
  if (isObject(spec) && typeof (spec.validate ?? spec.safeParse) === 'function') {
    throw definitionFailure(
      'its schema lacks the Standard Schema interface',
      'a newer version of its library has that: Joi 18, Yup 1.7 or Zod 3.24 is needed',
    );
  }
  if (typeof spec !== 'function') {
    throw definitionFailure(
      'its type option is not a known type: for an enum, write t.oneOf(TheEnum)',
    );
  }
  if (hasFields(spec)) return ClassShape.of(spec as ConfigClass, schemaOf);
  const name = spec.name || 'function';
  throw definitionFailure(
    `its type ${name} has no @Prop field and no static fromString: use t.custom(parse)`,
  );
}

function shapeOfMember(
  [name, ...args]: readonly [string, ...unknown[]],
  schemaOf: SchemaOf,
): Shape {
  const converter = (CONVERTERS as Partial<Record<string, Converter>>)[name];
  if (converter) return new TextShape(converter);
  const make = (SHAPE_MAKERS as Partial<Record<string, ShapeMaker>>)[name];
  if (make) return make(args, { shapeOf: (spec) => shapeOf(spec, schemaOf), schemaOf });
  throw definitionFailure(`its type t.${name} comes from a newer version`, TWO_COPIES);
}
