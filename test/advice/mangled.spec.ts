import { t } from 'nestjs-props';
import { z } from 'zod';
import { load } from '../support/classes';
import { fileWith } from '../support/files';
import { problemOf } from '../support/problems';

const warning = (message) => [
  { code: 'ambiguous', key: 'a', message: expect.stringContaining(message) },
];
const LINK = 'tcp://10.0.0.7:6379';

describe('a variable', () => {
  it.each([
    ['pg\n', 'line end'],
    ['pg\r', 'line end'],
    ['undefined', 'lacks'],
    ['<nil>', 'lacks'],
    ['<no value>', 'lacks'],
    ['$(PG_HOST)', 'not resolved'],
    ['db://${PG_HOST}/x', 'not resolved'],
    ['{{ .Values.x }}', 'not resolved'],
    ['@Microsoft.KeyVault(SecretUri=x)', 'not resolved'],
    [LINK, 'Kubernetes'],
    ['-----BEGIN PRIVATE KEY-----\\nAAAA\\n-----END PRIVATE KEY-----', 't.pem'],
  ])('that is %j stays, with a warning, by env or by a placeholder', (text, message) => {
    for (const [field, file] of [
      [{ env: 'V_PORT' }, ''],
      [{ secret: true }, 'a=${V_PORT:x}'],
    ] as const) {
      const { values, props } = load({ a: field }, file, { env: { V_PORT: text } });
      expect([values.a, props.warnings]).toMatchObject([text, warning(message)]);
    }
  });

  it.each(['a\nb\n', 'Hello {{name}}, ${user}', 'x7$(kq', 'null', 'pa$$word'])(
    'that is %j is quiet',
    (V) => {
      expect(load({ a: { env: 'V' } }, '', { env: { V } }).props.warnings).toEqual([]);
    },
  );

  it('is looked at under a schema, is a hint for a number, and is left to t.custom', () => {
    const read = (type) => load({ a: { env: 'V', type } }, '', { env: { V: '$(PORT)' } });
    expect(read(z.string()).props.warnings).toMatchObject(warning('not resolved'));
    expect(problemOf(() => read(t.port)).message).toContain('not resolved');
    expect(read(t.custom(String)).props.warnings).toEqual([]);
  });

  it("that is Kubernetes' own gets a warning inside a URL, and under a service's name", () => {
    expect(
      load({ a: {} }, 'a=redis://${H:h}:${R_PORT:6379}', { env: { R_PORT: LINK } }).props.warnings,
    ).toMatchObject(warning('Kubernetes'));
    const options = { envPrefix: 'APP_', env: { APP_SERVICE_HOST: '10.0.0.7', APP_PORT: LINK } };
    expect(load({ a: { key: 'service.host' } }, '', options).props.warnings).toMatchObject([
      { code: 'ambiguous', key: 'service.host' },
    ]);
    expect(load({ a: { env: 'APP_SERVICE_HOST' } }, '', options).props.warnings).toEqual([]);
  });
});

describe('a line of a file', () => {
  const read = (text, type: unknown = String, field = {}) =>
    load({ a: { type: type as never, ...field } }, `a=${text}`, { env: { MY_VAR: 'p', x: 'v' } });

  it.each([
    ['@project.version@', String, '@project.version@', 'not resolved'],
    ['pg # main', String, 'pg # main', 'inline comment'],
    ['[a, b]', [String], ['[a', 'b]'], 'brackets'],
    ['postgres://shop:1234#fish@pg/shop', URL, expect.any(URL), 'percent-encode'],
    ['postgres://shop:1234/fish@pg/shop', String, expect.any(String), 'percent-encode'],
    ['https://shop:1234?fish@pg/shop', URL, expect.any(URL), 'percent-encode'],
    ['0640', t.int, 640, '0o'],
    ['${N:?must be set}', String, '?must be set', 'write ${N}'],
    ['${env:MY_VAR}', String, 'MY_VAR', 'write ${MY_VAR}'],
    ['${env:MY_VAR:-x}', String, 'MY_VAR:-x', 'write ${MY_VAR}'],
    ['${sm://db}', String, '//db', 'sources'],
    ['${N:=on}', String, '=on', ':='],
    ['${N:+on}', String, '+on', ':+'],
    ['\\${x}', String, '\\v', '$${'],
    ['\\\\${x}', String, '\\v', '$${'],
  ])('that is %s stays, with a warning', (text, type, value, message) => {
    const { values, props } = read(text, type);
    expect([values.a, props.warnings]).toMatchObject([value, warning(message)]);
    expect(JSON.stringify(props.warnings)).not.toContain('fish');
  });

  it.each([
    ['pg \\# main', String],
    ['1px solid #fff', String],
    ['a@b.test,c@d.test', String],
    ['[::1]:80,[::2]:80', [String]],
    ['[::1]', [String]],
    ['http://h:8080/@scope/x', URL],
    ['postgres://h:5432/db?user=a@b', URL],
    ['0640', String],
    ['007', t.int],
    ['${Q:?a=b}', String],
    ['${env:dev}', String],
    ['${ZONE:+02:00}', String],
    ['${N:-?meant}', String],
    ['C:\\data\\${x}', String],
  ])('that is %s is quiet', (text, type) => expect(read(text, type).props.warnings).toEqual([]));

  it.each(['${N:?must be set}', '${env:MY_VAR}', '${sm://db}'])(
    'that is %s is an error for a secret',
    (text) => {
      expect(problemOf(() => read(text, String, { secret: true }))).toMatchObject({
        code: 'placeholder',
        origin: { line: 1 },
      });
    },
  );

  it('may write an octal number with 0o', () => expect(read('0o640', t.int).values.a).toBe(0o640));

  it('that a password breaks as a URL is refused with the same advice', () => {
    expect(problemOf(() => read('postgres://shop:my#fish@pg/shop', URL)).message).toMatch(
      /\[redacted\][^]*percent-encode/,
    );
  });
});

it('warns where an empty NAME_FILE blanks a secret', () => {
  const env = { PIN_FILE: fileWith('') };
  const { values, props } = load({ pin: { env: 'PIN', secret: true } }, 'pin=1', { env });
  expect([values.pin, props.warnings]).toMatchObject([
    '',
    [{ message: expect.stringContaining('emptyAsUnset') }],
  ]);
});
