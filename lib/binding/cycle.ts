import { Failure } from '../problems/finding';
import { DEFAULT_ORIGIN, type Origin } from '../problems/problem';
import type { Slot } from '../slots/model';
import { aboutSlot } from '../slots/slot';
import { isVariable } from '../sources/environment';
import { needsExpanding } from '../sources/source';
import { readsTooEarly, type Rules } from '../validation/rules';

/**
 * The failure of a slot that needs its own value.
 *
 * @param circle The slots from `slot` on. Each needs the next, and the last needs `slot`.
 */
export function cycleFailure(slot: Slot, circle: readonly Slot[], rules: Rules): Failure {
  const derived = circle.find((each) => rules.isDeriving(each));
  if (derived) return readsTooEarly(derived, circle[circle.indexOf(derived) + 1] ?? slot);
  const keys = [...circle, slot].map(({ key }) => key.text);
  const message = `its placeholders form a cycle: ${keys.join(' -> ')}`;
  return new Failure({
    code: 'placeholder',
    message,
    ...aboutSlot(slot, originOfPlaceholder(slot)),
  });
}

/** Where the text stands that a slot is expanding: in its winning entry, or else in its default. */
function originOfPlaceholder({ layout }: Slot): Origin | undefined {
  if (layout.form !== 'text') return undefined;
  const winner = layout.matches.find((match) => !isVariable(match) || match.entry.text.trim());
  return winner && needsExpanding(winner.entry, winner.source) ? winner.entry : DEFAULT_ORIGIN;
}
