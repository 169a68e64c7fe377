import { copyOf } from '../binding/copy';
import { slotBehind } from '../binding/instance';
import { revealed, type Secret } from '../converters/secret';
import { definitionError } from '../problems/props-error';
import { hasFields } from '../schema/declarations';
import { ownValue, schemaOf } from '../schema/schema';
import type { ConfigClass } from '../schema/types';

/**
 * What `toPlain` makes of a `T`. Where nothing is known of `T`, as in a `useFactory`, it fits
 * anything.
 */
export type Plain<T> = unknown extends T
  ? // eslint-disable-next-line @typescript-eslint/no-explicit-any
    any
  : T extends Secret
    ? string
    : T extends
          | string
          | number
          | boolean
          | bigint
          | Date
          | URL
          | RegExp
          | ReadonlySet<unknown>
          | ReadonlyMap<unknown, unknown>
      ? T
      : T extends readonly (infer Item)[]
        ? Plain<Item>[]
        : T extends object
          ? {
              -readonly [
                Name in keyof T as T[Name] extends (...args: never[]) => unknown ? never : Name
              ]: Plain<T[Name]>;
            }
          : T;

/**
 * A deep, unfrozen copy of a config's `@Prop` fields, for another module's options. Secrets are
 * revealed in it, and unset fields and getters are left out.
 *
 * @example
 * JwtModule.registerAsync({ inject: [JwtConfig], useFactory: toPlain })
 */
export function toPlain<T>(config: T): Plain<T> {
  if (typeof config !== 'object' || config === null) {
    throw definitionError('toPlain takes an instance of a class with @Prop fields');
  }
  return copyOf(config, plainOf) as Plain<T>;
}

function plainOf(value: object): unknown {
  const type = value.constructor as ConfigClass;
  const schema = slotBehind(value)?.[0].schema ?? (hasFields(type) ? schemaOf(type) : undefined);
  if (!schema) return revealed(value);
  const fields = schema.fields.map(
    ({ name }) => [name, copyOf(ownValue(value, name), plainOf)] as const,
  );
  return Object.fromEntries(fields.filter(([, part]) => part !== undefined));
}
