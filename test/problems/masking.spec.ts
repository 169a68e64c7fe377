import { t } from 'nestjs-props';
import { z } from 'zod';
import { load } from '../support/classes';
import { errorOf, problemOf } from '../support/problems';

const shown = (key, text, options = {}) =>
  load({ a: { key, ...options } }, '', { overrides: { [key]: text } }).props.explain()[0]!.value;

it.each(
  'dbPass jwt.key signing-key encryption.key sentry.dsn slack.webhook headers.Authorization redis.auth salt DB_PASS2 stripe.key SLACK_WEBHOOK_URL jwt.keys.1 APIKey passWord S3_KEY AZURE_STORAGE_KEY'.split(
    ' ',
  ),
)('masks %s', (key) => expect(shown(key, 'x')).toBe('[redacted]'));

it.each(
  'cache.key-prefix author key auth.issuer salt-rounds partition.key publicKey keyFile compass tokenizer'.split(
    ' ',
  ),
)('shows %s', (key) => expect(shown(key, 'x')).toBe('x'));

it.each([
  [
    '-----BEGIN RSA PRIVATE KEY-----\nhunter2\n-----END RSA PRIVATE KEY-----',
    '-----BEGIN RSA PRIVATE KEY-----[redacted]',
  ],
  ['Bearer hunter2', 'Bearer [redacted]'],
  ['Basic aHVudGVyMg==', 'Basic [redacted]'],
  ['https://hunter2@h:8080/x', 'https://[redacted]@h:8080/x'],
  ['AccountName=a;AccountKey=hunter2==;X=1', 'AccountName=a;AccountKey=[redacted];X=1'],
  ['https://h/x?sv=1&sig=hunter2&se=2', 'https://h/x?sv=1&sig=[redacted]&se=2'],
  ['Server=s;Password=a&b;X=1', 'Server=s;Password=[redacted];X=1'],
  ['Pwd={a;b};X=1', 'Pwd=[redacted];X=1'],
  ['Pwd={a;b}};c};X=1', 'Pwd=[redacted];X=1'],
  ['amqp://hunter2hunter2hunter2@h', 'amqp://[redacted]@h'],
  ['https://hooks.slack.com/services/T0/B0/hunter2', 'https://hooks.slack.com/services/[redacted]'],
  [`ghp_${'a'.repeat(36)}`, '[redacted]'],
  ['ssh://git@h/repo', 'ssh://git@h/repo'],
  ['Basic authentication', 'Basic authentication'],
])('shows %j as %j', (text, expected) => expect(shown('a', text)).toBe(expected));

it.each(['pin aHVudGVyMg==', 'pin hunter2=x', 'PIN hunter2==b'])(
  'does not print the line %j as an unknown key',
  (line) => {
    expect(
      errorOf(() => load({ pin: { secret: true, optional: true } }, line, { strict: true }))
        .message,
    ).not.toMatch(/aHVu|hunter2/);
  },
);

describe('a name alone', () => {
  it.each([t.duration, t.bytes, Boolean, t.oneOf(['a'])])('masks no harmless type (%#)', (type) => {
    const options = { env: { TOKEN_EXPIRES_IN: '15x' } };
    expect(
      problemOf(() => load({ token: { type, env: 'TOKEN_EXPIRES_IN' } }, '', options)).message,
    ).toMatch(/^"15x"/);
    expect(
      problemOf(() => load({ a: { type } }, 'a=${TOKEN_EXPIRES_IN}', options)).message,
    ).toMatch(/^"15x"/);
    expect(problemOf(() => load({ a: { type, secret: true } }, 'a=15x')).message).toMatch(
      /^\[redacted/,
    );
  });

  it('still masks a long word that the type refuses', () => {
    expect(shown('token', 'authorization', { type: t.oneOf(['authorization']) })).toBe(
      'authorization',
    );
    expect(problemOf(() => shown('token', 'c2VjcmV0c2VjcmV0', { type: Boolean })).message).toMatch(
      /^\[redacted/,
    );
  });
});

it.each([
  [z.strictObject({}), '{"hunter2": 1}', '[redacted] does not fit its schema'],
  [z.record(z.string(), z.string()), '{"hunter2": 1}', '[redacted] does not fit its schema'],
  [z.object({ pin: z.string().min(9) }), '{"pin": "hunter2"}', 'pin: Too small'],
])("shows only the names in a secret's JSON that its schema has too", (schema, json, shown) => {
  const { message } = problemOf(() =>
    load({ a: { type: t.json(schema), secret: true } }, `a=${json}`),
  );
  expect(message).toContain(shown);
  expect(message).not.toContain('hunter2');
});
