import { bytes } from '../converters/bytes';
import type { Converter } from '../converters/converter';
import { custom } from '../converters/custom';
import { f32, f64 } from '../converters/decimal';
import { duration, seconds } from '../converters/duration';
import { integer } from '../converters/integer';
import { checkedJson, json } from '../converters/json';
import { type Choices, oneOf } from '../converters/one-of';
import { pem } from '../converters/pem';
import { isStandardSchema, type StandardSchema } from '../converters/standard-schema';
import { urlText } from '../converters/url';
import { mistake } from '../problems/finding';
import { ListShape } from '../shapes/list';
import { RecordShape } from '../shapes/record';
import { TextShape } from '../shapes/text';
import type { Tag } from '../shapes/variant';
import type { ConfigClass } from '../slots/model';
import { BOOLEAN, mistakesIn } from './option-rules';
import { type Recipe, RECIPES, shapeOf, variantShape } from './shape-of';
import type { OutputOf, PropType, TypeSpec } from './types';

function token<T>(recipe: Recipe, holder: object = {}): PropType<T> {
  RECIPES.set(holder, recipe);
  return holder as PropType<T>;
}

function text<T>(converter: Converter<T>, holder?: object): PropType<T> {
  return token(() => new TextShape(converter), holder);
}

function wrong(message: string): PropType<never> {
  return token(() => {
    throw mistake(message);
  });
}

function unsigned<T>(bits: bigint, finish: (whole: bigint) => T, name?: string): PropType<T> {
  return text(integer(name ?? `u${String(bits)}`, 0n, 2n ** bits - 1n, finish));
}

function signed<T>(bits: bigint, finish: (whole: bigint) => T): PropType<T> {
  const half = 2n ** (bits - 1n);
  return text(integer(`i${String(bits)}`, -half, half - 1n, finish));
}

function isChoices(choices: unknown): choices is Choices {
  const values: unknown[] = typeof choices === 'object' && choices ? Object.values(choices) : [];
  return values.length > 0 && values.every((each) => ['string', 'number'].includes(typeof each));
}

/** The key that chooses a variant's class, alone or with its variable and its default. */
type TagOf<Key, Choice> =
  Key | { readonly key: Key; readonly env?: Tag['env']; readonly default?: Choice };

/** An instance of one of the classes, with the tag that chose it. */
type Tagged<Key extends string, Classes extends Readonly<Record<string, ConfigClass>>> = {
  [Name in keyof Classes]: InstanceType<Classes[Name]> & Readonly<Record<Key, Name>>;
}[keyof Classes];

/** `t.json` is a type, and called with a schema it gives another. */
interface JsonType extends PropType<never> {
  <Output>(schema: StandardSchema<Output>): PropType<Output>;
}

function jsonOfSchema(schema: unknown): PropType {
  if (isStandardSchema(schema)) return text(checkedJson(schema));
  return wrong('t.json takes a Standard Schema, such as one from Zod');
}

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/**
 * The types that JavaScript has no constructor for.
 *
 * @example
 * class Http { @Prop({ type: t.duration, default: '30s' }) readonly timeout!: number }
 */
