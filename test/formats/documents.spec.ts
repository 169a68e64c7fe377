import { join } from 'node:path';
import fc from 'fast-check';
import { fromConfig, fromMap, loadProps, t, toMap } from 'nestjs-props';
import { parse, stringify } from 'yaml';
import { classOf, load } from '../support/classes';
import { folderWith } from '../support/files';
import { problemOf, problemsOf } from '../support/problems';
import { node } from '../support/processes';
import { runs } from '../support/seed';

const named = (name, content) => join(folderWith({ [name]: content }), name);
const from = (name, content, fields, options = {}) =>
  load(fields, '', { file: named(name, content), ...options });
const yaml = (content, fields, options = {}) => from('app.yaml', content, fields, options);
const Node = classOf({ host: {}, port: { type: t.port, default: 1 } });

it('gives equal instances for properties, YAML, JSON and an object', () => {
  const text = fc.oneof(
    fc.constantFrom('no', '1.10', '007', '~', 'null', '[]', '{"a":1}', 'a,b', ': ', '#'),
    fc.string({ unit: fc.constantFrom(...'a1 .,:#"\'\\\né-[{') }),
  );
  const name = fc.stringMatching(/^[a-c](\.[a-c]){0,2}$/);
  const node = fc.record({ host: text, port: fc.nat(65535) });
  const data = fc.record({
    s: text,
    on: fc.boolean(),
    l: fc.array(text, { maxLength: 3 }),
    nodes: fc.array(node, { maxLength: 2 }),
    labels: fc.dictionary(name, text),
    byName: fc.dictionary(name, node, { maxKeys: 3 }),
    deep: fc.dictionary(name, fc.dictionary(fc.constantFrom('x', 'y'), text, { minKeys: 1 }), {
      maxKeys: 3,
    }),
  });
  const Config = classOf({
    s: {},
    on: { type: Boolean },
    l: { type: [String] },
    nodes: { type: [Node] },
    labels: { type: t.record(String) },
    byName: { type: t.record(Node) },
    deep: { type: t.record(t.record(String)) },
  });
  const escaped = (each) =>
    each.replace(
      /[^a-z\d.[\]]/gi,
      (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );

  fc.assert(
    fc.property(data, (values) => {
      const config = fromMap(Config, values, { strict: true, logger: false });
      expect(config).toEqual(values);
      expect(fromConfig(Config, config, { logger: false })).toEqual(values);
      const properties = [...toMap(config)].map((pair) => pair.map(escaped).join('=')).join('\n');
      for (const file of [
        named('a.properties', properties),
        named('a.yml', stringify(values, { blockQuote: false })),
        named('a.JSON', JSON.stringify(values, null, 1)),
      ]) {
        expect(
          loadProps({ file, classes: [Config], strict: true, logger: false }).get(Config),
        ).toEqual(values);
      }
    }),
  );
});

it('reads YAML as the yaml package does', () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      fc.string({ unit: fc.constantFrom(...'ab :#\n\t"\'\\-é') }),
      fc.integer(),
      fc.boolean(),
      fc.constant(null),
      fc.array(tie('tree'), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom('a', 'b.c', 'd e', '1'), tie('tree'), {
        noNullPrototype: true,
      }),
    ),
  }));
  const style = fc.record({
    collectionStyle: fc.constantFrom('block', 'flow'),
    defaultStringType: fc.constantFrom('PLAIN', 'QUOTE_DOUBLE', 'QUOTE_SINGLE', 'BLOCK_LITERAL'),
    defaultKeyType: fc.constant('PLAIN'),
  });
  fc.assert(
    fc.property(tree, style, (part, options) => {
      const text = stringify({ root: { part, again: part, last: 1 } }, options as never);
      fc.pre(!/:\n\n/.test(text)); // The yaml package leaves such text unquoted, which is no YAML.
      expect(yaml(text, { root: { type: t.json } }, { strict: true }).values.root).toEqual(
        parse(text).root,
      );
    }),
    { numRuns: runs(500) },
  );
});

