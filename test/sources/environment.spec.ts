import { fromDefaults, loadProps, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';
import { problemOf } from '../support/problems';

afterEach(() => delete process.env.PROPS_TEST_VALUE);

it('reads process.env by default, not with env: false, and never writes it', () => {
  const type = classOf({
    a: { env: 'PROPS_TEST_VALUE', default: 'd' },
    b: { env: 'PROPS_TEST_UNSET', optional: true },
  });
  process.env.PROPS_TEST_VALUE = 'set';
  const before = { ...process.env };
  expect({ ...fromDefaults(type, { file: fileWith('c=1') }) }).toStrictEqual({
    a: 'set',
    b: undefined,
  });
  expect(fromDefaults(type, { env: false }).a).toBe('d');
  expect({ ...process.env }).toEqual(before);
});

it('gives a class that is built later the variables as they were', () => {
  process.env.PROPS_TEST_VALUE = 'first';
  const props = loadProps();
  process.env.PROPS_TEST_VALUE = 'second';
  expect(props.get(classOf({ a: { env: 'PROPS_TEST_VALUE' } })).a).toBe('first');
});

it('takes the first of several variables that is set', () => {
  const env = { B: '', C: '3', D: '4' };
  expect(
    load({ n: { type: Number, env: ['A', 'toString', 'B', 'C', 'D'] } }, '', { env }).values.n,
  ).toBe(3);
});

it.each([
  ['db.pool-size', 'APP_', 'APP_DB_POOL_SIZE'],
  ['db.poolSize', 'APP_', 'APP_DB_POOL_SIZE'],
  ['s3.baseURL', '', 'S3_BASE_URL'],
  ['HTTPProxy.allowedIPs', '', 'HTTP_PROXY_ALLOWED_IPS'],
  ['port', 'APP', 'APP_PORT'],
])('the key %s with the prefix %j is %s', (key, envPrefix, variable) => {
  expect(load({ a: { key } }, '', { envPrefix, env: { [variable]: 'x' } }).values.a).toBe('x');
});

it('gives keys no variables without envPrefix', () => {
  expect(load({ port: {} }, 'port=1', { env: { PORT: '2', port: '3' } }).values.port).toBe('1');
});

it('skips a Kubernetes service link for a number, with a warning', () => {
  const env = { REDIS_PORT: 'tcp://10.0.0.7:6379' };
  const fields = {
    port: { type: t.port, env: 'REDIS_PORT' },
    viaPlaceholder: { type: t.port },
    link: { env: 'REDIS_PORT' },
  };
  const { values, props } = load(fields, 'port=1\nviaPlaceholder=${REDIS_PORT:2}', { env });
  expect(values).toEqual({ port: 1, viaPlaceholder: 2, link: env.REDIS_PORT });
  expect(props.warnings).toMatchObject(
    Array(3).fill({ code: 'ambiguous', origin: { source: 'env REDIS_PORT' } }),
  );
});

describe('NAME_FILE', () => {
  const fields = { pin: { secret: true, env: 'PIN' } };

  it("holds a secret field's value, also under envPrefix", () => {
    expect(load(fields, 'pin=f', { env: { PIN_FILE: fileWith('a${b}\r\n') } }).values.pin).toBe(
      'a${b}',
    );
    expect(
      load(fields, '', { envPrefix: 'A_', env: { A_PIN_FILE: fileWith('x') } }).values.pin,
    ).toBe('x');
  });

  it('means nothing to other fields', () => {
    expect(
      load({ log: { env: 'LOG' } }, 'log=f', { env: { LOG_FILE: fileWith('x') } }).values.log,
    ).toBe('f');
  });

  it('is left to a field that declares that variable', () => {
    const env = { KEY: 'k', KEY_FILE: '/some/path' };
    expect(load({ key: { secret: true }, keyFile: {} }, '', { envPrefix: '', env }).values).toEqual(
      { key: 'k', keyFile: '/some/path' },
    );
  });

  it('is an error beside NAME', () => {
    expect(
      problemOf(() => load(fields, '', { env: { PIN: '1', PIN_FILE: fileWith('2') } })).message,
    ).toContain('both PIN and PIN_FILE');
  });

  it('is one file problem when the file is missing', () => {
    expect(problemOf(() => load(fields, '', { env: { PIN_FILE: '/no/such/file' } }))).toMatchObject(
      { code: 'file', key: 'pin', origin: { source: 'env PIN_FILE' } },
    );
  });
});