export const t = Object.freeze({
  /** Any safe integer. */
  int: text(integer('int', -SAFE, SAFE, Number)),
  /** 0 to 255. */
  u8: unsigned(8n, Number),
  /** 0 to 65535. */
  u16: unsigned(16n, Number),
  /** 0 to 4294967295. */
  u32: unsigned(32n, Number),
  /** 0 to 2⁶⁴ − 1, as a `bigint`. */
  u64: unsigned(64n, BigInt),
  /** −128 to 127. */
  i8: signed(8n, Number),
  /** −32768 to 32767. */
  i16: signed(16n, Number),
  /** −2147483648 to 2147483647. */
  i32: signed(32n, Number),
  /** −2⁶³ to 2⁶³ − 1, as a `bigint`. */
  i64: signed(64n, BigInt),
  /** 0 to 65535. To a server, 0 means any free port. */
  port: unsigned(16n, Number, 'port'),
  /** A decimal in the range of a 32-bit float. It is not rounded. */
  f32: text(f32),
  /** A finite decimal, the same as `Number`. */
  f64: text(f64),
  /**
   * Milliseconds, from `500ms`, `1.5s`, `1h30m`, `2d` or `PT30S`. JWT libraries count seconds: for
   * them, take `t.seconds`.
   */
  duration: text(duration),
  /**
   * Whole seconds, from what `t.duration` reads. A bare number is seconds.
   *
   * @example
   * class Jwt { @Prop({ type: t.seconds, default: '15m' }) readonly expiresIn!: number } // 900
   */
  seconds: text(seconds),
  /**
   * An absolute URL, checked and kept as the string that was typed. It may have several hosts.
   *
   * @example
   * class Mongo { @Prop({ type: t.url }) readonly uri!: string } // mongodb://a:1,b:2/shop
   */
  url: text(urlText),
  /**
   * PEM text, in which `\n` becomes a line end. A private key is always masked.
   *
   * @example
   * class Tls { @Prop({ type: t.pem, env: 'TLS_KEY' }) readonly key!: string }
   */
  pem: text(pem),
  /** Bytes, from `512`, `64KB` or `1.5 MiB`. Every unit is a power of 1024. */
  bytes: text(bytes),
  /**
   * `JSON.parse`, frozen. Alone it fits any field. With a schema, that checks it and gives its
   * type.
   *
   * @example
   * t.json(z.object({ retries: z.number() }))
   */
  json: text(json, jsonOfSchema) as JsonType,

  /**
   * One of several nested classes, chosen by the key `tag` under the field. The instance has the
   * tag too.
   *
   * @example
   * class Files {
   *   @Prop({ type: t.variant({ key: 'driver', default: 'disk' }, { disk: Disk, s3: S3 }) })
   *   readonly storage!: (Disk & { driver: 'disk' }) | (S3 & { driver: 's3' });
   * }
   */
  variant<const Key extends string, const Classes extends Readonly<Record<string, ConfigClass>>>(
    tag: TagOf<Key, keyof Classes & string>,
    classes: Classes,
  ): PropType<Tagged<Key, Classes>> {
    return token((schemaOf) => variantShape(tag, classes, schemaOf));
  },

  /** One of a list's items, or of an enum's values or names, in any letter case. */
  oneOf<const C extends Choices>(
    choices: C,
  ): PropType<C extends readonly (infer Item)[] ? Item : C[keyof C]> {
    if (isChoices(choices)) return token(() => new TextShape(oneOf(choices)));
    return wrong('t.oneOf takes an enum, or a list of at least one string or number');
  },

  /** A list with another separator than the comma of `[X]`. */
  list<const Spec extends TypeSpec>(
    item: Spec,
    options?: { readonly separator?: string },
  ): PropType<OutputOf<Spec>[]> {
    const separator: unknown = options?.separator ?? ',';
    if (typeof separator !== 'string' || separator === '') {
      return wrong("a list's separator must be some text");
    }
    return token((schemaOf) => new ListShape(shapeOf(item, schemaOf), separator));
  },

  /**
   * A plain object of everything under `key.`. With `fromEnv`, variables under `envPrefix` add
   * entries.
   *
   * @example
   * t.record(Ldap, { fromEnv: true }) // APP_LDAP_CORP_URL is the url of the entry corp
   */
  record<const Spec extends TypeSpec>(
    entry: Spec,
    options: { readonly fromEnv?: boolean } = {},
  ): PropType<Record<string, OutputOf<Spec>>> {
    const [message] = mistakesIn(options, { fromEnv: BOOLEAN });
    if (message) return wrong(`t.record: ${message}`);
    return token((schemaOf) => new RecordShape(shapeOf(entry, schemaOf), options.fromEnv ?? false));
  },

  /**
   * Whatever `parse` returns. A throw becomes an `invalid` problem.
   *
   * @param format Writes a value that was not read from text, such as a default.
   */
  custom<T>(parse: (text: string) => T, format?: (value: T) => string): PropType<T> {
    if (typeof parse === 'function') return text(custom('value', parse, format));
    return wrong('t.custom takes a function from text to a value');
  },
});