it('gives a scalar its text as typed', () => {
  const { values } = yaml(
    'l: [no, 1.10, 0640, 12345678901234567890, null, ~, "null"]\nempty: []\nnothing:\ndb:\ndb.host: x',
    { l: { type: [String] }, empty: { type: [String] }, nothing: {}, db: { type: Node } },
    { strict: true },
  );
  expect(values).toEqual({
    l: ['no', '1.10', '0640', '12345678901234567890', '', '', 'null'],
    empty: [],
    nothing: '',
    db: { host: 'x', port: 1 },
  });
  expect(from('a.json', '{"a": 1.10}', { a: {} }).values.a).toBe('1.10');
});

it('follows anchors and merge keys, and minds no template under strict', () => {
  const text =
    'base: &b {host: h, port: 2}\nmore: &m {port: 9}\na:\n  port: 3\n  <<: [*b, *m]\nb: *b';
  expect(yaml(text, { a: { type: Node }, b: { type: Node } }, { strict: true }).values).toEqual({
    a: { host: 'h', port: 3 },
    b: { host: 'h', port: 2 },
  });
});

it.each([
  ['a.yaml', 'db:\n  host: h\n  port: x'],
  ['a.yaml', 'db:\n  host: h\n  port:\n    - 1'],
  ['a.yaml', 'db:\n  port: 1\n  host: {}'],
  ['a.json', '{"db": {\n"host": "h",\n"port": "x"}}'],
])('names the line of a wrong value in %s', (name, text) => {
  expect(problemOf(() => from(name, text, { db: { type: Node } }))).toMatchObject({
    code: 'invalid',
    origin: { line: 3 },
  });
});

it.each([
  ['a: {b}', 'not a mapping'],
  ['a: 1\na: 2', 'set again'],
  ['a=1', "format: 'properties'"],
])('warns of %j', (text, message) => {
  expect(yaml(text, { a: { default: 'd' } }).props.warnings).toMatchObject([
    { message: expect.stringContaining(message) },
  ]);
});

it.each([
  ['a.yaml', 'a:\n\tb: hunter2', 'tab'],
  ['a.yaml', 'a: 1\npin: hunter2: x', 'holds ": "'],
  ['a.yaml', 'a: 1\npin: @hunter2@', 'start with @'],
  ['a.yaml', 'a: 1\npin: !hunter2', 'tag'],
  ['a.yaml', 'a: 1\npin: !hunter2!x y', 'tag'],
  ['a.yaml', 'a: 1\npin: !!js/function hunter2', 'tag'],
  ['a.yaml', 'a: 1\npin: *hunter2', 'alias'],
  ['a.yaml', 'a: 1\npin: &hunter2', 'anchor'],
  ['a.yaml', 'a: 1\npin: {{ .hunter2 }}', 'template'],
  ['a.yaml', '\n- hunter2', 'must hold keys'],
  ['a.json', '{"a": 1,\n// hunter2\n"b": 2}', 'no comments'],
  ['a.json', '{\n"a": "hunter2",\n}', 'trailing comma'],
  ['a.json', '{\n"a": hunter2}', 'a value is expected'],
  ['a.json', '{\n"a": "hunter2\n}', 'not closed'],
])('names the line and cause, and quotes nothing, in %s: %j', (name, text, cause) => {
  const problem = problemOf(() => from(name, text, { a: {} }));
  expect(problem).toMatchObject({
    code: 'syntax',
    origin: { line: 2 },
    message: expect.stringContaining(cause),
  });
  expect(problem.message).not.toContain('hunter2');
});

it('takes as JSON exactly what JSON.parse does', () => {
  const piece = fc.constantFrom(...'{}[],:" \n\\1-.e0', '"a"', '"a":', 'true', 'null', '\\u00e9');
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
      const text = `{"r": [${pieces.join('')}]}`;
      let expected;
      try {
        expected = JSON.parse(text).r;
      } catch {
        return expect(problemOf(() => from('a.json', text, { r: { type: t.json } })).code).toBe(
          'syntax',
        );
      }
      expect(from('a.json', text, { r: { type: t.json } }).values.r).toEqual(expected);
    }),
    { numRuns: runs(1000) },
  );
});

