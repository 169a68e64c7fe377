import { fromMap, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { problemOf } from '../support/problems';

const read = (type, a) => fromMap(classOf({ a: { type } }), { a }).a;

it.each([
  ['1.048576e+06', t.int, 1_048_576],
  ['1.048576e+06', t.bytes, 1_048_576],
  ['1e+06', t.duration, 1_000_000],
  ['-2.5e+06', BigInt, -2_500_000n],
  ['+10s', t.duration, 10_000],
  ['+1k', t.bytes, 1024],
  ['read-only', t.oneOf(['READ_ONLY']), 'READ_ONLY'],
  ['readOnly', t.oneOf(['READ_ONLY']), 'READ_ONLY'],
  ['A-B', t.oneOf(['a-b', 'a_b']), 'a-b'],
])('reads %s', (text, type, value) => expect(read(type, text)).toBe(value));

it.each([
  ['1.0485765e+06', t.int, 'not a whole number'],
  ['1.2345678901234568e+18', t.u64, 'plain digits'],
  ['10M', t.duration, 'write m for minutes'],
  ['-1', t.duration, 'never negative'],
  ['-1', t.bytes, 'never negative'],
  ['20240131', Date, 'write the hyphens'],
  ['2023-02-29', Date, 'no such day'],
  ['2024-01-31T09:30', Date, 'end it with Z'],
  ['ab', t.oneOf(['a-b', 'a_b']), 'not one of'],
  ['-1', t.oneOf([1, 2]), 'not one of'],
])('says why not %s', (text, type, why) =>
  expect(problemOf(() => read(type, text)).message).toContain(why),
);
