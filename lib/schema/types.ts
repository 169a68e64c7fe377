import type { StandardSchema } from '../converters/standard-schema';

declare const output: unique symbol;

/** One of the types in `t`, which reads text as a `T`. */
export interface PropType<T = unknown> {
  readonly [output]: T;
}

/** Whatever the `type` option takes. */
export type TypeSpec =
  | PropType
  | StandardSchema
  | BigIntConstructor
  | { fromString(text: string): unknown }
  | (abstract new (...args: never[]) => unknown)
  | readonly [TypeSpec];

/** The value that a `type` gives. */
export type OutputOf<Spec> =
  Spec extends PropType<infer T>
    ? T
    : Spec extends StandardSchema<infer T>
      ? T
      : Spec extends StringConstructor | NumberConstructor | BooleanConstructor | BigIntConstructor
        ? ReturnType<Spec>
        : Spec extends { fromString(text: string): infer T }
          ? T
          : Spec extends abstract new (...args: never[]) => infer T
            ? T
            : Spec extends readonly [infer Item]
              ? OutputOf<Item>[]
              : never;
