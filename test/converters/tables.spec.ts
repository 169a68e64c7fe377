import { type } from 'arktype';
import { fromMap, t } from 'nestjs-props';
import * as v from 'valibot';
import { z } from 'zod';
import { classOf } from '../support/classes';
import { problemOf } from '../support/problems';

enum Level {
  Low = 'lo',
  High = 'hi',
}
enum Size {
  Small,
  Large,
}

class Version {
  constructor(readonly major: number) {}
  static fromString(text: string) {
    if (!/^v\d+$/.test(text)) throw new Error('expected v1, v2 and so on');
    return new this(Number(text.slice(1)));
  }
}

const whole = (min: bigint, max: bigint, finish: (text: string) => unknown = Number) => ({
  accepts: {
    [`${min}`]: finish(`${min}`),
    [`${max}`]: finish(`${max}`),
    ' +007 ': finish('7'),
    '-0': finish('0'),
  },
  refuses: [`${min - 1n}`, `${max + 1n}`, '1.0', '1e2', '0x10', '1_0', '8a', '١'],
  says: (text) =>
    /^-?\d+$/.test(text) ? `is not a whole number from ${min} to ${max}` : 'is not a whole number,',
});

const TABLES = {
  String: {
    type: String,
    accepts: { '00501': '00501', ' a ': ' a ', '': '', 'a\\,b': 'a\\,b' },
    refuses: [],
    says: '',
  },
  Number: {
    type: Number,
    accepts: {
      '80': 80,
      '-1.5': -1.5,
      '+.5': 0.5,
      '5.': 5,
      '1E3': 1000,
      '0e-999': 0,
      '9007199254740992': 2 ** 53,
    },
    refuses: ['80abc', '0x10', '1,000', 'NaN', 'Infinity', '1e999', '1e-999', '1 2', '.', '1_000'],
    says: 'such as',
  },
  'Number, too long': {
    type: t.f64,
    accepts: {},
    refuses: ['9007199254740993', '-9007199254740993.0', '12345678901234567890'],
    says: 'would lose digits',
  },
  f32: {
    type: t.f32,
    accepts: { '0.1': 0.1, '3.4e38': 3.4e38 },
    refuses: ['3.5e38', '-1e39'],
    says: 'from -3.4e38 to 3.4e38',
  },
  int: { type: t.int, ...whole(1n - 2n ** 53n, 2n ** 53n - 1n) },
  u8: { type: t.u8, ...whole(0n, 255n) },
  u16: { type: t.u16, ...whole(0n, 65535n) },
  u32: { type: t.u32, ...whole(0n, 4294967295n) },
  u64: { type: t.u64, ...whole(0n, 18446744073709551615n, BigInt) },
  i8: { type: t.i8, ...whole(-128n, 127n) },
  i16: { type: t.i16, ...whole(-32768n, 32767n) },
  i32: { type: t.i32, ...whole(-2147483648n, 2147483647n) },
  i64: { type: t.i64, ...whole(-9223372036854775808n, 9223372036854775807n, BigInt) },
  port: { type: t.port, ...whole(0n, 65535n) },
  BigInt: {
    type: BigInt,
    accepts: { [`1${'0'.repeat(30)}`]: 10n ** 30n, '-1': -1n },
    refuses: ['1n', '1.5', '0b1'],
    says: 'such as 42',
  },
  Boolean: {
    type: Boolean,
    accepts: {
      true: true,
      YES: true,
      On: true,
      1: true,
      False: false,
      no: false,
      'off ': false,
      0: false,
    },
    refuses: ['y', 't', '2', 'enabled', 'null'],
    says: 'such as true/false',
  },
  URL: {
    type: URL,
    accepts: Object.fromEntries(
      ['https://a.test/b?c#d', 'redis://h:6379', 'jdbc:h2:mem', 'file:///a b'].map((text) => [
        text,
        new URL(text),
      ]),
    ),
    refuses: [
      '/path',
      'a.test',
      'localhost:8080',
      'db.test:5432/x',
      'C:\\data',
      'http://',
      'http://a.test/ # note',
      '"http://a.test"',
    ],
    says: 'such as https://',
  },
  Date: {
    type: Date,
    accepts: {
      '2024-02-29': new Date(Date.UTC(2024, 1, 29)),
      '2024-01-31T09:30Z': new Date(Date.UTC(2024, 0, 31, 9, 30)),
      '2024-01-31T00:30:05.5+02:00': new Date(Date.UTC(2024, 0, 30, 22, 30, 5, 500)),
      '2024-01-31T00:00:00-0130': new Date(Date.UTC(2024, 0, 31, 1, 30)),
    },
    refuses: [
      '31/01/2024',
      '2023-02-29',
      '2024-04-31',
      '2024-13-01',
      '2024-01-31T09:30',
      '2024-01-31T24:00Z',
      '2024-01-31T09:60Z',
      '2024-01-31T09:30+25:00',
      '2024',
      'Jan 31 2024',
      '1706659200',
    ],
    says: 'such as 2024-01-31',
  },
  'oneOf a list': {
    type: t.oneOf(['dev', 'Prod', 3]),
    accepts: { DEV: 'dev', prod: 'Prod', 3: 3 },
    refuses: ['de', '0', 'length'],
    says: 'is not one of dev, Prod, 3',
  },
  'oneOf, alike but for case': {
    type: t.oneOf(['ab', 'AB']),
    accepts: { ab: 'ab', AB: 'AB' },
    refuses: ['Ab'],
    says: 'ab, AB',
  },
  'oneOf a string enum': {
    type: t.oneOf(Level),
    accepts: { LO: Level.Low, high: Level.High },
    refuses: ['constructor'],
    says: 'lo, hi',
  },
  'oneOf a numeric enum': {
    type: t.oneOf(Size),
    accepts: { small: Size.Small, 1: Size.Large },
    refuses: ['2'],
    says: 'Small, Large',
  },
  duration: {
    type: t.duration,
    accepts: {
      '500ms': 500,
      '1.5s': 1500,
      '1.1s': 1100,
      '10 s': 10_000,
      '1h30m': 5_400_000,
      '1h 30m': 5_400_000,
      '2d': 172_800_000,
      PT30S: 30_000,
      P1DT1M: 86_460_000,
      250: 250,
      '5 minutes': 300_000,
      '1m5ms': 60_005,
      '1y': 31_557_600_000,
    },
    refuses: [
      '-1s',
      '1h30',
      '1s1h',
      '1m1m',
      's',
      'P1M',
      'P',
      'PT',
      'P1DT',
      '5M',
      '1,5s',
      '999999999999d',
    ],
    says: 'such as 500ms',
  },
  seconds: {
    type: t.seconds,
    accepts: { '15m': 900, 900: 900, '2000ms': 2, P1Y: 31_557_600 },
    refuses: ['1500ms', '1.5'],
    says: 'whole number of seconds',
  },
  url: {
    type: t.url,
    accepts: {
      ' HTTP://a.test ': 'HTTP://a.test',
      'mongodb://u:p@a:1,b:2/db?x=1': 'mongodb://u:p@a:1,b:2/db?x=1',
    },
    refuses: [
      'localhost:8080',
      'mongodb://a:1,b:x/db',
      'mongodb://a:1,/db',
      'http://a,http://b',
      '/path',
    ],
    says: 'absolute URL',
  },
  pem: {
    type: t.pem,
    accepts: {
      '-----BEGIN X-----\\nAAAA\\n-----END X-----\\n': '-----BEGIN X-----\nAAAA\n-----END X-----\n',
    },
    refuses: [
      'AAAA',
      '-----BEGIN X-----',
      '-----BEGIN X----- AAAA -----END X-----',
      '-----BEGIN X-----\nAAAA\n-----END Y-----',
      '-----BEGIN X-----\nA?\n-----END X-----',
    ],
    says: 'is not PEM',
  },
  'json with a schema': {
    type: t.json(z.object({ n: z.number().default(3), tags: z.array(z.string()) })),
    accepts: { '{"tags": []}': { n: 3, tags: [] } },
    refuses: ['{"tags": [1]}'],
    says: 'tags.0: ',
  },
  bytes: {
    type: t.bytes,
    accepts: {
      512: 512,
      '64KB': 65_536,
      '1.5 MiB': 1_572_864,
      '2g': 2 ** 31,
      '7b': 7,
      '1.1k': 1126,
      '0kb': 0,
    },
    refuses: ['-1', '1.5', '0.0001k', 'KB', '1 kbit', '1,5MB', '9pb'],
    says: 'such as 512',
  },
  json: {
    type: t.json,
    accepts: { '{"a":[1,null]}': { a: [1, null] }, '"s"': 's', null: null },
    refuses: ["{'a':1}", 'word'],
    says: 'such as {',
  },
  fromString: {
    type: Version,
    accepts: { v2: new Version(2) },
    refuses: ['2'],
    says: 'is not a valid Version: expected v1',
  },
  custom: {
    type: t.custom((text) => new RegExp(text)),
    accepts: { 'a+': /a+/ },
    refuses: ['('],
    says: 'Invalid regular expression',
  },
  Zod: { type: z.coerce.number().min(5), accepts: { 7: 7 }, refuses: ['4'], says: '>=5' },
  Valibot: {
    type: v.pipe(v.string(), v.email(), v.toUpperCase()),
    accepts: { 'a@b.test': 'A@B.TEST' },
    refuses: ['a'],
    says: 'Invalid email',
  },
  ArkType: {
    type: type('string.integer.parse'),
    accepts: { 7: 7 },
    refuses: ['x'],
    says: 'integer',
  },
  list: {
    type: [String],
    accepts: { ' a , b,,c,': ['a', 'b', 'c'], 'a\\,b,c\\d': ['a,b', 'c\\d'], '': [] },
    refuses: [],
    says: '',
  },
  'list of numbers': {
    type: [t.u8],
    accepts: { '1, 2': [1, 2] },
    refuses: ['1,256', '1 2', '"1,2"'],
    says: (text) => (text === '1,256' ? 'from 0 to 255' : 'is not a whole number,'),
  },
  'list with a separator': {
    type: t.list(String, { separator: ';' }),
    accepts: { 'a,b; c\\;d': ['a,b', 'c;d'] },
    refuses: [],
    says: '',
  },
  'list of lists': {
    type: t.list([Number], { separator: '|' }),
    accepts: { '1,2|3': [[1, 2], [3]] },
    refuses: [],
    says: '',
  },
};

