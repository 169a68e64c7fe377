import { bytes } from '../converters/bytes';
import type { Converter } from '../converters/converter';
import { custom } from '../converters/custom';
import { f32, f64 } from '../converters/decimal';
import { duration, seconds } from '../converters/duration';
import { integer } from '../converters/integer';
import { checkedJson, json } from '../converters/json';
import { type Choices, oneOf } from '../converters/one-of';
import { pem } from '../converters/pem';
import { isStandardSchema } from '../converters/standard-schema';
import { urlText } from '../converters/url';
import { definitionFailure } from '../problems/finding';
import type { SchemaOf } from '../shapes/class';
import { ListShape } from '../shapes/list';
import { RecordShape } from '../shapes/record';
import { TextShape } from '../shapes/text';
import { type Tag, VariantShape } from '../shapes/variant';
import type { ConfigClass, Shape } from '../slots/model';
import { BOOLEAN, isClass, isName, isObject, mistakesIn, VARIABLES } from './option-rules';

// What each member of `t` means. A member is only a name and its arguments, so that another copy of
// this package can read it too. The arguments are checked here, so that a mistake joins the report.

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The members that take no arguments. */
export const CONVERTERS = {
  int: integer('int', -SAFE, SAFE, Number),
  u8: unsigned('u8', 8n, Number),
  u16: unsigned('u16', 16n, Number),
  u32: unsigned('u32', 32n, Number),
  u64: unsigned('u64', 64n, BigInt),
  i8: signed('i8', 8n, Number),
  i16: signed('i16', 16n, Number),
  i32: signed('i32', 32n, Number),
  i64: signed('i64', 64n, BigInt),
  port: unsigned('port', 16n, Number),
  f32,
  f64,
  duration,
  seconds,
  url: urlText,
  pem,
  bytes,
  json,
} satisfies Record<string, Converter>;

function unsigned<T>(name: string, bits: bigint, finish: (whole: bigint) => T): Converter<T> {
  return integer(name, 0n, 2n ** bits - 1n, finish);
}

function signed<T>(name: string, bits: bigint, finish: (whole: bigint) => T): Converter<T> {
  const half = 2n ** (bits - 1n);
  return integer(name, -half, half - 1n, finish);
}

/** How a member reads the types and the classes among its arguments. */
interface Readers {
  readonly shapeOf: (spec: unknown) => Shape;
  readonly schemaOf: SchemaOf;
}

/** The members that are called. */
export const SHAPE_MAKERS = {
  checkedJson([schema]) {
    if (isStandardSchema(schema)) return new TextShape(checkedJson(schema));
    throw definitionFailure('t.json takes a Standard Schema, such as one from Zod');
  },
  oneOf([choices]) {
    if (isChoices(choices)) return new TextShape(oneOf(choices));
    throw definitionFailure('t.oneOf takes an enum, or a list of at least one string or number');
  },
  custom([parse, format]) {
    if (typeof parse !== 'function') {
      throw definitionFailure('t.custom takes a function from text to a value');
    }
    return new TextShape(
      custom('value', parse as Converter['parse'], format as Converter['format']),
    );
  },
  list([item, separator], { shapeOf }) {
    if (typeof separator === 'string' && separator !== '') {
      return new ListShape(shapeOf(item), separator);
    }
    throw definitionFailure("a list's separator must be some text");
  },
  record([entry, options], { shapeOf }) {
    const [message] = mistakesIn(options, { fromEnv: BOOLEAN });
    if (message) throw definitionFailure(`t.record: ${message}`);
    return new RecordShape(shapeOf(entry), isObject(options) && options.fromEnv === true);
  },
  variant: ([tag, classes], { schemaOf }) => variantShape(tag, classes, schemaOf),
} satisfies Record<string, ShapeMaker>;

export type ShapeMaker = (args: readonly unknown[], readers: Readers) => Shape;

function isChoices(choices: unknown): choices is Choices {
  const values: unknown[] = typeof choices === 'object' && choices ? Object.values(choices) : [];
  return values.length > 0 && values.every((each) => ['string', 'number'].includes(typeof each));
}

export function variantShape(given: unknown, classes: unknown, schemaOf: SchemaOf): Shape {
  const tag = (typeof given === 'string' ? { key: given } : given) as Tag;
  const names = isObject(classes) ? Object.keys(classes) : [];
  if (names.length === 0 || !Object.values(classes as object).every(isClass)) {
    throw definitionFailure(
      'a variant takes an object of classes by name (an undefined one may come from an import cycle)',
    );
  }
  const [wrong] = mistakesIn(tag, {
    key: ['a name', isName],
    env: VARIABLES,
    default: [`one of ${names.join(', ')}`, (value) => names.includes(value as string)],
  });
  const cause = wrong ?? (tag.key ? undefined : 'the key is missing');
  if (cause) {
    throw definitionFailure(`a variant's tag is a name or { key, env, default }: ${cause}`);
  }
  return new VariantShape(tag, classes as Record<string, ConfigClass>, schemaOf);
}
