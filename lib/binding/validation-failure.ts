import { slipsIn } from '../converters/slips';
import type { Finding } from '../problems/finding';
import { holdsSecret } from '../problems/masking';
import type { Constraint } from '../schema/class-validator';
import { messageIgnores, refusedIndex } from './constraint-probes';
import { about } from './place';
import {
  allSlots,
  DEFAULT_ORIGIN,
  originOfSlot,
  type Section,
  type Slot,
  textReadingOf,
} from './slot';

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
  section: Section,
  constraints: readonly Constraint[],
): Finding[] {
  const { property } = failure;
  // A nested config class has been checked on its own, with its own keys and lines.
  const inner = !slot || slot.kind === 'text' ? (failure.children ?? []).flatMap(messagesOf) : [];

  return [...Object.entries(failure.constraints ?? {}), ...inner].map(([name, reason]) => {
    const authors = constraints.filter(
      ({ metadata, validator }) =>
        metadata.propertyName === property && (validator?.name ?? metadata.type) === name,
    );
    const item =
      slot?.kind === 'list' && authors[0]
        ? slot.items[refusedIndex(authors[0], section.instance)]
        : undefined;
    const where = slot
      ? aboutSlot(item ?? slot)
      : { field: `${section.schema.type.name}.${property}` };
    const reasonIsFixed = messageIgnores(
      { value: undefined, object: {} },
      authors,
      section.instance,
    );
    // The message may repeat the field's own value, or any other that it took from the instance.
    const told =
      slot && messageIgnores({ object: {} }, authors, section.instance) ? [slot] : section.slots;
    if (!reasonIsFixed && told.some(hasSecret)) {
      return { code: 'invalid', ...where, message: `fails the check ${name}` };
    }
    return { code: 'invalid', ...where, message: 'is not valid', reason, reasonIsFixed };
  });
}

function aboutSlot(slot: Slot): Omit<Finding, 'code' | 'message'> {
  const { place } = slot;
  const origin = originOfSlot(slot);
  const text = textReadingOf(slot)?.text;
  return {
    ...about(place),
    ...(origin && { origin }),
    ...(origin === DEFAULT_ORIGIN && { restsOn: place.key.text }),
    ...(text !== undefined && { subject: { text, masked: place.scope.secrets.masks(slot) } }),
    hints: slipsIn(text ?? ''),
  };
}

function messagesOf({ constraints = {}, children = [] }: Failure): [string, string][] {
  return [...Object.entries(constraints), ...children.flatMap(messagesOf)];
}

export function hasSecret(slot: Slot): boolean {
  const holds = (each: Slot): boolean =>
    holdsSecret({ text: textReadingOf(each)?.text ?? '', masked: false });
  return slot.place.scope.secrets.masks(slot) || [...allSlots([slot])].some(holds);
}
