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

/**
 * What `@Prop` asks of the class that it decorates: nothing when the options fit the field, and
 * otherwise a property that the class lacks. The property's name is the message that `tsc` prints.
 * Private fields are not among a type's keys, so they go unchecked.
 */
export type FieldCheck<Target, Name, Spec, Default, Optional> = Name extends keyof Target
  ? CheckType<Target[Name], Spec> &
      CheckDefault<Target[Name], Default> &
      CheckOptional<Target[Name], Default, Optional>
  : unknown;

/** The same for `requiredIf` and `defaultFrom`. `Self` is the type of their parameter. */
export type RuleCheck<Target, Name, Self, Default, Derived, Condition> = ([Self] extends [never]
  ? unknown
  : [Target] extends [Self]
    ? unknown
    : { '@Prop: the function takes another class than the one that it is in': Self }) &
  (Name extends keyof Target
    ? CheckDefault<Target[Name], Derived> &
        CheckCondition<Target[Name], Default | Derived, Condition>
    : unknown);

type CheckCondition<Field, Default, Condition> = [Condition] extends [never]
  ? unknown
  : null extends Condition
    ? unknown
    : [Default] extends [never]
      ? undefined extends Field
        ? unknown
        : { '@Prop: requiredIf needs a field that can be undefined (name?: type)': Field }
      : unknown;

type CheckType<Field, Spec> = [Spec] extends [never]
  ? IsChoice<ItemOf<NonNullable<Field>>> extends true
    ? { '@Prop: a literal union or an enum needs type: t.oneOf(...)': Field }
    : unknown
  : [OutputOf<Spec>] extends [Widened<Field>]
    ? unknown
    : { '@Prop: the type does not fit the field, as it gives': OutputOf<Spec> };

type CheckDefault<Field, Default> = [Default] extends [string | undefined | Frozen<Widened<Field>>]
  ? unknown
  : { '@Prop: the default does not fit the field, which is': Field };

type CheckOptional<Field, Default, Optional> = [Optional, Default] extends [true, never]
  ? undefined extends Field
    ? unknown
    : { '@Prop: optional: true needs a field that can be undefined (name?: type)': Field }
  : unknown;

/** `readonly port = 8080` has the type `8080`, but the field is meant to take any number. */
type Widened<Field> = IsUnion<Field> extends true ? Field : BaseOf<Field>;

type BaseOf<T> = T extends string
  ? string
  : T extends number
    ? number
    : T extends boolean
      ? boolean
      : T extends bigint
        ? bigint
        : T;

/** A union of string or number literals, or an enum. */
type IsChoice<T> = [T] extends [string | number]
  ? string extends T
    ? false
    : true extends IsUnion<T> | IsEnumMember<T>
      ? IsWide<T> extends false
        ? true
        : false
      : false
  : false;

type IsWide<T> = T extends unknown ? (Same<T, number> extends true ? true : false) : never;

type IsUnion<T, Whole = T> = true extends (
  T extends unknown ? ([Whole] extends [T] ? false : true) : never
)
  ? true
  : false;

type IsEnumMember<T> = T extends string
  ? `${T}` extends T
    ? false
    : T extends object
      ? false
      : true
  : T extends number
    ? `${T}` extends `${infer Plain extends number}`
      ? true extends Same<T, Plain> | (T extends object ? true : false)
        ? false
        : true
      : false
    : false;

/* eslint-disable @typescript-eslint/no-unnecessary-type-parameters -- how TypeScript is asked for identity */
type Same<A, B> =
  (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

type ItemOf<T> = T extends readonly (infer Item)[] ? Item : T;

/** Defaults are inferred as constants, so that `['a']` fits a list of literals. */
type Frozen<T> = T extends (...args: never[]) => unknown
  ? T
  : T extends object
    ? T | { readonly [K in keyof T]: Frozen<T[K]> }
    : T;

/** The name of a property, unless that is a method. */
export type DataName<T, Name extends keyof T> = T[Name] extends (...args: never[]) => unknown
  ? never
  : Name;
