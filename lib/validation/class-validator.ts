import { revealed, revealedDeeply, Secret } from '../converters/secret';
import { decoyOf, discardPromise } from '../converters/standard-schema';
import { Failure, type Finding, type Findings, orUndefined, reasonOf } from '../problems/finding';
import { provenanceOf } from '../slots/instance';
import type { Load, Slot } from '../slots/model';
import { allSlots, hasParts, textOf } from '../slots/slot';
import { groupBy } from '../sources/indexes';
import {
  type Condition,
  type Constraint,
  constraintsOf,
  isConditional,
  type ValidationArguments,
  type Validator,
  validatorsOf,
} from './constraints';
import { aboutValue, asyncRuleFinding, missingFinding, throwFinding } from './wording';

// This file calls class-validator's constraints itself. `validateSync` will not do: it does not say
// which item or validator failed, lets a promise pass, and skips either all unset fields or none.

/** A property that is being checked, with its own slot or the slot of the value around it. */
interface Property {
  readonly object: object;
  readonly name: string;
  readonly constraints: readonly Constraint[];
  /** The slot of the class around the property. */
  readonly owner: Slot;
  /** A getter of that class has no slot. */
  readonly slot: Slot | undefined;
}

/** One constraint, as it is applied to a property. */
interface Use extends Property {
  readonly constraint: Constraint;
  /** The property's value. In `args`, its secrets are revealed. */
  readonly held: unknown;
  readonly args: ValidationArguments;
  readonly reveal: Reveal;
}

type Reveal = (value: unknown) => unknown;

/** Checks class-validator's decorators, from a class down through all that it holds. */
export class ConstraintCheck {
  private readonly seen = new Set<unknown>();
  private readonly byType = new Map<unknown, Map<string, Constraint[]>>();

  constructor(
    private readonly load: Load,
    private readonly findings: Findings,
  ) {}

  check(owner: Slot): void {
    if (!hasParts(owner)) return;
    const { instance, schema } = owner.layout;
    const children = new Map(owner.layout.children.map((child) => [child.name, child]));
    for (const [name, constraints] of instance ? this.constraintsOf(instance) : []) {
      const slot = children.get(name);
      if (!instance || (!slot && schema?.mistakes.length)) continue;
      const property = { object: instance, name, constraints, owner, slot };
      if (!this.applies(property)) children.delete(name);
    }
    for (const child of children.values()) this.check(child);
  }

  /** Checks one property, and returns whether its `@ValidateIf` conditions hold. */
  private applies(property: Property): boolean {
    const { object, name, constraints, owner, slot } = property;
    const hasFailed = slot?.failure !== undefined && object === owner.layout.instance;
    try {
      const held: unknown = hasFailed ? undefined : Reflect.get(object, name);
      const conditions = constraints.filter(isConditional);
      const holds = (condition: Constraint): unknown =>
        withSecretsAsWanted((reveal) =>
          (condition.constraints?.[0] as Condition)(object, reveal(held)),
        );
      if (!conditions.every(holds)) return false;
      if (hasFailed) return true;
      // An unset field of a config class is checked only by rules such as `@IsDefined`.
      const isUnset = held === undefined && object === owner.layout.instance;
      const due =
        isUnset && conditions.length === 0
          ? constraints.filter(({ type, validateIf }) => type === 'isDefined' || validateIf)
          : constraints;
      const about = { object, property: name, targetName: object.constructor.name };
      for (const constraint of due) {
        withSecretsAsWanted((reveal) => {
          const args = { ...about, value: reveal(held), constraints: constraint.constraints };
          this.apply({ ...property, constraint, held, args, reveal });
        });
      }
    } catch (thrown) {
      // The rule has read a field that failed. That field's own problem is reported.
      if (thrown instanceof Failure) return thrown === slot?.failure;
      const finding = throwFinding(`a validator of ${name}`, thrown, slot ?? owner, [owner]);
      this.findings.error(slot ? finding : { ...finding, origin: undefined });
    }
    return true;
  }

  private apply(use: Use): void {
    const { object, name, slot, constraint, held, args, reveal } = use;
    const { value } = args;
    const reportAsync = (what?: string): void =>
      this.findings.error(asyncConstraint(what, `${args.targetName}.${name}`));
    if (constraint.type === 'nestedValidation') return this.descend(held, slot, use);
    if (constraint.type === 'promiseValidation' && discardPromise(value)) {
      return reportAsync('@ValidatePromise');
    }
    if (constraint.validateIf && !constraint.validateIf(object, value)) return;

    const parts = (constraint.each ? itemsOf(held, slot) : undefined) ?? [[held, slot]];
    for (const validator of validatorsOf(constraint).filter(({ async }) => !async)) {
      const failed = new Set<Slot | undefined>();
      for (const [part, at] of parts) {
        const answer = failed.has(at) || validator.instance.validate(reveal(part), args);
        if (discardPromise(answer)) return reportAsync(validator.name);
        if (!answer) failed.add(at);
      }
      for (const at of failed) this.refuse({ ...use, slot: at }, validator);
    }
  }