describe.each([
  ['a.yaml', '# c\r\na: é\r\n'],
  ['a.json', '{\r\n"a": "é"}\r\n'],
])('%s', (name, text) => {
  it.each([
    [text, 'é'],
    [`\ufeff${text}`, 'é'],
    [Buffer.from(`\ufeff${text}`, 'utf16le'), 'é'],
    ['', 'd'],
    ['\n', 'd'],
  ])('is read however it was saved (%#)', (content, value) =>
    expect(from(name, content, { a: { default: 'd' } }).values.a).toBe(value),
  );

  it('is refused when nested without end', () => {
    expect(problemOf(() => from(name, `{"a": ${'['.repeat(50_000)}`, { a: {} })).code).toBe(
      'limit',
    );
  });
});

it('refuses an alias bomb, also one of depth', () => {
  const bomb = (count, line) =>
    `a0: &a0 [x]\n${Array.from({ length: count }, (_, n) => `a${n + 1}: &a${n + 1} [${line(`*a${n}`)}]`).join('\n')}`;
  expect(
    problemOf(() =>
      yaml(
        bomb(30, (alias) => Array(9).fill(alias).join(', ')),
        { a: {} },
      ),
    ).code,
  ).toBe('limit');
  expect(problemOf(() => yaml(bomb(5000, String), { a: {} })).code).toBe('limit');
});

it('mixes formats, takes one by name, and keeps it for profile files', () => {
  const baseDir = folderWith({
    'a.properties': 'a=1\nb=1\nc=1',
    conf: 'b: ${a}2\nc: 2',
    'conf-prod': 'c: 3',
  });
  expect(
    load({ a: {}, b: {}, c: {} }, '', {
      baseDir,
      file: ['a.properties', { path: 'conf', format: 'yaml' }],
      profile: 'prod',
    }).values,
  ).toEqual({ a: '1', b: '12', c: '3' });
});

it('loads js-yaml only for a YAML file', () => {
  const isLoaded = (file) =>
    node([
      '-p',
      `require('nestjs-props').loadProps({ file: ${JSON.stringify(file)} }); /js-yaml/.test(Object.keys(require.cache))`,
    ]).stdout;
  expect(
    [named('a.json', '{}'), named('a.properties', ''), named('a.yml', 'a: 1')].map(isLoaded),
  ).toEqual(['false\n', 'false\n', 'true\n']);
});

it("reads a record's names with dots", () => {
  const fields = { p: { type: t.record(String) }, log: { type: t.record(classOf({ level: {} })) } };
  const { values } = load(
    fields,
    'p[linger.ms]=5\np.[a.b]=6\np."c.d"=7\nlog."a.b".level=x\nlog[c.d].level=y',
    { strict: true, overrides: { 'p.a.b': '8' } },
  );
  expect(values).toEqual({
    p: { 'linger.ms': '5', 'a.b': '8', 'c.d': '7' },
    log: { 'a.b': { level: 'x' }, 'c.d': { level: 'y' } },
  });
});

