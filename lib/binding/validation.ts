import { slipsIn } from '../converters/slips';
import { type Finding, type Findings, reasonOf } from '../problems/finding';
import { holdsSecret } from '../problems/masking';
import { asynchronous, type Constraint, constraintsOf } from '../schema/class-validator';
import { messageIgnores, probe } from './constraint-probes';
import { about, allSlots, DEFAULT_ORIGIN, originOfSlot, type Section, type Slot } from './slot';

interface Failure {
  readonly property: string;
  readonly constraints?: Readonly<Record<string, string>>;
  readonly children?: readonly Failure[];
}

interface ClassValidator {
  validateSync(instance: object, options: object): Failure[];
}

/**
 * Checks class-validator's decorators on one instance.
 *
 * @param isWhole Every field has its value. If not, what may rest on the others is left unchecked.
 */
export function validate(section: Section, isWhole: boolean, findings: Findings): void {
  const { instance, schema } = section;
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
    const reason = section.slots.some(hasSecret) ? '' : failures;
    const message = throwing[0] ? `a validator of ${throwing[0]} threw` : 'a validator threw';
    if (isWhole) findings.error({ code: 'invalid', field, message, reason });
    // The other fields are still checked, on a view in which those that throw are unset.
    failures = failuresOf(
      Object.create(instance, Object.fromEntries(throwing.map((name) => [name, {}]))) as object,
      validator,
    );
    if (typeof failures === 'string') return;
  }

  const slots = new Map(section.slots.map((slot) => [slot.place.field.name, slot]));
  for (const failure of failures) {
    const slot = slots.get(failure.property);
    if (slot ? Reflect.get(instance, failure.property) === undefined : !isWhole) continue;
    for (const finding of describe(failure, slot, section, constraints)) findings.error(finding);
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

function describe(
  failure: Failure,
  slot: Slot | undefined,
  section: Section,
  constraints: readonly Constraint[],
): Finding[] {
  const { property } = failure;
  const origin = slot && originOfSlot(slot);
  const text =
    slot?.kind === 'text' && slot.reading?.state === 'text' ? slot.reading.text : undefined;
  const common = {
    code: 'invalid' as const,
    ...(slot ? about(slot.place) : { field: `${section.schema.type.name}.${property}` }),
    ...(origin && { origin }),
    ...(slot && origin === DEFAULT_ORIGIN && { restsOn: slot.place.key.text }),
    ...(slot &&
      text !== undefined && { subject: { text, masked: slot.place.scope.secrets.masks(slot) } }),
    hints: slipsIn(text ?? ''),
  };
  // A nested config class has been checked on its own, with its own keys and lines.
  const inner = !slot || slot.kind === 'text' ? (failure.children ?? []).flatMap(messagesOf) : [];

  return [...Object.entries(failure.constraints ?? {}), ...inner].map(([name, reason]) => {
    const authors = constraints.filter(
      ({ metadata, validator }) =>
        metadata.propertyName === property && (validator?.name ?? metadata.type) === name,
    );
    const reasonIsFixed = messageIgnores(
      { value: undefined, object: {} },
      authors,
      section.instance,
    );
    // The message may repeat the field's own value, or any other that it took from the instance.
    const told =
      slot && messageIgnores({ object: {} }, authors, section.instance) ? [slot] : section.slots;
    if (!reasonIsFixed && told.some(hasSecret)) {
      return { ...common, message: `fails the check ${name}` };
    }
    return { ...common, message: 'is not valid', reason, reasonIsFixed };
  });
}

function messagesOf({ constraints = {}, children = [] }: Failure): [string, string][] {
  return [...Object.entries(constraints), ...children.flatMap(messagesOf)];
}

function hasSecret(slot: Slot): boolean {
  const holds = (each: Slot): boolean =>
    each.kind === 'text' &&
    each.reading?.state === 'text' &&
    holdsSecret({ text: each.reading.text, masked: false });
  return slot.place.scope.secrets.masks(slot) || [...allSlots([slot])].some(holds);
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
