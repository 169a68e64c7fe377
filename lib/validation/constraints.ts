import { lineageOf } from '../schema/declarations';

// The parts of class-validator's store that are read here. It is an optional peer, so not even its
// types can be imported.

export interface ValidationArguments {
  readonly value: unknown;
  readonly object: object;
  readonly property: string;
  readonly targetName: string;
  readonly constraints: readonly unknown[] | undefined;
}

export type Condition = (object: object, value: unknown) => unknown;

/** One decorator on one property. */
export interface Constraint {
  readonly type: string;
  readonly name?: string;
  readonly propertyName: string;
  readonly constraintCls: unknown;
  readonly constraints: readonly unknown[] | undefined;
  readonly each: boolean | undefined;
  readonly validateIf?: Condition;
  readonly message: string | ((args: ValidationArguments) => string) | undefined;
}

export interface Validator {
  readonly name: string | undefined;
  readonly async: boolean | undefined;
  readonly instance: {
    validate(value: unknown, args: ValidationArguments): unknown;
    defaultMessage?(args: ValidationArguments): string;
  };
}

interface Store {
  readonly validationMetadatas: ReadonlyMap<unknown, readonly Constraint[]>;
  getTargetValidatorConstraints(constraint: unknown): Validator[];
}

/** class-validator takes over 100 ms to load, but its store is a global that needs no import. */
export function validatorStore(): Store | undefined {
  return (globalThis as { classValidatorMetadataStorage?: Store }).classValidatorMetadataStorage;
}

/**
 * A class's constraints. As in class-validator, a constraint replaces an inherited one of the same
 * kind.
 */
export function constraintsOf(type: object): Constraint[] {
  const all = validatorStore()?.validationMetadatas;
  if (!all) return [];
  const own = all.get(type) ?? [];
  const inherited = lineageOf(type)
    .slice(0, -1)
    .flatMap((parent) => all.get(parent) ?? []);
  const sortOf = ({ propertyName, type }: Constraint): string => `${type} ${propertyName}`;
  const replaced = new Set(inherited.length > 0 ? own.map(sortOf) : []);
  return [...own, ...inherited.filter((constraint) => !replaced.has(sortOf(constraint)))];
}

/** The validators of a constraint. `@IsOptional`, `@ValidateNested` and the like have none. */
export function validatorsOf({ constraintCls }: Constraint): Validator[] {
  return validatorStore()?.getTargetValidatorConstraints(constraintCls) ?? [];
}

/** `@IsOptional` or `@ValidateIf`. */
export function isConditional({ type }: Constraint): boolean {
  return type === 'conditionalValidation';
}
