import { likelyCauses } from '../converters/likely-causes';
import { decoyOf, discardPromise } from '../converters/standard-schema';
import { type Finding, reasonOf } from '../problems/finding';
import {
  type Constraint,
  constraintsOf,
  type ValidationArguments,
  type Validator,
} from '../schema/class-validator';
import type { Slot } from '../slots/model';
import { about, allSlots, DEFAULT_ORIGIN, originOfSlot, textOf } from '../slots/slot';
import { joinKey } from '../sources/key';
import type { Layers } from '../sources/layers';
import { variablesFor } from '../sources/variable-name';

/** Says that a required value is not set, and where to set it. */
export function missing(slot: Slot, layers: Layers): Finding {
  const { shape, field, origin } = slot;
  const key = slot.key.text;
  const emptyAt = origin === DEFAULT_ORIGIN ? undefined : origin;
  const variables = shape.isOneText
    ? variablesFor(key, field.variables, layers.envPrefix)
    : field.variables;
  const parts = shape.isMapping ? 'the keys under it' : `its items, from ${key}[0] on,`;
  const remedies: string[] = [];
  if (emptyAt) remedies.push('fill it in');
  else if (layers.mainFile) {
    remedies.push(`add ${shape.isOneText ? 'it' : parts} to ${layers.mainFile}`);
  }
  if (variables.length > 0) remedies.push(`set ${variables.join(' or ')}`);

  return {
    code: 'missing',
    message: `is required${emptyAt ? ', but empty' : ''}: ${remedies.join(' or ') || 'give it a value or a default'}`,
    hints: hintsFor(slot),
    ...about(slot),
    ...(emptyAt ? { origin: emptyAt } : { restsOn: key }),
  };
}

function hintsFor({ shape, field, key, byDefault, parent, name }: Slot): string[] {
  const hints = field.description?.split(/\r\n?|\n/) ?? [];
  const [schema, other] = shape.schemas;
  if (schema && !other) {
    hints.push(
      `its keys are ${schema.fields.map((each) => joinKey(key.text, each.key)).join(', ')}`,
    );
  }
  if (field.optional) return hints;

  if (byDefault?.text === '') {
    hints.push(`its default '' means "not set" for this type: give another, or add optional: true`);
  }
  if (shape.converter?.hasOwnDefault?.()) {
    hints.push(
      "its schema is not run for an unset field: move the schema's default to @Prop({ default })",
    );
  }
  const constraints = parent?.schema ? constraintsOf(parent.schema.type) : [];
  if (
    constraints.some(
      ({ type, propertyName }) => propertyName === name && type === 'conditionalValidation',
    )
  ) {
    hints.push(
      '@IsOptional and @ValidateIf do not make a field optional: add optional: true to its @Prop',
    );
  }
  return hints;
}

/** The part of a finding that says which value it is about, and where that came from. */
export function aboutValue(slot: Slot): Omit<Finding, 'code' | 'message'> {
  const origin = originOfSlot(slot);
  return {
    ...about(slot),
    origin,
    restsOn: origin === DEFAULT_ORIGIN ? slot.key.text : undefined,
    subject: slot.reading && textOf(slot),
    hints: likelyCauses(slot.reading?.text ?? ''),
  };
}

/**
 * The finding for a throw in the application's code.
 *
 * @param seen The slots whose values that code could see, and so may have repeated.
 */
export function threw(what: string, thrown: unknown, slot: Slot, seen: readonly Slot[]): Finding {
  return {
    code: 'invalid',
    ...about(slot),
    ...(!slot.parent && { key: undefined }),
    origin: originOfSlot(slot),
    message: `${what} threw`,
    reason: reasonOf(thrown),
    seen: allSlots(seen).map(textOf),
  };
}

/**
 * The finding for a constraint that has refused a value.
 *
 * @param slot Absent for a getter of the class `owner`.
 */
export function refused(
  slot: Slot | undefined,
  owner: Slot,
  constraint: Constraint,
  args: ValidationArguments,
  validator?: Validator,
): Finding {
  const templateFor = (given: ValidationArguments): string => {
    const { message } = constraint;
    if (message) return typeof message === 'function' ? message(given) : message;
    if (!validator) return 'nested property $property must be either object or array';
    return validator.instance.defaultMessage?.(given) ?? '';
  };
  const template = templateFor(args);
  const ignores = (part: Partial<ValidationArguments>): boolean => {
    try {
      return template === templateFor({ ...args, ...part });
    } catch {
      return false;
    }
  };
  const isReasonFixed = (): boolean => {
    // A validator may keep its reason from `validate`, so it is first shown some other text.
    const value = decoyOf(args.value, 'x', new Set());
    if (typeof value === 'string') {
      discardPromise(validator?.instance.validate(value, { ...args, value }));
    }
    return !template.includes('$value') && ignores({ value: undefined, object: {} });
  };

  const where = slot
    ? aboutValue(slot)
    : { field: `${args.targetName}.${args.property}`, key: owner.parent && owner.key.text };
  return {
    code: 'invalid',
    ...where,
    message: 'is not valid',
    reason: filled(template, args),
    // The message may repeat the field's own value, or any other that it took from the instance.
    seen: allSlots([slot && ignores({ object: {} }) ? slot : owner]).map(textOf),
    isReasonFixed,
    withoutReason: `fails the check ${validator?.name ?? constraint.type}`,
  };
}

/** Puts in what class-validator's `$property` and the like stand for. */
function filled(template: string, args: ValidationArguments): string {
  return template.replace(
    /\$(?:property|target|value|constraint(\d+))/g,
    (token, index?: string) => {
      if (token === '$property') return args.property;
      if (token === '$target') return args.targetName;
      const value = index ? args.constraints?.[Number(index) - 1] : args.value;
      if (index) return Array.isArray(value) ? value.join(', ') : String(value);
      return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : token;
    },
  );
}
