import { type Converter, Refusal } from './converter';

const ISO_8601 =
  /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)(?:T((?:[01]\d|2[0-3]):\d\d)(?:(:\d\d)(?:[.,](\d+))?)?(?:Z|([+-]\d\d)(?::?(\d\d))?))?$/i;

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
    throw new Refusal(
      'is not an ISO 8601 date, such as 2024-01-31, or a time with its offset, such as 2024-01-31T09:30:00Z',
    );
  },
  format: (value) => value.toISOString(),
};

/** `Date` turns 30 February into a day in March. */
function isRealDay(day: string): boolean {
  return new Date(`${day}T00:00:00Z`).getUTCDate() === Number(day.slice(-2));
}
