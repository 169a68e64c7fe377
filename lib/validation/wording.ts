import { slipsIn } from '../converters/slips';
import type { Finding } from '../problems/finding';
import type { Constraint, ValidationArguments, Validator } from '../schema/class-validator';
import type { Secrets } from '../slots/secrets';
import { about, DEFAULT_ORIGIN, originOfSlot, type Slot } from '../slots/slot';

/** Words a failed constraint, with class-validator's message only where that can hold no secret. */
export class ConstraintWording {
  private readonly hidden = new Map<Slot, boolean>();

  constructor(private readonly secrets: Secrets) {}

  /** @param slot Absent for a getter of the class `owner`. */
  of(
    slot: Slot | undefined,
    owner: Slot,
    constraint: Constraint,
    args: ValidationArguments,
    validator?: Validator,
  ): Finding {
    const templateFor = (given: ValidationArguments): string => {
      const { message } = constraint;
      if (message) return typeof message === 'function' ? message(given) : message;
      return validator
        ? (validator.instance.defaultMessage?.(given) ?? '')
        : 'nested property $property must be either object or array';
    };
    const template = templateFor(args);
    const ignores = (part: Partial<ValidationArguments>): boolean => {
      try {
        return template === templateFor({ ...args, ...part });
      } catch {
        return false;
      }
    };

    const where = slot
      ? aboutValue(slot, this.secrets)
      : { field: `${args.targetName}.${args.property}`, key: owner.parent && owner.key.text };
    const reasonIsFixed = !template.includes('$value') && ignores({ value: undefined, object: {} });
    // The message may repeat the field's own value, or any other that it took from the instance.
    if (!reasonIsFixed && this.hides(slot && ignores({ object: {} }) ? slot : owner)) {
      return {
        code: 'invalid',
        ...where,
        message: `fails the check ${validator?.name ?? constraint.type}`,
      };
    }
    return {
      code: 'invalid',
      ...where,
      message: 'is not valid',
      reason: filled(template, args),
      reasonIsFixed,
    };
  }

  private hides(slot: Slot): boolean {
    const hides = this.hidden.get(slot) ?? this.secrets.hides(slot);
    this.hidden.set(slot, hides);
    return hides;
  }
}

/** The part of a finding that says which value it is about, and where that came from. */
export function aboutValue(slot: Slot, secrets: Secrets): Omit<Finding, 'code' | 'message'> {
  const origin = originOfSlot(slot);
  const text = slot.reading?.text;
  return {
    ...about(slot),
    origin,
    ...(origin === DEFAULT_ORIGIN && { restsOn: slot.key.text }),
    ...(text !== undefined && { subject: { text, masked: secrets.masks(slot) } }),
    hints: slipsIn(text ?? ''),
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
