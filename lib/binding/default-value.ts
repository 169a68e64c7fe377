import { type Findings, reasonOf } from '../problems/finding';
import { converterOf, type Shape } from '../schema/shape';
import type { Load } from '../slots/load';
import { about, FAILED, type Reading, type Slot } from '../slots/slot';
import { frozenList } from './convert';
import { copyOf } from './copy';

/** A default that is a value needs no conversion, but it must still be in its type's range. */
export function takeDefault(
  slot: Slot,
  { value, origin }: Reading,
  load: Load,
  findings: Findings,
): unknown {
  const converter = converterOf(slot.shape);
  if (converter?.narrow && slot.field.transforms.length === 0) {
    for (const item of [value].flat(Infinity).filter((each) => each !== null)) {
      const text = converter.format(item);
      try {
        converter.parse(text);
      } catch (refusal) {
        const subject = { text, masked: load.secrets.masks(slot) };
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
  // A copy, so that no load shares it with another or with the application.
  const adopt = (part: unknown, shape: Shape): unknown => {
    if (shape.kind === 'text') return shape.converter.adopt?.(part) ?? part;
    return shape.kind === 'list' && Array.isArray(part)
      ? part.map((item) => adopt(item, shape.item))
      : part;
  };
  return frozenList(adopt(typeof value === 'object' ? copyOf(value) : value, slot.shape));
}