  /**
   * Applies `@ValidateNested` to a value that is no config class. `check` reaches config classes
   * itself.
   */
  private descend(value: unknown, at: Slot | undefined, use: Use): void {
    if (value === undefined || value === at?.layout.instance) return;
    if (Object(value) !== value || value instanceof Secret) {
      return this.refuse({ ...use, slot: at });
    }
    if (this.seen.has(value)) return;
    this.seen.add(value);
    const object = value as object;
    const parts = itemsOf(value, at);
    for (const [part, slot] of parts ?? []) this.descend(part, slot, use);
    if (parts) return;

    const rules = this.constraintsOf(object);
    if (rules.size === 0 && !provenanceOf(object)) this.findings.error(nothingToValidate(use));
    for (const [name, constraints] of rules) {
      this.applies({ object, name, constraints, owner: use.owner, slot: at });
    }
  }

  private refuse(use: Use, validator?: Validator): void {
    const { slot, owner, object, args } = use;
    const isMissing = slot && args.value === undefined && object === owner.layout.instance;
    this.findings.error(
      isMissing ? missingFinding(slot, this.load) : refusalOfConstraint(use, validator),
    );
  }

  private constraintsOf({ constructor }: object): Map<string, Constraint[]> {
    const all = (): Constraint[] =>
      typeof constructor === 'function' ? constraintsOf(constructor) : [];
    const byName = this.byType.get(constructor) ?? groupBy(all(), (each) => each.propertyName);
    this.byType.set(constructor, byName);
    return byName;
  }
}

/**
 * Runs a rule on the texts of a list or a record of secrets. A rule that calls `reveal()` itself
 * throws on a text, and is then given the `Secret` objects.
 */
function withSecretsAsWanted<T>(runRule: (reveal: Reveal) => T): T {
  try {
    return runRule((value) => revealedDeeply(value));
  } catch (thrown) {
    if (!/\breveal\b/.test(reasonOf(thrown))) throw thrown;
    return runRule(revealed);
  }
}

type Part = readonly [value: unknown, nearest: Slot | undefined];

/** The items of a collection, each with the nearest slot. A record counts as a `Map`. */
function itemsOf(value: unknown, slot: Slot | undefined): Part[] | undefined {
  const isOwn = slot?.built.value === value && slot?.field.transforms.length === 0;
  if (isOwn && hasParts(slot) && !slot.layout.instance && value) {
    return slot.layout.children
      .filter((each) => each.built.value !== undefined)
      .map((each) => [each.built.value, each]);
  }
  const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
  return isCollection ? Array.from(value.values(), (part): Part => [part, slot]) : undefined;
}

/** `validateSync` refuses an object that has no rules. Letting it pass would check nothing. */
function nothingToValidate({ args }: Use): Finding {
  return {
    code: 'definition',
    field: `${args.targetName}.${args.property}`,
    message: 'its @ValidateNested finds an object with no rules, and so would check nothing',
    hints: [
      'name the class that has the rules with @Type(() => TheClass), or remove @ValidateNested',
    ],
  };
}

export function asyncConstraint(name: string | undefined, field: string): Finding {
  const what = name ? `constraint ${name}` : 'constraint';
  return asyncRuleFinding(what, field, 'make that check in onModuleInit');
}

function refusalOfConstraint(
  { slot, owner, constraint, args }: Use,
  validator?: Validator,
): Finding {
  const templateFor = (given: ValidationArguments): string => {
    const { message } = constraint;
    if (message) return typeof message === 'function' ? message(given) : message;
    if (!validator) return 'nested property $property must be either object or array';
    return validator.instance.defaultMessage?.(given) ?? '';
  };
  const template = templateFor(args);
  const ignores = (part: Partial<ValidationArguments>): boolean =>
    template === orUndefined(() => templateFor({ ...args, ...part }));
  const isReasonFixed = (): boolean => {
    // A validator may remember its reason from `validate`, so the decoy is validated first.
    const value = decoyOf(args.value, 'x', new Set());
    if (typeof value === 'string') {
      discardPromise(validator?.instance.validate(value, { ...args, value }));
    }
    return !template.includes('$value') && ignores({ value: undefined, object: {} });
  };

  const getter = {
    field: `${args.targetName}.${args.property}`,
    key: owner.parent && owner.key.text,
  };
  return {
    code: 'invalid',
    ...(slot ? aboutValue(slot) : getter),
    message: 'is not valid',
    reason: template.replace(TOKEN, (token, index?: string) => textFor(token, index, args)),
    // The message may repeat the field's own value, or any other that it took from the instance.
    seen: allSlots([slot && ignores({ object: {} }) ? slot : owner]).map(textOf),
    isReasonFixed,
    withoutReason: `fails the check ${validator?.name ?? constraint.type}`,
  };
}

const TOKEN = /\$(?:property|target|value|constraint(\d+))/g;

/** What class-validator's `$property` and the like stand for. */
function textFor(token: string, index: string | undefined, args: ValidationArguments): string {
  if (token === '$property') return args.property;
  if (token === '$target') return args.targetName;
  const value = index ? args.constraints?.[Number(index) - 1] : args.value;
  if (index) return Array.isArray(value) ? value.join(', ') : String(value);
  return ['string', 'number', 'boolean'].includes(typeof value) ? String(value) : token;
}