describe.each(Object.entries(TABLES))('%s', (_name, { type, accepts, refuses, says }) => {
  const read = (value) => fromMap(classOf({ value: { type: type as never } }), { value }).value;

  for (const [text, expected] of Object.entries(accepts)) {
    it(`reads ${JSON.stringify(text)}`, () => expect(read(text)).toEqual(expected));
  }
  for (const text of refuses) {
    it(`refuses ${JSON.stringify(text)}`, () => {
      expect(problemOf(() => read(text))).toMatchObject({
        code: 'invalid',
        key: 'value',
        message: expect.stringContaining(typeof says === 'string' ? says : says(text)),
      });
    });
  }
});

it.each([
  ['Zod', z.string().refine(async () => true)],
  [
    'Valibot',
    v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    ),
  ],
])('an asynchronous %s schema is a definition error', (_name, type) => {
  expect(problemOf(() => fromMap(classOf({ a: { type } }), { a: 'x' }))).toMatchObject({
    code: 'definition',
    field: 'Config.a',
  });
});

it('knows Date while fake timers have replaced it', () => {
  const Before = classOf({ a: { type: Date } });
  jest.useFakeTimers();
  const days = [Before, classOf({ a: { type: Date } })].map((type) =>
    fromMap(type, { a: '2024-01-31' }).a.getUTCDate(),
  );
  jest.useRealTimers();
  expect(days).toEqual([31, 31]);
});
