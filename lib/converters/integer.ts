import { type Converter, Refusal } from './converter';

const WHOLE = /^[+-]?\d+$/;
/** Past any range here. Parsing millions of digits would take seconds. */
const TOO_LONG = /[1-9]\d{20}/;

/** A whole number of any size. */
export const bigint: Converter<bigint> = {
  name: 'bigint',
  numeric: true,
  parse: (text) => parseWhole(text, 'is not a whole number'),
  format: String,
};

/** A whole number in a range, made a `number` or a `bigint` by `finish`. */
export function integer<T>(
  name: string,
  min: bigint,
  max: bigint,
  finish: (whole: bigint) => T,
): Converter<T> {
  return {
    name,
    numeric: true,
    narrow: true,
    parse(text) {
      const expected = `is not a whole number from ${String(min)} to ${String(max)}`;
      if (TOO_LONG.test(text)) throw new Refusal(expected);
      const whole = parseWhole(text, expected);
      if (whole < min || whole > max) throw new Refusal(expected);
      return finish(whole);
    },
    format: String,
  };
}

function parseWhole(text: string, expected: string): bigint {
  const digits = text.trim();
  if (!WHOLE.test(digits)) throw new Refusal(`${expected}, such as 42`);
  return BigInt(digits);
}
