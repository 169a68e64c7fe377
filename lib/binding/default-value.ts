import { type Findings, reasonOf } from '../problems/finding';
import { innermost } from '../schema/shape';
import type { Secrets } from '../slots/secrets';
import { about, FAILED, type Reading, type Slot } from '../slots/slot';
import { frozenList } from './convert';

/** A default that is a value needs no conversion, but it must still be in its type's range. */
export function takeDefault(
  slot: Slot,
  { value, origin }: Reading,
  secrets: Secrets,
  findings: Findings,
): unknown {
  const bottom = innermost(slot.shape);
  if (bottom.kind === 'text' && bottom.converter.narrow && slot.field.transforms.length === 0) {
    for (const item of [value].flat(Infinity).filter((each) => each !== null)) {
      const text = bottom.converter.format(item);
      try {
        bottom.converter.parse(text);
      } catch (refusal) {
        const subject = { text, masked: secrets.masks(slot) };
        findings.error({
          code: 'invalid',
          subject,
          message: reasonOf(refusal),
          ...about(slot),
          origin,
        });
        return FAILED;
      }
    }
  }
  return frozenList(value);
}
