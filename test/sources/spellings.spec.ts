import { loadProps, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { problemOf, problemsOf } from '../support/problems';

const Db = classOf({
  host: { default: 'h' },
  poolSize: { default: '1' },
  password: { optional: true, env: 'PGPASSWORD' },
});
const withEnv = (fields, env, text = '', options = {}) =>
  load(fields, text, { envPrefix: 'APP_', env, strict: true, ...options });
const db = { db: { type: Db } };

describe('under a prefix', () => {
  it('a variable may differ in underscores, and the exact one wins', () => {
    const { values, props } = withEnv(db, {
      APP_DB__HOST: 'a',
      APP_DB_POOLSIZE: '2',
      APP_DB_POOL_SIZE: '3',
    });
    expect([values.db, props.warnings]).toEqual([{ host: 'a', poolSize: '3' }, []]);
    expect(
      withEnv({ myDb: { type: classOf({ a: {} }), optional: true } }, { APP_MYDB__A: 'x' }).values
        .myDb,
    ).toEqual({ a: 'x' });
    expect(withEnv({ l: { type: [classOf({ a: {} })] } }, { APP_L__0__A: 'x' }).values.l).toEqual([
      { a: 'x' },
    ]);
    expect(withEnv(db, { DB__HOST: 'a' }, '', { envPrefix: '' }).values.db.host).toBe('h');
  });

  it("it never takes another field's exact variable", () => {
    const fields = { a: { key: 'a.bc', optional: true }, b: { key: 'ab.c', optional: true } };
    expect(withEnv(fields, { APP_A_BC: 'x' }).values).toEqual({ a: 'x' });
  });

  it.each(['APP_DB_HOTS', 'APP_BD_HOST', 'APP_DB_POOLSIZ', 'APP_db_host'])(
    '%s is a warning, also under strict and over a file',
    (name) => {
      expect(withEnv(db, { [name]: 'x' }, 'db.host=f').props.warnings).toMatchObject([
        {
          code: 'unknown-key',
          key: name,
          message: expect.stringContaining('did you mean APP_DB_'),
        },
      ]);
    },
  );

  it("other programs' variables are not", () => {
    const env = {
      APP_VERSION: '1',
      APP_DB_PORT: '1',
      DB_HOTS: '1',
      APP_PORT: 'tcp://10.0.0.7:80',
      APP_PORT_80_TCP: 'x',
      APP_SERVICE_PORT: '80',
    };
    expect(
      withEnv({ ...db, ports: { optional: true } }, { ...process.env, ...env }).props.warnings,
    ).toEqual([]);
  });

  it('a variable that feeds two keys is ambiguous', () => {
    const fields = { a: { key: 'pool-size' }, b: { key: 'pool.size' } };
    expect(withEnv(fields, { APP_POOL_SIZE: '1' }).props.warnings).toMatchObject([
      { code: 'ambiguous', origin: { source: 'env APP_POOL_SIZE' } },
    ]);
  });
});

it.each([
  [{ env: 'DB_HOST' }, undefined, 'DB_HOTS'],
  [{ env: 'DB_HOST' }, undefined, 'APP_DB_HOST'],
  [{}, 'APP_', 'APP_DB_HOTS'],
  [{}, 'APP_', 'DB_HOST'],
  [{}, undefined, 'DB_HOST'],
])('a missing value names a look-alike variable (%#)', (field, envPrefix, name) => {
  const options = { envPrefix, env: { [name]: 'x' }, failOnWarning: true };
  expect(
    problemOf(() => load({ a: { key: 'db.host', ...field } }, '', options)).message.split('\n')[1],
  ).toContain(name);
});

it('a .env name that resembles the variable of an unset field is a warning', () => {
  const warningsOf = (text) =>
    load({ a: { env: 'DB_HOST', default: 'h' } }, '', { envFile: fileWith(text) }).props.warnings;
  expect(warningsOf('\nDB_HOTS=x')).toMatchObject([{ code: 'unknown-key', origin: { line: 2 } }]);
  expect(warningsOf('DB_HOTS=x\nDB_HOST=y')).toEqual([]);
});

it('NAME_FILE for a password that lacks secret: true is a warning', () => {
  expect(load(db, '', { env: { PGPASSWORD_FILE: '/run/x' } }).props.warnings).toMatchObject([
    { message: expect.stringContaining('secret: true') },
  ]);
});

describe('a mounted file', () => {
  it.each([
    'db_password',
    'DB_PASSWORD',
    'db-password',
    'APP_DB_PASSWORD',
    'PGPASSWORD',
    'pgpassword',
  ])('called %s is read', (name) => {
    const { values, props } = withEnv({ db: { type: Db, optional: true } }, {}, '', {
      directory: folderWith({ [name]: 'p' }),
    });
    expect([values.db.password, props.warnings]).toEqual(['p', []]);
  });

  it.each([
    { directory: folderWith({ 'db.pasword': 'p' }) },
    { directory: folderWith({ db_pasword: 'p' }) },
    { sources: [{ name: 'vault', values: { 'db.pasword': 'p' } }] },
    { overrides: { 'db.pasword': 'p' } },
  ])('or value that is mistyped is a warning, though a file sets the key (%#)', (options) => {
    expect(withEnv(db, {}, 'db.password=dev', options).props.warnings).toMatchObject([
      { code: 'unknown-key', message: expect.stringContaining('"db.password"') },
    ]);
  });
});

describe('a record', () => {
  const Ldap = classOf({
    url: {},
    dn: { optional: true },
    bindDn: { optional: true },
    pin: { secret: true, optional: true },
  });

  it('with fromEnv gets entries from variables', () => {
    const fields = {
      ldap: { type: t.record(Ldap, { fromEnv: true }) },
      tags: { type: t.record(String, { fromEnv: true }) },
      tagsMode: {},
    };
    const env = {
      APP_LDAP_CORP_URL: 'a',
      APP_LDAP_CORP_BIND_DN: 'b',
      APP_LDAP_CORP_PIN_FILE: fileWith('1'),
      APP_LDAP_EU_WEST_URL: 'c',
      APP_TAGS_MY_TEAM: 'd',
      APP_TAGS_MODE: 'e',
    };
    const { values, props } = withEnv(fields, env, 'ldap.eu-West.url=file');
    expect(values).toEqual({
      ldap: { corp: { url: 'a', bindDn: 'b', pin: '1' }, 'eu-West': { url: 'c' } },
      tags: { my_team: 'd' },
      tagsMode: 'e',
    });
    expect(props.warnings).toEqual([]);
  });

  it.each(['', 'tenants.main.url=u'])('without it, warns of such a variable', (text) => {
    expect(
      withEnv({ tenants: { type: t.record(Ldap) } }, { APP_TENANTS_ACME_URL: 'x' }, text).props
        .warnings,
    ).toMatchObject([{ key: 'APP_TENANTS_ACME_URL', message: expect.stringContaining('fromEnv') }]);
  });
});

describe('a blank variable', () => {
  const outcome = (field, text, emptyAsUnset?) => {
    const { values, props } = load({ a: field }, text, { env: { V: '' }, emptyAsUnset });
    return [values.a, props.warnings.length];
  };
  it.each([
    [{ env: 'V', secret: true }, 'a=low', undefined, ['', 1]],
    [{ env: 'V', secret: true }, '', undefined, ['', 1]],
    [{ secret: true }, 'a=${V}', undefined, ['', 1]],
    [{ secret: true }, 'a=${V:}', undefined, ['', 0]],
    [{ env: 'V', secret: true, optional: true }, '', undefined, ['', 0]],
    [{ env: 'V' }, 'a=low', undefined, ['', 0]],
    [{ env: 'V', secret: true }, 'a=low', false, ['', 0]],
    [{ env: 'V', secret: true }, 'a=low', true, ['low', 0]],
    [{ env: 'V', type: [String] }, 'a=low', true, [['low'], 0]],
    [{}, 'a=x${V:low}', true, ['xlow', 0]],
  ])('for %j over %j, with emptyAsUnset %s', (field, text, option, expected) =>
    expect(outcome(field, text, option)).toEqual(expected),
  );
});

it('failOnWarning makes an error of every warning, with its own code, each time', () => {
  const fields = { a: { aliases: ['old'] } };
  expect(
    problemsOf(() => load(fields, 'old=1\nold=2', { failOnWarning: true })).map(({ code }) => code),
  ).toEqual(['ambiguous', 'deprecated']);
  const props = loadProps({ overrides: { old: '1' }, failOnWarning: true });
  const Late = classOf(fields);
  expect([1, 2].map(() => problemOf(() => props.get(Late)).code)).toEqual([
    'deprecated',
    'deprecated',
  ]);
});

it('warns of two mounted files that give one key two values', () => {
  const directory = folderWith({ 'db.host': 'a', db_host: 'b', DB_HOST: 'a' });
  const { values, props } = load(db, '', { directory });
  expect(values.db.host).toBe('a');
  expect(props.warnings).toMatchObject([{ code: 'ambiguous', key: 'db_host' }]);
});
