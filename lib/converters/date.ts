import { type Converter, refusal } from './converter';

const ISO_8601 =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:T((?:[01]\d|2[0-3]):\d\d)(?:(:\d\d)(?:[.,](\d+))?)?(?:Z|([+-]\d\d)(?::?(\d\d))?))?$/i;

const NEAR_MISSES = [
  [
    /^\d{8}(?:T|$)/i,
    'without separators it could be a number: write the hyphens, as in YYYY-MM-DD',
  ],
  [/^\d{4}-\d\d-\d\d \d/, 'write a T between the date and the time, and end with Z or an offset'],
  [
    /^\d{4}-\d\d-\d\dT[\d:.,]+$/i,
    "the time would depend on the machine's zone: end it with Z or an offset",
  ],
  [/^\d{10}(?:\d{3})?$/, 'a count since 1970 could be seconds or milliseconds: write the date'],
] as const;

export const date: Converter<Date> = {
  name: 'date',
  parse(text) {
    const [, day, time = '00:00', seconds = ':00', fraction = '', hours = '+00', minutes = '00'] =
      ISO_8601.exec(text.trim()) ?? [];
    const milliseconds = fraction.padEnd(3, '0').slice(0, 3);
    if (day !== undefined && isRealDay(day)) {
      const value = new Date(`${day}T${time}${seconds}.${milliseconds}${hours}:${minutes}`);
      if (!Number.isNaN(value.getTime())) return value;
    }
    throw refusal(
      'is not a date, such as 2024-01-31, or a time with its offset, such as 2024-01-31T09:30:00Z',
      day === undefined
        ? NEAR_MISSES.find(([form]) => form.test(text.trim()))?.[1]
        : 'there is no such day or time',
    );
  },
  format: (value) => value.toISOString(),
};

/** `Date` turns 30 February into a day in March. */
function isRealDay(day: string): boolean {
  return new Date(`${day}T00:00:00Z`).getUTCDate() === Number(day.slice(-2));
}
