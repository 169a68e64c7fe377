import { join } from 'node:path';
import { loadProps, t } from 'nestjs-props';
import { classOf, type Fields } from '../support/classes';
import { folderWith } from '../support/files';
import { problemOf } from '../support/problems';
import { cli } from '../support/processes';

/** Loads the first of these files. */
function read(files: Record<string, string>, fields: Fields, options = {}) {
  const [name] = Object.keys(files);
  const type = classOf(fields);
  const props = loadProps({
    [name === '.env' ? 'envFile' : 'file']: join(folderWith(files), name!),
    classes: [type],
    env: {},
    envPrefix: '',
    logger: false,
    ...options,
  });
  const said = props.warnings.map(({ message, hints }) => [message, hints].join(' ')).join('\n');
  return { values: props.get(type), said, props };
}

const HOST = { host: { default: 'localhost' } };
const LINES = {
  '.env': 'HOST=a',
  'a.properties': 'host=a',
  'a.yaml': 'host: a',
  'a.json': '{"host": "a"}',
};

describe.each(Object.entries(LINES))('%s', (name, line) => {
  it.each([
    ['merge conflict', `<<<<<<< HEAD\n${line}\n=======\n${line}\n>>>>>>> main\n`],
    ['Git LFS', 'version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12\n'],
    ['ansible-vault', '$ANSIBLE_VAULT;1.1;AES256\n6231336539\n'],
    ['git-crypt', Buffer.from('\0GITCRYPT\0\xe4\x91\xff\x02', 'latin1')],
  ])('has one error that names a %s file', (words, content) => {
    expect(problemOf(() => read({ [name]: content }, HOST)).message).toContain(words);
    const { status, stderr } = cli(['generate', name], folderWith({ [name]: content }));
    expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
  });

  it('names a zero-width space before a key', () => {
    const files = { [name]: `\n${line.replace(/host/i, '\u200b$&')}` };
    let said;
    try {
      ({ said } = read(files, HOST));
    } catch (error) {
      said = String(error);
    }
    expect(said).toMatch(/zero-width space \(U\+200B\)/);
  });
});

it('says that a .jsonc file is JSON with comments', () => {
  const files = { 'a.jsonc': '{\n  // the host\n  "host": "a",\n  "port": 1\n}' };
  expect(problemOf(() => read(files, HOST)).message).toContain('JSON with comments');
});

it('names the wrong format beside a key that it hides', () => {
  expect(() => read({ 'a.jsonc': '{"host":"a"}' }, { host: {} })).toThrow('looks like JSON');
});

describe('.env', () => {
  it.each([
    ['${DB_URL-postgres://localhost/db}', {}, 'postgres://localhost/db'],
    ['${CACHE_ADDR-localhost:6379}', {}, 'localhost:6379'],
    ['${CACHE_ADDR-localhost:6379}', { CACHE_ADDR: 'cache:1' }, 'cache:1'],
    ['${CACHE_ADDR-localhost:6379}', { CACHE_ADDR: '' }, ''],
    ['${MY-VAR:x}', {}, 'x'],
    ['${db-host:x}', {}, 'x'],
    ['${WORKERS:-1}', {}, '1'],
  ])('reads %s with %j as a shell does', (text, env, expected) => {
    const { values, said } = read({ '.env': `HOST=${text}` }, HOST, { env });
    expect([values.host, said]).toEqual([expected, '']);
  });

  it('is the only format in which a dash starts a fallback', () => {
    const { said } = read({ 'a.properties': 'host=${CACHE_ADDR-localhost:6379}' }, HOST);
    expect(said).toContain(':-');
  });

  it.each([
    ['"ab\\"cd"', 'ab\\"cd', true],
    ['pa\\$word', 'pa\\$word', true],
    ["'$$2b$$10$$abc'", '$$2b$$10$$abc', false],
    ["'pa\\$word'", 'pa\\$word', false],
  ])('keeps the escape in %s', (text, expected, warns) => {
    const { values, said } = read({ '.env': `HOST=${text}` }, HOST);
    expect([values.host, said.includes('has an escape')]).toEqual([expected, warns]);
  });

  it('warns of two lines that were joined, unless the second variable is set', () => {
    const files = { '.env': 'PASSWORD=hunter2DB_HOST=prod' };
    const fields = { password: {}, dbHost: { default: 'localhost' } };
    expect(read(files, fields).said).toContain('DB_HOST');
    expect(read(files, fields).said).not.toContain('hunter2');
    expect(read(files, fields, { env: { DB_HOST: 'a' } }).said).toBe('');
  });
});

