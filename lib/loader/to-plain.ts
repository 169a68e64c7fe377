import { revealed, type Secret } from '../converters/secret';
import { definitionError } from '../problems/props-error';
import { hasFields, lineageOf } from '../schema/declarations';
import type { DataName } from '../schema/types';
import { copyOf, setOwn } from '../slots/copy';
import { provenanceOf } from '../slots/instance';

/**
 * The type that `toPlain` returns. If `T` is unknown, as in a `useFactory`, the result fits any
 * type.
 */
export type Plain<T> = unknown extends T
  ? // eslint-disable-next-line @typescript-eslint/no-explicit-any
    any
  : T extends Secret
    ? string
    : T extends Kept
      ? T
      : T extends readonly (infer Item)[]
        ? Plain<Item>[]
        : T extends object
          ? { -readonly [Name in keyof T as DataName<T, Name>]: Plain<T[Name]> }
          : T;

type Scalar = string | number | boolean | bigint;
type Kept = Scalar | Date | URL | RegExp | ReadonlySet<unknown> | ReadonlyMap<unknown, unknown>;

/**
 * A deep, unfrozen copy of a config's fields, for another module's options. Secrets are revealed in
 * it, and unset fields are left out. Getters can be read, and are not enumerable.
 *
 * @example
 * JwtModule.registerAsync({ inject: [JwtConfig], useFactory: toPlain })
 */
export function toPlain<T>(config: T): Plain<T> {
  if (typeof config !== 'object' || config === null) {
    throw definitionError('toPlain takes an instance of a class with @Prop fields');
  }
  const copies = new Map<object, unknown>();
  const copy = (value: unknown): unknown => copyOf(value, plainOf, copies);

  function plainOf(value: object): unknown {
    if (!provenanceOf(value) && !hasFields(value.constructor)) return revealed(value);
    const plain = {};
    copies.set(value, plain);
    for (const name of gettersOf(value)) {
      // A getter runs on the instance, as it may call a method or `reveal()`.
      Object.defineProperty(plain, name, {
        get: () => copy(Reflect.get(value, name)),
        set: (given: unknown) => setOwn(plain, name, given),
        configurable: true,
      });
    }
    for (const [name, part] of Object.entries(value)) {
      if (part !== undefined) setOwn(plain, name, copy(part));
    }
    return plain;
  }

  return copy(config) as Plain<T>;
}

function gettersOf({ constructor }: object): string[] {
  return lineageOf(constructor).flatMap((type) =>
    Object.entries(Object.getOwnPropertyDescriptors(type.prototype as object))
      .filter(([, descriptor]) => descriptor.get !== undefined)
      .map(([name]) => name),
  );
}
