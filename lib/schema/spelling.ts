import type { Converter } from '../converters/converter';
import { canJoin, joinList, splitList } from '../converters/list';
import { errorOf } from '../problems/props-error';
import type { Field } from './field';
import { converterOf, isTextual, type Shape } from './shape';

/** The one text that reads back as `value`, if there is one. */
export function spellWhole(shape: Shape, value: unknown, field: Field): string | undefined {
  if (value === undefined) return undefined;
  if (shape.kind === 'text') return spellText(shape.converter, value, field);
  if (shape.kind !== 'list' || !Array.isArray(value)) return undefined;
  if (value.length > 0 && !isTextual(shape)) return undefined;
  const items = value.map((item) => spellWhole(shape.item, item, field));
  const isSpelled = items.every((item) => item !== undefined);
  return isSpelled && canJoin(items, shape.separator)
    ? joinList(items, shape.separator)
    : undefined;
}

/** Whether the text that `spellWhole` gives is only a guess, and may not read back. */
export function isGuessed(shape: Shape, field: Field): boolean {
  return field.transforms.length > 0 || converterOf(shape)?.guesses === true;
}

/**
 * The way back: what one text reads as. It throws, and reports nothing, for text that is refused.
 */
export function readWhole(shape: Shape, text: string): unknown {
  if (shape.kind === 'text') return shape.converter.parse(text);
  if (shape.kind !== 'list') return undefined;
  return splitList(text, shape.separator).map((item) => readWhole(shape.item, item));
}

function spellText(converter: Converter, value: unknown, field: Field): string | undefined {
  if (value === null && !converter.isJson) return undefined;
  try {
    return converter.format(value);
  } catch {
    // What was thrown may hold the value, which may be a secret.
    const message =
      'its value cannot be written as text: its type needs a format that does not throw';
    throw errorOf([{ code: 'definition', field: field.label, message }]);
  }
}