describe('YAML', () => {
  it.each([
    ['origins: [\n  a,\n  b\n]\n', t.list(String), ['a', 'b']],
    ['origins: {\n  a: b\n}\n', t.record(String), { a: 'b' }],
    [
      'origins: { jitter: .5, phone: +4930123, mask: 0xFF }',
      t.json,
      { jitter: 0.5, phone: '+4930123', mask: '0xFF' },
    ],
  ])('reads %j', (text, type, expected) => {
    expect(read({ 'a.yaml': text }, { origins: { type } }).values.origins).toEqual(expected);
  });

  it('reads a closing bracket that is level with a nested key', () => {
    const files = { 'a.yaml': 'cors:\n  origins: [\n    a,\n  ]\n  age: 5\n' };
    const fields = {
      origins: { key: 'cors.origins', type: t.list(String) },
      age: { key: 'cors.age' },
    };
    expect({ ...read(files, fields).values }).toEqual({ origins: ['a'], age: '5' });
  });

  it.each(['host: */5 * * * *', 'host: {abc\nport: 1'])('advises quotes for %j', (text) => {
    expect(() => read({ 'a.yaml': text }, HOST)).toThrow(/quotes/);
  });

  it('warns of an item that is a comment', () => {
    const { said } = read(
      { 'a.yaml': 'colours:\n  - #fff\n' },
      { colours: { type: t.list(String) } },
    );
    expect(said).toContain('comment');
  });

  it('names no-break spaces that stand for an indentation', () => {
    const files = { 'a.yaml': 'db:\n\u00a0\u00a0host: a\n' };
    expect(read(files, { host: { key: 'db.host', default: 'x' } }).said).toContain(
      'no-break space',
    );
    expect(() => read(files, { host: { key: 'db.host' } })).toThrow('no-break space');
  });
});

describe('an optional section that the base sets', () => {
  const fields = { tls: { type: classOf({ cert: {} }), optional: true } };
  const base = { 'a.yaml': 'tls:\n  cert: base.pem' };
  const under = (text) =>
    read({ ...base, 'a-prod.yaml': text }, fields, { profile: 'prod', strict: true });

  it.each(['tls: null', 'tls: ~'])('is switched off by %s', (text) => {
    expect([under(text).values.tls, under(text).said]).toEqual([undefined, '']);
  });

  it('is switched off by null in overrides', () => {
    expect(read(base, fields, { overrides: { tls: null } }).values.tls).toBeUndefined();
  });

  it('stays under a bare key', () => {
    expect([under('tls:').values.tls.cert, under('tls:').said]).toEqual(['base.pem', '']);
  });

  it('stays under false, with a warning', () => {
    const { values, said } = read({ ...base, 'a-prod.yaml': 'tls: false' }, fields, {
      profile: 'prod',
    });
    expect([values.tls.cert, said]).toEqual(['base.pem', expect.stringContaining('null')]);
  });
});

describe('profiles', () => {
  it.each([
    [{ 'a.yml': 'host: a', 'a-prod.yaml': 'host: b' }, 'prod', 'is not read'],
    [{ 'a.yml': 'host: a', 'a-default.yml': 'host: b' }, undefined, 'is not read'],
    [
      { 'a.yml': 'spring.profiles.group.prod: db', 'a-prod.yml': 'host: b' },
      'prod',
      'not followed',
    ],
    [{ 'a.yml': 'host: a\n---\nspring.profile: dev\nhost: b' }, undefined, 'on-profile'],
  ])('warns of what is passed over in %j', (files, profile, words) => {
    expect(read(files, HOST, { profile }).said).toContain(words);
  });

  it('takes the base for the development profile', () => {
    const files = { 'a.yml': 'host: a', 'a-production.yml': 'host: b' };
    expect(read(files, HOST, { profile: 'development', strict: true }).said).toBe('');
  });
});

it('does not take https for a typo of http', () => {
  const fields = { port: { key: 'http.port', default: '80' } };
  expect(read({ 'a.properties': 'https.port=443' }, fields).said).toBe('');
});

describe('secrets', () => {
  it.each(['STRIPE_KEY_LIVE', 'JWT_KEY_V2', 'SSH_KEY_BASE64'])('explain masks %s', (env) => {
    const { props } = read({ '.env': `${env}=hunter2` }, { value: { env } });
    expect(props.explain()[0]!.value).toBe('[redacted]');
  });

  it('explain masks a header inside a value', () => {
    const { props } = read({ '.env': 'HOST="X-Api-Key: hunter2"' }, HOST);
    expect(props.explain()[0]!.value).toBe('X-Api-Key: [redacted]');
  });

  it('strict masks a pair that YAML took for a key', () => {
    const { message, key } = problemOf(() =>
      read({ 'a.yaml': 'db: {password:hunter2}' }, HOST, { strict: true }),
    );
    expect(`${key} ${message}`).toContain('password:[redacted]');
  });
});

it.each([
  ['app.yaml', '```yaml\na: 1\n```\n', 1],
  ['app.json', 'Here it is:\n```json\n{"a": 1}\n```\n', 2],
])('names the Markdown fence in %s', (file, text, line) =>
  expect(problemOf(() => loadProps({ file, baseDir: folderWith({ [file]: text }) }))).toMatchObject(
    {
      code: 'syntax',
      message: expect.stringContaining('Markdown fence'),
      origin: { line },
    },
  ),
);
