import type { Bound } from '../binding/bind';
import { Unread } from '../inspection/unread';
import { type Finding, type Findings, missingKeys } from '../problems/finding';
import { describeOrigin } from '../problems/problem';
import type { Load, Reading, Slot } from '../slots/model';
import { allSlots, placeOf } from '../slots/slot';
import { inheritedVariable } from './class-twice';
import {
  hintsOnDeclaration,
  HOW_TO_MAKE_OPTIONAL,
  propertiesWithoutProp,
  valueAsVariableName,
} from './classes';
import { hintsOnAbsentFile } from './files';
import { keyHints } from './keys';
import { placeholderWarnings } from './placeholders';
import { profileWarnings, stagesSetTooLate } from './profiles';
import { systemVariableInField, systemVariableInPlaceholder } from './system-variables';
import { hintsOnRefusal, textWarnings } from './text';
import { copiedEnvFiles } from './unlisted-files';
import { outrankedVariable, variableHints, variablesCutByNode } from './variables';

// Advice guesses at mistakes. It only reads a load, and nothing that decides a value imports it.
// This file and unread.ts are its ways in: each function is called at one moment of a load.

/** Once the sources are read. */
export function adviseOnFiles(load: Load, isStrict: boolean, findings: Findings): void {
  const { passedOver, unmatched } = profileWarnings(load);
  for (const warning of [
    ...passedOver,
    ...stagesSetTooLate(load),
    ...copiedEnvFiles(load),
    ...variablesCutByNode(load),
  ]) {
    findings.warn(warning);
  }
  for (const finding of unmatched) findings[isStrict ? 'error' : 'warn'](finding);
}

/** Once some classes have their values. */
export function adviseOnValues(load: Load, bound: Bound, findings: Findings): void {
  const warn = (warnings: readonly Finding[]): void => {
    for (const warning of warnings) findings.warn(warning);
  };
  for (const use of bound.placeholders) {
    warn(placeholderWarnings(use, load));
    warn(systemVariableInPlaceholder(use, load));
  }

  const checked = new Set<Reading>();
  for (const slot of allSlots(bound.roots)) {
    if (slot.layout.form === 'text') {
      warn(valueAsVariableName(slot));
      warn(textWarnings(slot, load, checked));
    } else warn(propertiesWithoutProp(slot, load));

    const hasLosers = slot.layout.form === 'text' && slot.layout.matches.length > 1;
    if (hasLosers) {
      warn(outrankedVariable(slot));
      warn(inheritedVariable(slot, load));
      warn(systemVariableInField(slot, load));
    }
  }
}

/** Once a load has failed: its errors, each with the hints that may explain it. */
export function withHints(errors: readonly Finding[], load: Load): Finding[] {
  const unread = new Unread(load);
  const slots = new Map(unread.slots.map((slot) => [placeOf(slot), slot]));
  const lookAlikes = hintsOnMissingKeys(missingKeys(errors), unread);

  const hintsFor = (error: Finding, slot: Slot | undefined): string[] => {
    if (error.code === 'invalid') return slot ? hintsOnRefusal(error, slot, load) : [];
    if (error.code === 'file') return hintsOnAbsentFile(error, load);
    if (error.code !== 'missing') return [];
    return [...(slot ? hintsOnDeclaration(slot) : []), ...lookAlikes(error.key ?? '')];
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
  const hints = new Map([...variableHints(missingSlots, load), ...keyHints(unread)]);
  const { origin, message = '' } = load.hiddenKey ?? {};
  const hiddenKey = origin ? `${describeOrigin(origin)} ${message}` : [];
  return (key) => [hints.get(key) ?? [], hiddenKey].flat();
}
