import type { Converter } from '../converters/converter';
import type { Choices } from '../converters/one-of';
import type { StandardSchema } from '../converters/standard-schema';
import type { Tag } from '../shapes/variant';
import type { ConfigClass } from '../slots/model';
import type { CONVERTERS, SHAPE_MAKERS } from './members-of-t';
import { SHARED } from './shared';
import type { OutputOf, PropType, TypeSpec } from './types';

type ValueOf<Name extends keyof typeof CONVERTERS> =
  (typeof CONVERTERS)[Name] extends Converter<infer T> ? T : never;

/** A member of `t` that takes no arguments. members-of-t.ts says what each name means. */
function member<Name extends keyof typeof CONVERTERS>(
  name: Name,
  holder: object = {},
): PropType<ValueOf<Name>> {
  SHARED.types.set(holder, [name]);
  return holder as PropType<ValueOf<Name>>;
}

/** What a call of a member of `t` returns. */
function memberWith<T>(name: keyof typeof SHAPE_MAKERS, ...args: unknown[]): PropType<T> {
  const holder = {};
  SHARED.types.set(holder, [name, ...args]);
  return holder as PropType<T>;
}

/** The key that chooses a variant's class, alone or with its variable and its default. */
type TagOf<Key, Choice> =
  Key | { readonly key: Key; readonly env?: Tag['env']; readonly default?: Choice };

/** An instance of one of the classes, with the tag that chose it. */
type Tagged<Key extends string, Classes extends Readonly<Record<string, ConfigClass>>> = {
  [Name in keyof Classes]: InstanceType<Classes[Name]> & Readonly<Record<Key, Name>>;
}[keyof Classes];

/** `t.json` is a type by itself. Called with a schema, it returns another type. */
interface JsonType extends PropType<never> {
  <Output>(schema: StandardSchema<Output>): PropType<Output>;
}

/**
 * The types that JavaScript has no constructor for.
 *
 * @example
 * class Http { @Prop({ type: t.duration, default: '30s' }) readonly timeout!: number }
 */
export const t = Object.freeze({
  /** Any safe integer. */
  int: member('int'),
  /** 0 to 255. */
  u8: member('u8'),
  /** 0 to 65535. */
  u16: member('u16'),
  /** 0 to 4294967295. */
  u32: member('u32'),
  /** 0 to 2⁶⁴ − 1, as a `bigint`. */
  u64: member('u64'),
  /** −128 to 127. */
  i8: member('i8'),
  /** −32768 to 32767. */
  i16: member('i16'),
  /** −2147483648 to 2147483647. */
  i32: member('i32'),
  /** −2⁶³ to 2⁶³ − 1, as a `bigint`. */
  i64: member('i64'),
  /** 0 to 65535. To a server, 0 means any free port. */
  port: member('port'),
  /** A decimal in the range of a 32-bit float. It is not rounded. */
  f32: member('f32'),
  /** A finite decimal, the same as `Number`. */
  f64: member('f64'),
  /**
   * Milliseconds, from `500ms`, `1.5s`, `1h30m`, `2d` or `PT30S`. JWT libraries count seconds: for
   * them, take `t.seconds`.
   */
  duration: member('duration'),
  /**
   * Whole seconds, from what `t.duration` reads. A bare number is seconds.
   *
   * @example
   * class Jwt { @Prop({ type: t.seconds, default: '15m' }) readonly expiresIn!: number } // 900
   */
  seconds: member('seconds'),
  /**
   * An absolute URL, checked and kept as the string that was typed. It may have several hosts.
   *
   * @example
   * class Mongo { @Prop({ type: t.url }) readonly uri!: string } // mongodb://a:1,b:2/shop
   */
  url: member('url'),
  /**
   * PEM text, in which `\n` becomes a line end. A private key is always masked.
   *
   * @example
   * class Tls { @Prop({ type: t.pem, env: 'TLS_KEY' }) readonly key!: string }
   */
  pem: member('pem'),
  /** Bytes, from `512`, `64KB` or `1.5 MiB`. Every unit is a power of 1024. */
  bytes: member('bytes'),
  /**
   * The result of `JSON.parse`, frozen. Without a schema, it fits any field. A schema checks the
   * value and gives its type.
   *
   * @example
   * t.json(z.object({ retries: z.number() }))
   */
  json: member('json', (schema: unknown) => memberWith('checkedJson', schema)) as JsonType,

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
    return memberWith('variant', tag, classes);
  },

  /** One of a list's items, or of an enum's values or names, in any letter case. */
  oneOf<const C extends Choices>(
    choices: C,
  ): PropType<C extends readonly (infer Item)[] ? Item : C[keyof C]> {
    return memberWith('oneOf', choices);
  },

  /** A list with a separator of your choice. For commas, `[X]` is enough. */
  list<const Spec extends TypeSpec>(
    item: Spec,
    options?: { readonly separator?: string },
  ): PropType<OutputOf<Spec>[]> {
    return memberWith('list', item, options?.separator ?? ',');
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
    return memberWith('record', entry, options);
  },

  /**
   * Whatever `parse` returns. A throw becomes an `invalid` problem.
   *
   * @param format Writes a value that was not read from text, such as a default.
   */
  custom<T>(parse: (text: string) => T, format?: (value: T) => string): PropType<T> {
    return memberWith('custom', parse, format);
  },
});