describe('JSON text', () => {
  const read = (type, V, text = '', field = {}) =>
    load({ a: { type, env: 'V', ...field } }, text, { env: { V }, strict: true });

  it.each([
    [[String], '["a,b", " c"]', ['a,b', ' c']],
    [[String], '[]', []],
    [[Number], '[1, 2]', [1, 2]],
    [[t.json], '[{"a": 1}, "b"]', [{ a: 1 }, 'b']],
    [[[Number]], '[[1], [2, 3]]', [[1], [2, 3]]],
    [[Node], '[{"host": "k1"}]', [{ host: 'k1', port: 1 }]],
    [[Node], '[]', []],
    [Node, '{"host": "k1"}', { host: 'k1', port: 1 }],
    [t.record(Node), '{"a.b": {"host": "k1"}}', { 'a.b': { host: 'k1', port: 1 } }],
  ])('is read from a variable, a placeholder and a default (%#)', (type, text, value) => {
    for (const { values, props } of [
      read(type, text),
      read(type, text, 'a=${V}', { env: [] }),
      read(type, undefined, '', { default: text }),
    ]) {
      expect([values.a, props.warnings]).toEqual([value, []]);
    }
  });

  it('merges with the keys of other sources, and is patched like them', () => {
    expect(read(Node, '{"port": 2}', 'a.host=file').values.a).toEqual({ host: 'file', port: 2 });
    expect(
      load({ a: { type: [Node] } }, 'a=[{"host": "h"}]', { overrides: { 'a[0].port': '2' } }).values
        .a,
    ).toEqual([{ host: 'h', port: 2 }]);
  });

  it('has its mistakes reported at its own origin, and stays masked', () => {
    expect(problemOf(() => read(Node, 'k1'))).toMatchObject({
      code: 'invalid',
      key: 'a',
      origin: { source: 'env V' },
    });
    expect(problemOf(() => read([Node], '[{"host": "h", "port": "x"}]'))).toMatchObject({
      key: 'a[0].port',
      origin: { source: 'env V' },
    });
    expect(problemOf(() => read([String], '[{}]')).code).toBe('invalid');
    expect(read(Node, '{"host": "h", "prot": 1}').props.warnings).toMatchObject([
      { key: 'a.prot' },
    ]);
    expect(
      load({ a: { type: Node } }, 'a=${DB_SECRET}', {
        env: { DB_SECRET: '{"host": "h"}' },
      }).props.explain()[0]!.value,
    ).toBe('[redacted]');
  });

  it("leaves another program's text at the key alone", () => {
    expect(
      load({ a: { type: Node }, r: { type: t.record(Node) } }, 'a=${NOPE}\na.host=h\nr.x=${a.host}')
        .values,
    ).toEqual({ a: { host: 'h', port: 1 }, r: {} });
  });
});

it('takes nested objects, and refuses one that holds itself', () => {
  const sources = [{ name: 'vault', values: { db: { host: 'h', port: 5432 } } }];
  expect(load({ db: { type: Node } }, '', { sources }).values.db).toEqual({
    host: 'h',
    port: 5432,
  });
  const loop: Record<string, unknown> = {};
  loop.loop = loop;
  expect(problemsOf(() => load({ a: { optional: true } }, '', { overrides: loop }))).toMatchObject([
    { code: 'limit' },
  ]);
});

it("makes a record's entry of a placeholder only if that gives JSON", () => {
  const options = { envPrefix: 'X_', env: { J: '{"host": "h"}', X_R_B_OTHER: '1' } };
  expect(
    load({ r: { type: t.record(Node) } }, 'r.a=${J}\nr.b=${N:text}\nr.b[0]=x', options).values.r,
  ).toEqual({ a: { host: 'h', port: 1 } });
});

describe('a value of the wrong form', () => {
  const Local = classOf({ host: { default: 'localhost' } });

  it.each([
    [Local, 'a:\n  - host: h', '"a" takes a mapping, and not a list'],
    [Local, 'a: postgres://h', 'its values go under it, as in "a.host"'],
    [t.record(String), 'a: [x]', '"a" takes a mapping, and not a list'],
    [[String], 'a:\n  x: 1', '"a" takes one value or a list, and not a mapping'],
  ])('is not passed over for the default (%#)', (type, content, hint) => {
    const { props } = yaml(content, { a: { type, optional: Array.isArray(type) } });
    expect(props.warnings).toMatchObject([
      { code: 'unknown-key', message: expect.stringContaining(hint) },
    ]);
  });
});

it.each(['app:', 'app: {}', 'app:\n  server:'])('takes %j as a blank section', (content) => {
  const fields = { port: { key: 'app.server.port', default: '80' } };
  expect(yaml(content, fields, { strict: true }).values).toEqual({ port: '80' });
  expect(problemOf(() => yaml(`${content}\nother:`, fields, { strict: true })).key).toBe('other');
});

