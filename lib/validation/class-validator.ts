import { revealed } from '../converters/secret';
import { discardPromise } from '../converters/standard-schema';
import { Failure, type Findings } from '../problems/finding';
import {
  asynchronous,
  type Condition,
  type Constraint,
  constraintsOf,
  type ValidationArguments,
  type Validator,
  validatorsOf,
} from '../schema/class-validator';
import type { Load, Slot } from '../slots/model';
import { originOfSlot } from '../slots/slot';
import { addUnder } from '../sources/indexes';
import { missing, refused, threw } from './wording';

// The constraints are class-validator's, but this file calls them. `validateSync` does not tell
// which item or validator failed, lets a promise pass, and skips either all unset fields or none.

/** A property under check. `slot` is its own, or that of the value which it lies in. */
interface Property {
  readonly object: object;
  readonly name: string;
  readonly constraints: readonly Constraint[];
  /** The class around it. */
  readonly owner: Slot;
  /** Absent for a getter of that class. */
  readonly slot: Slot | undefined;
}

/** Checks class-validator's decorators, from a class down through all that it holds. */
export class ConstraintCheck {
  private readonly seen = new Set<unknown>();
  private readonly byType = new Map<unknown, Map<string, Constraint[]>>();

  constructor(
    private readonly load: Load,
    private readonly findings: Findings,
  ) {}

  check(owner: Slot): void {
    if (owner.form !== 'parts') return;
    const { instance, schema } = owner;
    const children = new Map(owner.children.map((child) => [child.name, child]));
    for (const [name, constraints] of instance ? this.constraintsOf(instance) : []) {
      const slot = children.get(name);
      if (!instance || (!slot && schema?.mistakes.length)) continue;
      if (!this.applies({ object: instance, name, constraints, owner, slot })) {
        children.delete(name);
      }
    }
    for (const child of children.values()) this.check(child);
  }

  /** Checks one property, and tells whether its conditions hold. */
  private applies(property: Property): boolean {
    const { object, name, constraints, owner, slot } = property;
    const hasFailed = slot?.failure !== undefined && object === owner.instance;
    try {
      const value: unknown = hasFailed ? undefined : revealed(Reflect.get(object, name));
      const conditions = constraints.filter(({ type }) => type === 'conditionalValidation');
      if (!conditions.every((each) => (each.constraints?.[0] as Condition)(object, value))) {
        return false;
      }
      if (hasFailed) return true;
      // On a config class, what is unset is checked only by the rules that are about being set.
      const isUnset = value === undefined && object === owner.instance;
      const due =
        isUnset && conditions.length === 0
          ? constraints.filter(({ type, validateIf }) => type === 'isDefined' || validateIf)
          : constraints;
      for (const constraint of due) this.apply(constraint, value, property);
    } catch (thrown) {
      // It has read a field that failed, whose own problem is reported.
      if (thrown instanceof Failure) return thrown === slot?.failure;
      this.findings.error({
        ...threw(`a validator of ${name}`, thrown, slot ?? owner, [owner]),
        origin: slot && originOfSlot(slot),
      });
    }
    return true;
  }

  private apply(constraint: Constraint, value: unknown, property: Property): void {
    const { object, name, slot } = property;
    const args = {
      value,
      object,
      property: name,
      targetName: object.constructor.name,
      constraints: constraint.constraints,
    };
    if (constraint.type === 'nestedValidation') {
      return this.descend(value, slot, property, constraint, args);
    }
    if (constraint.type === 'promiseValidation' && discardPromise(value)) {
      return this.findings.error(asynchronous(`${args.targetName}.${name}`, '@ValidatePromise'));
    }
    if (constraint.validateIf && !constraint.validateIf(object, value)) return;

    const parts = (constraint.each ? partsOf(value, slot) : undefined) ?? [[value, slot]];
    for (const validator of validatorsOf(constraint).filter(({ async }) => !async)) {
      const failed = new Set<Slot | undefined>();
      for (const [part, at] of parts) {
        const answer = failed.has(at) || validator.instance.validate(revealed(part), args);
        if (discardPromise(answer)) {
          return this.findings.error(asynchronous(`${args.targetName}.${name}`, validator.name));
        }
        if (!answer) failed.add(at);
      }
      for (const at of failed) this.refuse(at, property, constraint, args, validator);
    }
  }

  /** `@ValidateNested`, for values that are no config class: `check` comes to those itself. */
  private descend(
    value: unknown,
    at: Slot | undefined,
    property: Property,
    constraint: Constraint,
    args: ValidationArguments,
  ): void {
    if (value === undefined || (at?.instance && value === at.instance)) return;
    if (Object(value) !== value) return this.refuse(at, property, constraint, args);
    if (this.seen.has(value)) return;
    this.seen.add(value);
    const object = value as object;
    const parts = partsOf(value, at);
    for (const [part, slot] of parts ?? []) this.descend(part, slot, property, constraint, args);
    for (const [name, constraints] of parts ? [] : this.constraintsOf(object)) {
      this.applies({ object, name, constraints, owner: property.owner, slot: at });
    }
  }

  private refuse(
    at: Slot | undefined,
    { owner, object }: Property,
    constraint: Constraint,
    args: ValidationArguments,
    validator?: Validator,
  ): void {
    const isMissing = at && args.value === undefined && object === owner.instance;
    this.findings.error(
      isMissing ? missing(at, this.load.layers) : refused(at, owner, constraint, args, validator),
    );
  }

  private constraintsOf({ constructor }: object): Map<string, Constraint[]> {
    let byName = this.byType.get(constructor);
    if (!byName) {
      byName = new Map();
      const all = typeof constructor === 'function' ? constraintsOf(constructor) : [];
      for (const constraint of all) addUnder(byName, constraint.propertyName, constraint);
      this.byType.set(constructor, byName);
    }
    return byName;
  }
}

/** The items of a collection, each with the nearest slot. A record counts as a `Map`. */
function partsOf(
  value: unknown,
  slot: Slot | undefined,
): (readonly [unknown, Slot | undefined])[] | undefined {
  const isOwn = slot?.value === value && slot?.field.transforms.length === 0;
  if (isOwn && slot.form === 'parts' && !slot.instance && value) {
    return slot.children.flatMap((child) =>
      child.value === undefined ? [] : [[child.value, child] as const],
    );
  }
  const isCollection = Array.isArray(value) || value instanceof Set || value instanceof Map;
  return isCollection
    ? Array.from(value.values(), (part: unknown) => [part, slot] as const)
    : undefined;
}
