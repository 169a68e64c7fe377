import { type Finding, reasonOf } from '../problems/finding';
import type { Secrets } from '../slots/secrets';
import { about, originOfSlot, type Slot } from '../slots/slot';

/**
 * Thrown at the application's code when it reads a field that has failed. That field's problem is
 * reported already, so whatever rests on it is dropped without another.
 */
export class Unavailable extends Error {
  constructor(readonly slot: Slot) {
    super(`${slot.field.label} has no value`);
  }
}

/**
 * The finding for a throw in the application's code.
 *
 * @param seen The slot whose values that code could see, and so may have repeated.
 */
export function threw(
  what: string,
  thrown: unknown,
  slot: Slot,
  seen: Slot,
  secrets: Secrets,
): Finding {
  const isHidden = secrets.hides(seen);
  return {
    code: 'invalid',
    ...about(slot),
    ...(!slot.parent && { key: undefined }),
    origin: slot === seen ? undefined : originOfSlot(slot),
    message: `${what} threw`,
    reason: isHidden ? '' : reasonOf(thrown),
    hints: isHidden ? ['the reason is not shown, as it may repeat a secret'] : [],
  };
}