it('replaces a list of classes by an array in overrides, and patches it by a key', () => {
  const read = (overrides) =>
    load({ l: { type: [Node] } }, 'l[0].host=a\nl[0].port=2\nl[1].host=b', { overrides }).values.l;
  expect(read({ l: [{ host: 'c' }] })).toEqual([{ host: 'c', port: 1 }]);
  expect(read({ 'l[0]': { host: 'c' } })).toEqual([
    { host: 'c', port: 2 },
    { host: 'b', port: 1 },
  ]);
});

it.each([
  ['a: #hunter2', 1],
  ['b: 1\r\n"a": #hunter2\r\n', 1],
  ['a: # none yet', 0],
  ['a: "" #none', 0],
  ['a: #note\n  x', 0],
  ['b: #unread\na: x', 0],
])('counts the values that a # has taken away in %j', (content, count) => {
  const { warnings } = yaml(content, { a: {} }).props;
  expect(warnings.map(({ key, message }) => `${key} ${message}`)).toEqual(
    Array(count).fill(expect.stringMatching(/^a is empty, as its # starts a comment/)),
  );
  expect(JSON.stringify(warnings)).not.toContain('hunter2');
});

it("warns of one value at a class's prefix, unless a key under it is set", () => {
  const read = (content) =>
    loadProps({
      file: named('app.yaml', content),
      classes: [classOf({ host: { default: 'localhost' } }, 'db')],
      logger: false,
    }).warnings;
  expect(read('db: postgres://h')).toMatchObject([{ code: 'unknown-key', key: 'db' }]);
  expect(read('db: on\ndb.host: h')).toEqual([]);
});

describe('a mapping for t.json', () => {
  const fields = { a: { type: t.json } };

  it.each(['a"b', 'C:\\new', 'x","admin":"1', 'two\nlines', '}'])(
    'takes a placeholder of %j whole',
    (X) => {
      const { values } = yaml('a:\n  s: ${X}\n  l: ["${Y:${X}}!", "${open", 1]', fields, {
        env: { X },
      });
      expect(values.a).toEqual({ s: X, l: [`${X}!`, '${open', 1] });
    },
  );

  it('reports a placeholder that is not set', () =>
    expect(problemOf(() => yaml('a:\n  s: ${X}\n  t: ${X}', fields)).code).toBe('placeholder'));

  it('is not patched key by key, and says so', () => {
    const { values, props } = yaml('a: { s: 1 }', fields, { overrides: { 'a.s': '2' } });
    expect(values.a).toEqual({ s: 1 });
    expect(props.warnings).toMatchObject([
      { code: 'unknown-key', key: 'a.s', message: expect.stringContaining('all of its JSON') },
    ]);
  });
});

it("does not take an editor's $schema for an unknown key", () =>
  expect(
    from('app.json', '{"$schema": "./s.json", "a": 1}', { a: {} }, { strict: true }).values,
  ).toEqual({ a: '1' }));

it('says that a placeholder needs quotes inside brackets', () =>
  expect(problemOf(() => yaml('a: [${X:1}, b]', { a: {} })).message).toMatch(
    /placeholder.*quotes/,
  ));

it.each([
  ['app.conf', '# Shop\ndb:\n  host: x', 'YAML'],
  ['app.properties', 'hosts:\r\n  - a: 1', 'YAML'],
  ['app.jsonc', '{"db": {"host": "x"}}', 'JSON'],
  ['app.properties', 'a=1\ndb:\n  host: x', undefined],
  ['app.properties', 'db: x\nhost: y', undefined],
])('reads %s with %j as properties, and warns of %s', (name, text, format) => {
  const { warnings } = from(name, text, { b: { optional: true } }, { syntax: 'java' }).props;
  expect(warnings.map(({ message }) => /looks like (\w+)/.exec(message)?.[1])).toEqual(
    format ? [format] : [],
  );
});

it('refuses an undefined item of an array', () =>
  expect(
    problemOf(() => load({ l: { type: [String] } }, 'l=a', { overrides: { l: ['a', undefined] } })),
  ).toMatchObject({ code: 'invalid', key: 'l[1]' }));

it.each(['größe=1', 'my key = 1'])('still reads a .yml file that starts with %s', (line) =>
  expect(from('app.yml', `${line}\na=2`, { a: {} }).values).toEqual({ a: '2' }),
);
