import { slipsIn } from '../converters/slips';
import type { Finding } from '../problems/finding';
import type { Constraint } from '../schema/class-validator';
import type { Secrets } from '../slots/secrets';
import { about, DEFAULT_ORIGIN, originOfSlot, type Slot } from '../slots/slot';
import { messageIgnores, refusedIndex } from './probes';

/** What class-validator says of one property. */
export interface Failure {
  readonly property: string;
  readonly constraints?: Readonly<Record<string, string>>;
  readonly children?: readonly Failure[];
}

/** A finding for each failed constraint, with its message only where that can hold no secret. */
export function findingsOf(
  failure: Failure,
  slot: Slot | undefined,
  { instance = {}, children }: Slot,
  constraints: readonly Constraint[],
  secrets: Secrets,
): Finding[] {
  const { property } = failure;
  // A nested config class has been checked on its own, with its own keys and lines.
  const inner = !slot || slot.state === 'text' ? (failure.children ?? []).flatMap(messagesOf) : [];

  return [...Object.entries(failure.constraints ?? {}), ...inner].map(([name, reason]) => {
    const authors = constraints.filter(
      ({ metadata, validator }) =>
        metadata.propertyName === property && (validator?.name ?? metadata.type) === name,
    );
    const item =
      slot?.shape.kind === 'list' && authors[0]
        ? slot.children[refusedIndex(authors[0], instance)]
        : undefined;
    const where = slot
      ? aboutSlot(item ?? slot, secrets)
      : { field: `${instance.constructor.name}.${property}` };
    const reasonIsFixed = messageIgnores({ value: undefined, object: {} }, authors, instance);
    // The message may repeat the field's own value, or any other that it took from the instance.
    const told = slot && messageIgnores({ object: {} }, authors, instance) ? [slot] : children;
    if (!reasonIsFixed && told.some((each) => secrets.hides(each))) {
      return { code: 'invalid', ...where, message: `fails the check ${name}` };
    }
    return { code: 'invalid', ...where, message: 'is not valid', reason, reasonIsFixed };
  });
}

function aboutSlot(slot: Slot, secrets: Secrets): Omit<Finding, 'code' | 'message'> {
  const origin = originOfSlot(slot);
  const text = slot.reading?.text;
  return {
    ...about(slot),
    ...(origin && { origin }),
    ...(origin === DEFAULT_ORIGIN && { restsOn: slot.key.text }),
    ...(text !== undefined && { subject: { text, masked: secrets.masks(slot) } }),
    hints: slipsIn(text ?? ''),
  };
}

function messagesOf({ constraints = {}, children = [] }: Failure): [string, string][] {
  return [...Object.entries(constraints), ...children.flatMap(messagesOf)];
}
