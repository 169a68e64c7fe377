import { boundedDigits } from '../problems/limits';
import { type Converter, refusal } from './converter';
import { withoutExponent, inLargestUnit, scale, type Unit } from './units';

const DAY = 86_400_000;
const UNITS: readonly Unit[] = [
  ['d', DAY],
  ['h', 3_600_000],
  ['m', 60_000],
  ['s', 1000],
  ['ms', 1],
];
/** What the groups of `SHORT` and `ISO` count, in order. */
const GROUP_SIZES = [365.25 * DAY, 7 * DAY, ...UNITS.map(([, size]) => size)];

const AMOUNT = String.raw`(\d{1,20}(?:\.\d{1,20})?|\.\d{1,20})`;
export const UNIT_NAMES = [
  'y|yrs?|years?',
  'w|weeks?',
  'd|days?',
  'h|hrs?|hours?',
  'm|mins?|minutes?',
  's|secs?|seconds?',
  'ms|millis|milliseconds?',
];
/**
 * Nearly every duration matches this pattern. The patterns for the other forms are slow to compile.
 */
const ONE_UNIT = /^(\d{1,7})(ms|[smhd])$/;
const SHORT = new RegExp(
  `^${UNIT_NAMES.map((unit) => `(?:${AMOUNT} ?(?:${unit}) ?)?`).join('')}$`,
  'i',
);
const ISO = new RegExp(
  `^P(?=.)(?:${AMOUNT}Y)?(?:${AMOUNT}W)?(?:${AMOUNT}D)?(?:T(?=.)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}S)?)?$`,
  'i',
);
const BARE_NUMBER = /^\d+(?:\.\d+)?(?:e-\d+)?$/;
/** `5M` means months to some people, and minutes to others. */
const CAPITAL_M = /^[\d.]{1,99} ?M$/;

/** Milliseconds. */
export const duration: Converter<number> = {
  name: 'duration',
  numeric: true,
  harmless: true,
  parse(text) {
    const trimmed = withoutExponent(text).replace(/^\+/, '');
    const value = millisecondsOf(trimmed);
    if (value <= Number.MAX_SAFE_INTEGER) return value;
    throw refusal(
      'is not a duration, such as 500ms, 1.5s, 1h30m, 2d or PT30S',
      hintOnDuration(trimmed, value),
    );
  },
  format: (value) => (Number.isInteger(value) ? inLargestUnit(value, UNITS) : String(value)),
};

/** Whole seconds, which is also what a bare number is. */
export const seconds: Converter<number> = {
  ...duration,
  name: 'seconds',
  narrow: true,
  parse(text) {
    const value =
      duration.parse(text) / (isBareNumber(withoutExponent(text).replace(/^\+/, '')) ? 1 : 1000);
    if (Number.isInteger(value)) return value;
    throw refusal('is not a whole number of seconds, such as 90, 15m or 7d');
  },
  format: (value) => duration.format(value * 1000),
};

function isBareNumber(text: string): boolean {
  return BARE_NUMBER.test(boundedDigits(text));
}

function hintOnDuration(trimmed: string, value: number): string | undefined {
  if (CAPITAL_M.test(trimmed)) {
    return 'M may mean months or minutes: write m for minutes, or count days, as in 30d';
  }
  if (/^-[\d.P]/.test(trimmed)) {
    return 'a duration is never negative: for "no limit", make the field optional and leave it unset, or write 0';
  }
  if (/\d ?(?:mo|months?)$|^P[^T]*M/i.test(trimmed)) {
    return 'months differ in length: count days, as in 30d';
  }
  return Number.isNaN(value) ? undefined : 'it is too long to be counted exactly';
}

function millisecondsOf(trimmed: string): number {
  const one = ONE_UNIT.exec(trimmed);
  const size = one && UNITS.find(([name]) => name === one[2])?.[1];
  if (size) return Number(one[1]) * size;
  if (isBareNumber(trimmed)) return Number(trimmed);
  const match =
    trimmed === '' || CAPITAL_M.test(trimmed) ? null : (SHORT.exec(trimmed) ?? ISO.exec(trimmed));
  if (!match) return NaN;
  return GROUP_SIZES.reduce((sum, size, group) => sum + scale(match[group + 1] ?? '0', size), 0);
}
