import type { Finding } from '../problems/finding';
import { lineageOf } from './declarations';
import type { ConfigClass } from './types';

// The few parts of class-validator's store that are read here. It is an optional peer, so not
// even its types can be imported.

export interface ValidationArguments {
  readonly value: unknown;
  readonly object: object;
  readonly property: string;
  readonly targetName: string;
  readonly constraints: unknown;
}

interface Metadata {
  readonly type: string;
  readonly propertyName: string;
  readonly constraintCls: unknown;
  readonly constraints: unknown;
  readonly each: boolean | undefined;
  readonly message: string | ((args: ValidationArguments) => string) | undefined;
}

interface Validator {
  readonly name: string | undefined;
  readonly async: boolean | undefined;
  readonly instance: {
    validate(value: unknown, args: ValidationArguments): unknown;
    defaultMessage?(args: ValidationArguments): string;
  };
}

interface Store {
  readonly validationMetadatas: ReadonlyMap<unknown, readonly Metadata[]>;
  getTargetValidatorConstraints(constraint: unknown): Validator[];
}

/** One decorator on one field. */
export interface Constraint {
  readonly metadata: Metadata;
  /** Absent for those that only steer, such as `@IsOptional` and `@ValidateNested`. */
  readonly validator: Validator | undefined;
}

/**
 * class-validator takes over 100 ms to load, but its store is a global that can be read without.
 */
export function constraintsOf(type: ConfigClass): Constraint[] {
  const store = (globalThis as { classValidatorMetadataStorage?: Store })
    .classValidatorMetadataStorage;
  if (!store) return [];
  return lineageOf(type)
    .flatMap((owner) => store.validationMetadatas.get(owner) ?? [])
    .map((metadata) => ({
      metadata,
      validator: store.getTargetValidatorConstraints(metadata.constraintCls)[0],
    }));
}

export function asyncConstraintsOf(type: ConfigClass): Finding[] {
  return constraintsOf(type)
    .filter(({ validator }) => validator?.async)
    .map((constraint) => asynchronous(type, constraint));
}

export function asynchronous(type: ConfigClass, { metadata, validator }: Constraint): Finding {
  return {
    code: 'definition',
    field: `${type.name}.${metadata.propertyName}`,
    message: `its constraint ${validator?.name ? `${validator.name} ` : ''}is asynchronous, but configuration is loaded synchronously`,
    hints: ['make that check in onModuleInit'],
  };
}
