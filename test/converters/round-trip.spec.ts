import fc from 'fast-check';
import { fromConfig, fromMap, t, toMap } from 'nestjs-props';
import { classOf } from '../support/classes';
import { runs } from '../support/seed';

const text = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'ab,;\\ \t${}"=\n') }),
  fc.string({ unit: 'binary' }),
);
const name = fc.oneof(
  fc.string({ unit: fc.constantFrom(...'aA.-_ [0]') }),
  fc.constantFrom('__proto__', 'constructor'),
);
const segment = fc.stringMatching(/^[aAb_-]{1,3}$/);
const finite = { noNaN: true, noDefaultInfinity: true };
const recordOf = (keys, values) =>
  fc.array(fc.tuple(keys, values)).map((pairs) => Object.fromEntries(pairs as [string, unknown][]));

const Node = classOf({
  host: {},
  port: { type: t.port, optional: true },
  tags: { type: [String] },
});
const node = fc
  .record({ host: text, port: fc.option(fc.nat(65535), { nil: undefined }), tags: fc.array(text) })
  .map((values) => Object.assign(new Node(), values));
const Blank = classOf({ note: { optional: true } });
const blank = fc
  .option(text, { nil: undefined })
  .map((note) => Object.assign(new Blank(), { note }));

const SCALARS = {
  String: [String, text],
  Number: [Number, fc.double(finite)],
  f32: [t.f32, fc.float(finite)],
  int: [t.int, fc.maxSafeInteger()],
  u8: [t.u8, fc.nat(255)],
  u16: [t.u16, fc.nat(65535)],
  u32: [t.u32, fc.nat(2 ** 32 - 1)],
  u64: [t.u64, fc.bigInt(0n, 2n ** 64n - 1n)],
  i8: [t.i8, fc.integer({ min: -128, max: 127 })],
  i16: [t.i16, fc.integer({ min: -32768, max: 32767 })],
  i32: [t.i32, fc.integer()],
  i64: [t.i64, fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
  port: [t.port, fc.nat(65535)],
  BigInt: [BigInt, fc.bigInt()],
  Boolean: [Boolean, fc.boolean()],
  URL: [
    URL,
    fc.webUrl({ withQueryParameters: true, withFragments: true }).map((url) => new URL(url)),
  ],
  Date: [Date, fc.date({ noInvalidDate: true })],
  oneOf: [t.oneOf(['a', 'A', 'b,c', 1]), fc.constantFrom<unknown>('a', 'A', 'b,c', 1)],
  duration: [
    t.duration,
    fc.oneof(
      fc.maxSafeNat(),
      fc.nat().map((n) => n * 1000),
      fc.double({ min: 0, max: 1e9, noNaN: true }),
    ),
  ],
  bytes: [
    t.bytes,
    fc.oneof(
      fc.maxSafeNat(),
      fc.nat().map((n) => n * 1024),
    ),
  ],
  json: [t.json, fc.json().map((json) => JSON.parse(JSON.stringify(JSON.parse(json))))],
} as Record<string, [never, fc.Arbitrary<unknown>]>;

const SHAPES = [
  ...Object.entries(SCALARS).flatMap(([title, [type, value]]) => [
    [title, type, value],
    [`a list of ${title}`, [type], fc.array(value)],
  ]),
  ['a list with a separator', t.list(String, { separator: ';' }), fc.array(text)],
  ['a list of lists', [[String]], fc.array(fc.array(text))],
  ['a record', t.record(String), recordOf(name, text)],
  ['a record of lists', t.record([String]), recordOf(segment, fc.array(text))],
  [
    'a record of records',
    t.record(t.record(t.int)),
    recordOf(segment, recordOf(name, fc.integer())),
  ],
  ['a nested class', Node, node],
  ['a list of classes', [Node], fc.array(node)],
  ['a list of classes that may be blank', [Blank], fc.array(blank)],
  ['a record of classes', t.record(Node), recordOf(segment, node)],
  ['a record of classes that may be blank', t.record(Blank), recordOf(segment, blank)],
  [
    'a record of lists of classes',
    t.record([Node]),
    recordOf(segment, fc.array(node, { maxLength: 3 })),
  ],
] as [string, never, fc.Arbitrary<unknown>][];

it.each(SHAPES)('%s survives toMap and fromConfig', (_title, type, values) => {
  const Config = classOf({ value: { type } }, 'app');
  const options = { env: false, logger: false, strict: true } as const;
  fc.assert(
    fc.property(values, (value) => {
      const made = Object.assign(new Config(), { value });
      const loaded = fromMap(Config, toMap(made), options);
      expect(loaded).toEqual(made);
      expect(fromMap(Config, toMap(loaded), options)).toEqual(made);
      const converted = fromConfig(Config, loaded, options);
      expect(converted).toEqual(made);
      expect(fromMap(Config, toMap(converted), options)).toEqual(made);
    }),
    { numRuns: runs(60) },
  );
});
