import { boundedDigits } from '../problems/limits';
import { type Converter, refusal } from './converter';
import { OCTAL } from './integer';

/** Most numbers match this pattern, and then need no further check. */
const SHORT_WHOLE = /^\d{1,15}$/;
const DECIMAL = /^[+-]?(\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const WHOLE = /^([+-]?\d+)(?:\.0*)?$/;

export const f64: Converter<number> = { name: 'number', numeric: true, parse, format };

export const f32: Converter<number> = {
  ...f64,
  name: 'f32',
  parse(text) {
    const value = parse(text);
    if (Number.isFinite(Math.fround(value))) return value;
    throw refusal('is not a number from -3.4e38 to 3.4e38, such as 2.5');
  },
};

function parse(text: string): number {
  if (SHORT_WHOLE.test(text)) return Number(text);
  const trimmed = OCTAL.test(text.trim()) ? String(BigInt(text)) : text.trim();
  const digits = DECIMAL.exec(boundedDigits(trimmed))?.[1];
  if (digits === undefined) throw refusal('is not a number, such as 42 or 2.5');

  const value = Number(trimmed);
  if (!Number.isFinite(value) || (value === 0 && /[1-9]/.test(digits))) {
    throw refusal('is not a number of a size from 5e-324 to 1.7e308, such as 2.5');
  }
  if (losesDigits(trimmed, value)) {
    throw refusal('would lose digits as a number: use a type such as BigInt or String');
  }
  return value;
}

/** Whether a text is a whole number that its `value` does not hold exactly. */
export function losesDigits(text: string, value: number): boolean {
  const whole = Number.isSafeInteger(value) ? undefined : WHOLE.exec(boundedDigits(text))?.[1];
  return whole !== undefined && (!Number.isFinite(value) || BigInt(whole) !== BigInt(value));
}

function format(value: number): string {
  if (Object.is(value, -0)) return '-0';
  // Past the safe integers, `String` would pad a number with zeros that are not its real digits.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}
