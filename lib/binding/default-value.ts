import { type Findings, reasonOf } from '../problems/finding';
import { innermost } from '../schema/shape';
import { FAILED, frozenList } from './convert';
import { about } from './place';
import type { TextSlot, ValueReading } from './slot';

/** A default that is a value needs no conversion, but it must still be in its type's range. */
export function takeDefault(
  slot: TextSlot,
  { value, origin }: ValueReading,
  findings: Findings,
): unknown {
  const { place } = slot;
  const bottom = innermost(slot.shape);
  if (bottom.kind === 'text' && bottom.converter.narrow && place.field.transforms.length === 0) {
    for (const item of [value].flat(Infinity).filter((each) => each !== null)) {
      const text = bottom.converter.format(item);
      try {
        bottom.converter.parse(text);
      } catch (refusal) {
        const subject = { text, masked: place.scope.secrets.masks(slot) };
        findings.error({
          code: 'invalid',
          subject,
          message: reasonOf(refusal),
          ...about(place),
          origin,
        });
        return FAILED;
      }
    }
  }
  return frozenList(value);
}
