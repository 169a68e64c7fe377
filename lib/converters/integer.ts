import { boundedDigits } from '../problems/limits';
import { type Converter, refusal } from './converter';
import { inDigits } from './units';

const WHOLE = /^[+-]?\d+$/;
export const OCTAL = /^0o[0-7]{1,22}$/i;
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
    range: [min, max],
    parse(text) {
      const expected = `is not a whole number from ${String(min)} to ${String(max)}`;
      if (TOO_LONG.test(text)) throw refusal(expected);
      const whole = parseWhole(text, expected);
      if (whole < min || whole > max) throw refusal(expected);
      return finish(whole);
    },
    format: String,
  };
}

function parseWhole(text: string, expected: string): bigint {
  const digits = inDigits(text);
  if (WHOLE.test(boundedDigits(digits)) || OCTAL.test(digits)) return BigInt(digits);
  const hint = Number.isInteger(Number(digits || NaN))
    ? 'write it in plain digits, and in Helm values as a quoted string'
    : undefined;
  throw refusal(`${expected}, such as 42`, hint);
}
