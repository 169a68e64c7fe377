import type { Entry } from './entry';

/** `openssl` and `base64` wrap their output after 64 or 76 characters. */
const FULL_LINE = /(?:^|[=\s])(?:[A-Za-z\d+/]{64}|[A-Za-z\d+/]{76})\s*$/;
/** A name as people write one, in capitals or in camel case. */
const NAME = /^(?:[A-Z]+|[a-z]+(?:[A-Z][a-z]+)*)\d*$/;

export const WRAPPED_VALUE =
  'this line seems to be the end of the base64 value above it, which is cut without it: put that value on one line';

/**
 * Whether an entry is the last line of wrapped base64. That line reads as an assignment because of its
 * padding, as in `c2VjcmV0MQ==`.
 *
 * @param lineAbove Gives the line above the entry, or that line's value.
 */
export function isEndOfBase64({ key, text }: Entry, lineAbove: () => string): boolean {
  if (text.length > 1 || !/^[A-Za-z\d+/]{2,75}$/.test(key)) return false;
  const isPadded = text === '=' || (text === '' && !NAME.test(key));
  if (!isPadded || (key.length + 1 + text.length) % 4 !== 0) return false;
  return FULL_LINE.test(lineAbove().slice(-200));
}
