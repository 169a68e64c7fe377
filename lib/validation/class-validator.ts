import { type Findings, reasonOf } from '../problems/finding';
import { asynchronous, constraintsOf } from '../schema/class-validator';
import type { Secrets } from '../slots/secrets';
import type { Slot } from '../slots/slot';
import { type Failure, findingsOf } from './failures';
import { probe } from './probes';

interface ClassValidator {
  validateSync(instance: object, options: object): Failure[];
}

/**
 * Checks class-validator's decorators on one instance.
 *
 * @param isWhole Every field has its value. If not, what may rest on the others is left unchecked.
 */
export function validate(
  owner: Slot,
  isWhole: boolean,
  secrets: Secrets,
  findings: Findings,
): void {
  const { instance, schema } = owner;
  if (!instance || !schema) return;
  const constraints = constraintsOf(schema.type);
  if (constraints.length === 0) return;

  const outcomes = constraints.map((constraint) => probe(constraint, instance));
  const promising = constraints.filter((_, index) => outcomes[index] === 'promises');
  for (const constraint of promising) findings.error(asynchronous(schema.type, constraint));
  if (promising.length > 0) return;

  const validator = loadClassValidator();
  const field = schema.type.name;
  if (!validator) {
    findings.error({
      code: 'definition',
      field,
      message: 'uses class-validator, which nestjs-props cannot load',
    });
    return;
  }
  let failures = failuresOf(instance, validator);
  if (typeof failures === 'string') {
    const throwing = constraints
      .filter((_, index) => outcomes[index] === 'throws')
      .map(({ metadata }) => metadata.propertyName);
    const reason = owner.children.some((slot) => secrets.hides(slot)) ? '' : failures;
    const message = throwing[0] ? `a validator of ${throwing[0]} threw` : 'a validator threw';
    if (isWhole) findings.error({ code: 'invalid', field, message, reason });
    // The other fields are still checked, on a view in which those that throw are unset.
    failures = failuresOf(
      Object.create(instance, Object.fromEntries(throwing.map((name) => [name, {}]))) as object,
      validator,
    );
    if (typeof failures === 'string') return;
  }

  const slots = new Map(owner.children.map((slot) => [slot.name, slot]));
  for (const failure of failures) {
    const slot = slots.get(failure.property);
    if (slot ? Reflect.get(instance, failure.property) === undefined : !isWhole) continue;
    for (const finding of findingsOf(failure, slot, owner, constraints, secrets)) {
      findings.error(finding);
    }
  }
}

/** The failures, or the words of what a validator threw. */
function failuresOf(instance: object, validator: ClassValidator): Failure[] | string {
  try {
    return validator.validateSync(instance, {
      skipUndefinedProperties: true,
      forbidUnknownValues: false,
    });
  } catch (thrown) {
    return reasonOf(thrown);
  }
}

function loadClassValidator(): ClassValidator | undefined {
  try {
    // A literal `require` in a `try` is the form of optional import that bundlers leave working.
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    return require('class-validator') as ClassValidator;
  } catch {
    return undefined;
  }
}
