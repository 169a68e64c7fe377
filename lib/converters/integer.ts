import { boundedDigits } from '../problems/limits';
import { type Converter, refusal } from './converter';
import { withoutExponent } from './units';

const WHOLE = /^[+-]?\d+$/;
export const OCTAL = /^0o[0-7]{1,22}$/i;
/** A number this long is out of every range here. Parsing millions of digits would take seconds. */
const TOO_LONG = /[1-9]\d{20}/;

/** A whole number of any size. */
export const bigint: Converter<bigint> = {
  name: 'bigint',
  numeric: true,
  parse: parseWhole,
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
      const whole = text.length > 20 && TOO_LONG.test(text) ? undefined : parseWhole(text);
      if (whole !== undefined && whole >= min && whole <= max) return finish(whole);
      throw refusal(`is not a whole number from ${String(min)} to ${String(max)}`);
    },
    format: String,
  };
}

function parseWhole(text: string): bigint {
  const digits = withoutExponent(text);
  if (WHOLE.test(boundedDigits(digits)) || OCTAL.test(digits)) return BigInt(digits);
  const hint = Number.isInteger(Number(digits || NaN))
    ? 'write it in plain digits, and in Helm values as a quoted string'
    : undefined;
  throw refusal('is not a whole number, such as 42', hint);
}
