import Joi from 'joi';
import { fromDefaults, Prop, t } from 'nestjs-props';
import { z } from 'zod';
import { load } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { problemOf } from '../support/problems';

it.each([
  ['FIRST=a', { SECOND: 'b' }, 'b', 1],
  ['FIRST=b', { SECOND: 'b' }, 'b', 0],
  ['FIRST=${SECOND}', { SECOND: 'b' }, 'b', 0],
  ['SECOND=a', { FIRST: 'b' }, 'b', 0],
  ['', { FIRST: 'a', SECOND: 'b' }, 'a', 0],
])(
  'of two env names, %j in .env and the real %j give %s, with %i warnings',
  (text, env, value, count) => {
    const { values, props } = load({ a: { env: ['FIRST', 'SECOND'] } }, '', {
      envFile: fileWith(text),
      env,
    });
    expect([values.a, props.warnings.length]).toEqual([value, count]);
  },
);

describe("a profile's .env file", () => {
  const baseDir = folderWith({ '.env': 'A=1', '.env.production': 'A=2' });
  const read = (envFile) =>
    load({ a: { env: 'A' } }, '', { baseDir, file: undefined, envFile, profile: 'production' });

  it('gets one warning that shows how to list it', () => {
    expect(read('.env').props.warnings).toMatchObject([
      { code: 'file', message: expect.stringMatching(/envFile: .*'\.env\.production'/) },
    ]);
  });

  it('is quiet once it is listed', () => {
    const { values, props } = read(['.env', '.env.production']);
    expect([values.a, props.warnings]).toEqual(['2', []]);
  });
});

it.each([
  ['DB_HOSTNAME', 'DB_HOSTNAM', 1],
  ['DATABASE_URL', 'DATABSAE_URL', 1],
  ['JWT_SECRET', 'JWT_SECRT', 1],
  ['APP_PORT', 'API_PORT', 0],
  ['HTTPS_PROXY', 'HTTP_PROXY', 0],
  ['HTTP_PROXY', 'HTTPS_PROXY', 0],
  ['DATABASE1_URL', 'DATABASE2_URL', 0],
  ['DATABASE_URL', 'DATABASE2_URL', 0],
  ['CONNECTION_URL', 'CONECTON_URL', 0],
])('for the field of %s, the real variable %s gives %i warnings', (env, name, count) => {
  const warningsOf = (text, more = {}) =>
    load({ a: { env, default: 'd' } }, text, { env: { [name]: 'x', ...more } }).props.warnings;
  const expected = Array(count).fill({
    code: 'unknown-key',
    key: name,
    message: expect.stringContaining(env),
  });
  expect([warningsOf(''), warningsOf('a=file'), warningsOf('', { [env]: 'y' })]).toMatchObject([
    expected,
    expected,
    [],
  ]);
});

describe("a default of ''", () => {
  it('is the value of a string field, whatever its type', () => {
    class Config {
      @Prop({ type: t.url }) readonly callback: string = '';
      @Prop({ type: t.pem, default: '' }) readonly key!: string;
      @Prop({ type: t.custom((text) => text.toLowerCase()) }) readonly name = '';
      @Prop({ type: z.email(), default: '' }) readonly admin!: string;
      @Prop({ type: t.url, default: '', optional: true }) readonly spare?: string;
    }
    expect(fromDefaults(Config)).toEqual({ callback: '', key: '', name: '', admin: '' });
  });

  it.each([t.port, URL, t.custom(Number)])(
    'is named in the problem of another field (%#)',
    (type) => {
      expect(problemOf(() => load({ a: { type, default: '' } }, ''))).toMatchObject({
        code: 'missing',
        message: expect.stringContaining("its default ''"),
      });
    },
  );
});

it.each([
  [Joi.number().default(3000), true],
  [z.coerce.number().default(3000), true],
  [t.json(z.object({}).default({})), true],
  [Joi.number(), false],
  [z.coerce.string(), false],
])("a missing value says to move a schema's default, if it has one (%#)", (type, hasHint) => {
  const { code, message } = problemOf(() => load({ a: { type } }, ''));
  expect([code, message.includes('default to @Prop')]).toEqual(['missing', hasHint]);
});

it.each(['["a","b",]', '["a","b"', '["a", "b]', '[ "a" "b" ]'])(
  'a list of %s is broken JSON',
  (V) => {
    const { code, message } = problemOf(() =>
      load({ a: { type: [String], env: 'V' } }, '', { env: { V }, failOnWarning: true }),
    );
    expect([code, message]).toEqual([
      'invalid',
      expect.stringMatching(/^(?![^]*remove them).*broken JSON/),
    ]);
  },
);
