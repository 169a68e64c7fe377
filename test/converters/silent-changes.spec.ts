import { Transform } from 'class-transformer';
import { fromMap, t, toMap } from 'nestjs-props';
import { z } from 'zod';
import { classOf, load } from '../support/classes';
import { projectWith } from '../support/files';
import { problemOf } from '../support/problems';
import { node } from '../support/processes';

const read = (type, a) => fromMap(classOf({ a: { type } }), { a }).a;

describe('code that makes true of any text', () => {
  it.each(['false', '0', 'No', ' off'])('is refused for %j', (text) => {
    for (const type of [z.coerce.boolean(), t.custom(Boolean), [z.coerce.boolean()]]) {
      expect(problemOf(() => read(type, text))).toMatchObject({
        code: 'invalid',
        message: expect.stringContaining('use a plain boolean field'),
      });
    }
  });

  it('is refused as a @Transform too', () => {
    const type = classOf({ a: { type: Boolean } });
    Transform(({ value }) => !!value)(type.prototype, 'a');
    expect(problemOf(() => fromMap(type, { a: 'false' })).message).toMatch(
      /^"false" would be true/,
    );
  });

  it.each([
    ['for true', z.coerce.boolean(), 'true'],
    ['if it inverts', z.stringbool().transform((value) => !value), 'false'],
    ['if it knows one word for false', t.custom((text) => text !== 'off'), '0'],
  ])('passes %s', (_, type, text) => expect(read(type, text)).toBe(true));
});

describe('a number in JSON', () => {
  it.each(['{"admin":912345678901234567}', '[-9007199254740993]', '["\\"", 912345678901234567.0]'])(
    'is refused if it would lose digits: %s',
    (text) =>
      expect(problemOf(() => read(t.json, text)).message).toContain('put that number in quotes'),
  );

  it('is refused in YAML too', () => {
    const options = { sources: [{ name: 'vault', values: { a: { id: 912345678901234567n } } }] };
    expect(problemOf(() => load({ a: { type: t.json } }, '', options)).code).toBe('invalid');
  });

  it.each([
    '{"admin":"912345678901234567"}',
    '["\\" 912345678901234567"]',
    '0.12345678901234567890',
    '9007199254740992',
  ])('passes in %s', (text) => expect(read(t.json, text)).toEqual(JSON.parse(text)));

  it('passes as JavaScript writes it', () => {
    const type = classOf({ a: { type: t.json, default: [2 ** 60] } });
    expect(fromMap(type, toMap(fromMap(type, {}))).a).toEqual([2 ** 60]);
  });
});

it.each([
  "require('zod').z.string().refine(reject)",
  "require('zod').z.string().transform(reject)",
  "require('yup').string().test('t', 'no', reject)",
])('an asynchronous rule that rejects gives the error alone: %s', (schema) => {
  const script = `const { fromMap, Prop } = require('nestjs-props');
    const reject = async () => { throw new Error('down'); };
    class Config {}
    Prop({ type: ${schema} })(Config.prototype, 'a');
    try { fromMap(Config, { a: 'x' }); } catch (error) { console.log(error.problems[0].code); }`;
  expect(node(['-e', script], projectWith({}))).toMatchObject({
    status: 0,
    output: 'definition\n',
  });
});
