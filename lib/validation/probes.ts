import { discardPromise } from '../converters/standard-schema';
import type { Constraint, ValidationArguments } from '../schema/class-validator';

/**
 * Whether constraints word their message the same when some of what they are given is taken away.
 */
export function messageIgnores(
  part: Partial<ValidationArguments>,
  constraints: readonly Constraint[],
  instance: object,
): boolean {
  const ignores = (constraint: Constraint): boolean => {
    const args = argumentsFor(constraint, instance);
    const template = templateOf(constraint, args);
    if ('value' in part && template?.includes('$value')) return false;
    return template === templateOf(constraint, { ...args, ...part });
  };
  try {
    return constraints.length > 0 && constraints.every(ignores);
  } catch {
    return false;
  }
}

function templateOf(
  { metadata: { message }, validator }: Constraint,
  args: ValidationArguments,
): string | undefined {
  return typeof message === 'function'
    ? message(args)
    : (message ?? validator?.instance.defaultMessage?.(args));
}

/**
 * Runs one constraint alone, for the two things that `validateSync` does not tell: which one threw,
 * and that one returned a promise without saying that it would, which it lets pass.
 */
export function probe(constraint: Constraint, instance: object): 'throws' | 'promises' | 'answers' {
  const { validator, metadata } = constraint;
  try {
    const args = argumentsFor(constraint, instance);
    if (!validator || validator.async || args.value === undefined) return 'answers';
    const values: unknown[] =
      metadata.each && Array.isArray(args.value) ? args.value : [args.value];
    return values.some((value) => discardPromise(validator.instance.validate(value, args)))
      ? 'promises'
      : 'answers';
  } catch {
    return 'throws';
  }
}

function argumentsFor({ metadata }: Constraint, instance: object): ValidationArguments {
  const { propertyName: property, constraints } = metadata;
  return {
    value: Reflect.get(instance, property),
    object: instance,
    property,
    targetName: instance.constructor.name,
    constraints,
  };
}

/** For a constraint with `each`, the first item that it refuses, which class-validator does not tell. */
export function refusedIndex(constraint: Constraint, instance: object): number {
  const args = argumentsFor(constraint, instance);
  if (!constraint.metadata.each || !Array.isArray(args.value)) return -1;
  return args.value.findIndex((item) => !constraint.validator?.instance.validate(item, args));
}
