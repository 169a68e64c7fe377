import { fromMap, loadProps, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { problemOf, problemsOf } from '../support/problems';

const env = { H: 'host', EMPTY: '', RAW: 'a${b}' };
const expand = (text, options = {}) =>
  load({ v: {} }, `v=${text}\nk=key\npool-size=5\nkey.x=nested\nother=\${NOPE}`, {
    env,
    ...options,
  }).values.v;

it.each([
  ['x7$kq', 'x7$kq'],
  ['$$ and $', '$$ and $'],
  ['${H}/${H}', 'host/host'],
  ['${k}/${k}', 'key/key'],
  ['${poolSize}', '5'],
  ['${K:no}', 'no'],
  ['${RAW}', 'a${b}'],
  ['http://${NOPE:-near}:81/p', 'http://near:81/p'],
  ['${H:-other}', 'host'],
  ['${NOPE:-8080}', '8080'],
  ['${NOPE:-10}', '10'],
  ['${NOPE: -1}', '-1'],
  ['${NOPE:http://a:1}', 'http://a:1'],
  ['${NOPE:}', ''],
  ['${NOPE:${NIX:${k}}}', 'key'],
  ['${H:${NOPE}}', 'host'],
  ['${NOPE:{"a":{}}}', '{"a":{}}'],
  ['${EMPTY:x}', ''],
  ['${EMPTY:-x}', 'x'],
  ['${${k}.x}', 'nested'],
  ['$${H} $${', '${H} ${'],
  ['${NOPE:$${H}}', '${H}'],
  ['${H', '${H'],
  ['${a ${H}', '${a host'],
  ['${constructor:none}', 'none'],
  ['${v:self}', 'self'],
])('%s is %s', (text, expected) => expect(expand(text)).toBe(expected));

it.each([
  ['${NOPE}', '${NOPE} is not set'],
  ['${}', 'is not set'],
  ['${v}', '${v} is not set'],
  ['${H:-1}', 'write ${H:1} for 1, or ${H: -1} for minus 1'],
  ['${H:${N:-1}}', '${N:1}'],
])('%s is an error with its line', (text, message) => {
  expect(problemOf(() => expand(text))).toMatchObject({
    code: 'placeholder',
    key: 'v',
    origin: { line: 1 },
    message: expect.stringContaining(message),
  });
});

it('looks at overrides, then variables, then keys', () => {
  expect(expand('${k}', { env: { k: 'variable' } })).toBe('variable');
  expect(expand('${k}', { env: { k: 'variable' }, overrides: { k: 'override' } })).toBe('override');
  expect(expand('${k}', { env: { A_K: 'prefixed' }, envPrefix: 'A_' })).toBe('prefixed');
});

it('is off with placeholders: false, in defaults too', () => {
  expect(
    load({ a: {}, b: { default: '$${x}' } }, 'a=${x}', { placeholders: false }).values,
  ).toEqual({ a: '${x}', b: '$${x}' });
});

it('never expands data', () => {
  const text = 'a${b}$${c}';
  const options = {
    env: { E: text },
    directory: folderWith({ d: text }),
    sources: [{ name: 'vault', values: { s: text } }],
    overrides: { o: text },
  };
  const type = classOf({ e: { env: 'E' }, d: {}, s: {}, o: {}, m: {} });
  expect(Object.values(fromMap(type, { m: text }, options))).toEqual(Array(5).fill(text));
});

it('gives a declared key the text that its field gets, from any listed class', () => {
  const Link = classOf({ url: { default: '${db.host}:${db.port}/${db.wait}/${db.tags}' } });
  const Db = classOf(
    {
      host: { env: 'H' },
      port: { type: t.port, default: 5432 },
      wait: { type: t.duration, default: '1 m' },
      tags: { type: [String] },
    },
    'db',
  );
  const options = { env, file: fileWith('db.host=file\ndb.tags[0]=a\ndb.tags[1]=b') };
  expect(loadProps({ ...options, classes: [Link, Db] }).get(Link).url).toBe('host:5432/1 m/a,b');
  expect(loadProps({ ...options, classes: [Db] }).get(Link).url).toBe('host:5432/1 m/a,b');
});

it('never resolves an entry to itself, but lets it build on a lower one', () => {
  const fields = { PORT: { type: t.port, default: 1 } };
  expect(load(fields, 'PORT=${PORT:80}').values.PORT).toBe(80);
  expect(load(fields, 'PORT=${PORT:80}', { env: { PORT: '81' } }).values.PORT).toBe(81);
  expect(load(fields, 'PORT=${PORT:80}', { env: { PORT: '' } }).values.PORT).toBe(80);
  const baseDir = folderWith({ a: 'path=${path:/a}', b: 'path=${path}:/b' });
  expect(load({ path: {} }, '', { baseDir, file: ['a', 'b'] }).values.path).toBe('/a:/b');
});

it('treats a value that expands to nothing as empty', () => {
  expect(load({ n: { type: Number, default: 7 } }, 'n=${N:}').values.n).toBe(7);
});

it('leaves a value that lost unexpanded', () => {
  expect(load({ a: { env: 'H' } }, 'a=${NOPE}', { env }).values.a).toBe('host');
});

it('reports a cycle once', () => {
  const problem = problemOf(() => load({ a: {}, b: {} }, 'a=${b}\nb=${c}\nc=${a}'));
  expect(problem).toMatchObject({
    code: 'placeholder',
    message: expect.stringContaining('a -> b -> c -> a'),
  });
  expect(
    problemOf(() => load({ a: { default: '${b}' }, b: { default: '${a}' } }, '')).message,
  ).toContain('cycle');
});

it('reports each cause once, on its own line', () => {
  const problems = problemsOf(() =>
    load({ a: {}, b: {}, c: {}, d: {} }, 'a=${x}\nb=${x}\nx=${N1}${N2}${N1}\nc=${d}'),
  );
  expect(problems.map(({ code, key, origin }) => [code, key, origin?.line])).toEqual([
    ['placeholder', 'x', 3],
    ['placeholder', 'x', 3],
    ['missing', 'd', undefined],
  ]);
});

describe('limits', () => {
  const chain = (steps, line, last) =>
    `${Array.from({ length: steps }, (_, n) => `k${n}=${line(`\${k${n + 1}}`)}`).join('\n')}\nk${steps}=${last}`;

  it('allows 32 steps and no more, in whatever order the fields come', () => {
    expect(load({ k0: {} }, chain(32, String, 'x')).values.k0).toBe('x');
    expect(problemOf(() => load({ k0: {} }, chain(33, String, 'x'))).code).toBe('limit');
    expect(problemOf(() => load({ k20: {}, k0: {} }, chain(33, String, 'x'))).code).toBe('limit');
  });

  it('refuses fallbacks that nest without end', () => {
    expect(problemOf(() => expand(`${'${N:'.repeat(50_000)}${'}'.repeat(50_000)}`)).code).toBe(
      'limit',
    );
  });

  it('refuses doubling at 1 MiB, and finishes it at once when empty', () => {
    const double = (next) => next + next;
    expect(load({ k0: {} }, chain(20, double, 'x')).values.k0).toHaveLength(2 ** 20);
    expect(problemOf(() => load({ k0: {} }, chain(30, double, 'x'))).code).toBe('limit');
    expect(load({ k0: {} }, chain(31, double, '')).values.k0).toBe('');
  });

  it('passes quickly over many unclosed openings', () => {
    expect(expand('${'.repeat(600_000))).toHaveLength(1_200_000);
  });
});

it("skips a key's blank variable for a number, where no field declares the key", () => {
  expect(
    load({ n: { type: Number } }, 'n=${other:1}', { envPrefix: 'A_', env: { A_OTHER: '' } }).values
      .n,
  ).toBe(1);
});
