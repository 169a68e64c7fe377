import { Unread } from '../inspection/unread';
import { type Finding, missingKeys } from '../problems/finding';
import { describeOrigin } from '../problems/problem';
import type { Load, Slot } from '../slots/model';
import { placeOf } from '../slots/slot';
import { hintsOnDeclaration } from './classes';
import { hintsOnAbsentFile } from './files';
import { keyHints } from './keys';
import { hintsOnMisplacedValues } from './misplaced-values';
import { hintsOnRefusal } from './text';
import { variableHints } from './variables';

const HOW_TO_MAKE_OPTIONAL =
  'if the field may stay unset, add optional: true to its @Prop: a ? after its name is not enough';

/** The errors of a load that has failed, each with the hints that may explain it. */
export function withHints(errors: readonly Finding[], load: Load): Finding[] {
  const unread = new Unread(load);
  const slots = new Map(unread.slots.map((slot) => [placeOf(slot), slot]));
  const hintsOnKey = hintsOnMissingKeys(missingKeys(errors), unread);

  const hintsFor = (error: Finding, slot: Slot | undefined): string[] => {
    if (error.code === 'invalid') return slot ? hintsOnRefusal(error, slot, load) : [];
    if (error.code === 'file') return hintsOnAbsentFile(error, load);
    if (error.code !== 'missing') return [];
    return [...(slot ? hintsOnDeclaration(slot) : []), ...hintsOnKey(error.key ?? '')];
  };
  let hasSaidOptional = false;
  return errors.map((error) => {
    const slot = slots.get(`${error.field ?? ''} ${error.key ?? ''}`);
    const more = hintsFor(error, slot);
    const isUnexplained = error.code === 'missing' && more.length === 0 && !error.origin;
    if (isUnexplained && slot?.declaredIn && !slot.field.optional && !hasSaidOptional) {
      more.push(HOW_TO_MAKE_OPTIONAL);
      hasSaidOptional = true;
    }
    return more.length === 0 ? error : { ...error, hints: [...(error.hints ?? []), ...more] };
  });
}

/** Gives the hints for a missing key: what was set in its place, or what may have hidden it. */
function hintsOnMissingKeys(
  missing: ReadonlySet<string | undefined>,
  unread: Unread,
): (key: string) => string[] {
  if (missing.size === 0) return () => [];
  const { load, slots } = unread;
  const missingSlots = slots.filter(({ key }) => missing.has(key.text));
  const typos = new Map([...variableHints(missingSlots, load), ...keyHints(unread)]);
  const misplaced = hintsOnMisplacedValues(missingSlots, unread, typos);
  const { origin, message = '' } = load.hiddenKey ?? {};
  const hiddenKey = origin ? `${describeOrigin(origin)} ${message}` : [];
  return (key) => [typos.get(key)?.hint ?? [], misplaced.get(key) ?? [], hiddenKey].flat();
}
