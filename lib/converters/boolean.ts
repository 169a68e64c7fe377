import { orUndefined } from '../problems/finding';
import { type Converter, refusal } from './converter';

const TRUE = ['true', 'yes', 'on', '1'];
const FALSE = ['false', 'no', 'off', '0'];

export const boolean: Converter<boolean> = {
  name: 'boolean',
  harmless: true,
  parse(text) {
    const word = text.trim().toLowerCase();
    if (TRUE.includes(word)) return true;
    if (FALSE.includes(word)) return false;
    throw refusal('is not a boolean, such as true/false, yes/no, on/off or 1/0');
  },
  format: String,
};

/**
 * Converts a text with the application's own code. Refuses `false` where that code makes true of any
 * text, as `z.coerce.boolean()` and `Boolean(text)` do. Code that inverts on purpose passes.
 */
export function unlessAlwaysTrue<T>(text: string, convert: (text: string) => T): T {
  const value = convert(text);
  if (value !== true || !FALSE.includes(text.trim().toLowerCase())) return value;
  if ([...FALSE, ...TRUE].some((word) => orUndefined(() => convert(word)) !== true)) return value;
  throw refusal(
    'would be true, as its conversion makes true of any text',
    'use a plain boolean field, with no schema and no function: it reads false, 0, no and off as false',
  );
}
