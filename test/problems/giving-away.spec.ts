import { IsIn, MinLength } from 'class-validator';
import { fromMap, loadProps, Properties, Secret, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';
import { errorOf, problemOf } from '../support/problems';

describe('a line that is joined to the line of a secret', () => {
  const fields = (type) => ({
    port: { type, env: 'PORT' },
    x: { type: Secret, env: 'PW', optional: true },
  });

  it.each([
    [{ envFile: fileWith('PORT=80PW=hunter2') }],
    [{ envFile: fileWith('PORT=80A=1PW=hunter2') }],
    [{ envFile: fileWith('PORT=80APP_X=hunter2'), envPrefix: 'APP_' }],
    [{ env: { PORT: '80PW=hunter2' } }],
    [{ file: fileWith('port=80x=hunter2') }],
  ])('is masked in the report and in explain: %#', (options) => {
    expect(errorOf(() => load(fields(t.port), '', options)).message).not.toContain('hunter2');
    expect(load(fields(String), '', options).props.explain()[0]!.value).toBe('[redacted]');
  });

  it('is shown if the other line sets no secret', () => {
    const envFile = fileWith('PORT=80HOST=pg');
    expect(errorOf(() => load(fields(t.port), '', { envFile })).message).toContain('80HOST=pg');
  });
});

it.each([
  ['STRIPE_SIGNING_KEY_CONNECT', '[redacted]'],
  ['GITHUB_PAT', '[redacted]'],
  ['MONGOPASS', '[redacted]'],
  ['REDISPW', '[redacted]'],
  ['PAT_COUNT', 'x'],
  ['COMPAT', 'x'],
  ['CACHE_BYPASS', 'x'],
])('explain shows %s as %s', (name, value) => {
  const classes = [classOf({ a: { env: name } })];
  expect(loadProps({ classes, env: { [name]: 'x' } }).explain()[0]!.value).toBe(value);
});

describe('a constant message that has the secret as one of its words', () => {
  const WORDS = 'Generate strong secrets';
  const ways = {
    'its own rule': (type) => MinLength(20, { message: WORDS })(type.prototype, 'key'),
    "another field's rule": (type) => IsIn([], { message: WORDS })(type.prototype, 'other'),
    check: (type) => Properties({ check: (_, fail) => fail('key' as never, WORDS) })(type),
  };

  it.each(Object.entries(ways))('is left out whole, for %s', (_, addRule) => {
    const type = classOf({ key: { type: Secret }, other: { default: 'o' } });
    addRule(type);
    expect(problemOf(() => fromMap(type, { key: 'secret' })).message).not.toContain('Generate');
    expect(problemOf(() => fromMap(type, { key: 'hunter2' })).message).toContain(WORDS);
  });
});

it.each([
  [t.int, '1x', '"1x" is not a whole number, such as 42'],
  [t.port, 'http', '"http" is not a whole number, such as 42'],
  [t.port, '-1', '"-1" is not a whole number from 0 to 65535'],
])('names a range only for a number outside it: %#', (type, a, message) =>
  expect(problemOf(() => fromMap(classOf({ a: { type } }), { a })).message).toBe(message),
);
