import fc from 'fast-check';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadProps, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { folderWith } from '../support/files';
import { problemOf, problemsOf } from '../support/problems';

const LAYERS = [
  'default',
  'file',
  'file2',
  'profile',
  'profile2',
  'directory',
  'directory2',
  'source',
  'source2',
  'prefixed',
  'env',
  'overrides',
];

/** Each of the given layers sets the key to its own name. */
function loadLayers(layers: string[], spell: (layer: string) => string = () => 'pool-size') {
  const at = (layer, key = spell(layer)) => (layers.includes(layer) ? { [key]: layer } : {});
  const lines = (layer) => (layers.includes(layer) ? `${spell(layer)}=${layer}` : '');
  const type = classOf({
    poolSize: { env: 'POOL', optional: true, default: at('default', 'value').value },
  });
  const props = loadProps({
    classes: [type],
    baseDir: folderWith({
      'a.properties': lines('file'),
      'b.properties': lines('file2'),
      'b-x.properties': lines('profile'),
      'a-y.properties': lines('profile2'),
    }),
    file: ['a.properties', 'b.properties'],
    profile: 'x, y',
    directory: [folderWith(at('directory')), folderWith(at('directory2'))],
    sources: ['source', 'source2'].map((name) => ({ name, values: at(name) })),
    envPrefix: 'APP_',
    env: { ...at('prefixed', 'APP_POOL_SIZE'), ...at('env', 'POOL') },
    overrides: at('overrides'),
    strict: true,
  });
  return { value: props.get(type).poolSize, overridden: props.explain()[0]!.overridden };
}

it.each(LAYERS)('%s beats every layer below it', (layer) => {
  expect(loadLayers(LAYERS.slice(0, LAYERS.indexOf(layer) + 1)).value).toBe(layer);
});

it('the highest layer wins in any mix, whatever its spelling', () => {
  const spellings = fc.func(fc.constantFrom('poolSize', 'pool-size', 'POOL_SIZE'));
  fc.assert(
    fc.property(fc.subarray(LAYERS), spellings, (layers, spell) => {
      const { value, overridden } = loadLayers(layers, spell);
      expect(value).toBe(layers.at(-1));
      expect(overridden).toHaveLength(Math.max(layers.length - 1, 0));
    }),
  );
});

describe('files', () => {
  const Db = classOf(
    { host: {}, port: { type: t.port }, tags: { type: [String], optional: true } },
    'db',
  );
  const baseDir = folderWith({
    'app.properties': 'db.host=h\ndb.port=1\ndb.tags=a,b,c',
    'app-one.properties': 'db.tags=z',
    'local-one.properties': 'db.host=local',
    'more.properties': 'db.port=2',
  });
  const read = (options) => ({
    ...loadProps({ baseDir, file: 'app.properties', classes: [Db], logger: false, ...options }).get(
      Db,
    ),
  });

  it('a second file changes only what it sets', () => {
    expect(read({ file: ['app.properties', 'more.properties'] })).toMatchObject({
      host: 'h',
      port: 2,
    });
  });

  it("a profile's list replaces the whole list", () =>
    expect(read({ profile: ['one'] }).tags).toEqual(['z']));

  it('an optional file may be missing, and still have a profile file', () => {
    expect(
      read({
        file: ['app.properties', { path: 'local.properties', optional: true }],
        profile: 'one',
      }).host,
    ).toBe('local');
  });

  it('a file: URL is a path', () => {
    const url = pathToFileURL(join(baseDir, 'app.properties'));
    for (const file of [url, url.href, { path: url }])
      expect(read({ file, baseDir: undefined }).port).toBe(1);
    expect(read({ baseDir: pathToFileURL(baseDir) }).port).toBe(1);
  });

  it('a missing file is one problem, with its absolute path and the reason', () => {
    expect(
      problemOf(() => read({ file: 'nope.properties', profile: 'x', strict: true })),
    ).toMatchObject({
      code: 'file',
      message: `cannot read ${join(baseDir, 'nope.properties')}: no such file or directory (ENOENT)`,
    });
  });

  it('a file missing under dist gets a word on assets', () => {
    expect(problemOf(() => read({ file: 'dist/app.properties' })).message).toContain('"assets"');
  });

  it.each([undefined, '', [], ' , '])('the profile %j means none', (profile) => {
    expect(read({ profile, strict: true }).tags).toHaveLength(3);
  });

  it('a profile with no file is a warning, and under strict an error', () => {
    const expected = { code: 'file', message: expect.stringContaining('"prod"') };
    expect(
      loadProps({ baseDir, file: 'app.properties', profile: 'prod', logger: false }).warnings,
    ).toMatchObject([expected]);
    expect(problemOf(() => read({ profile: 'prod', strict: true }))).toMatchObject(expected);
  });

  it.each(['../x', 'a\\b', 'ok,/etc/x', '..'])('the profile %j is refused as a path', (profile) => {
    expect(problemOf(() => read({ profile })).message).toContain('never a path');
  });
});

describe('keys', () => {
  it('the exact spelling wins within a file, with a warning for the other', () => {
    const { values, props } = load({ poolSize: {} }, 'poolSize=1\npool-size=2', { strict: true });
    expect(values).toEqual({ poolSize: '1' });
    expect(props.warnings).toMatchObject([{ code: 'ambiguous', origin: { line: 2 } }]);
  });

  it("a loose match leaves another field's exact key alone", () => {
    const fields = { a: { key: 'pool-size', default: 'none' }, b: { key: 'pool_size' } };
    expect(load(fields, 'pool_size=2').values).toEqual({ a: 'none', b: '2' });
    expect(load(fields, 'pool-size=1', { overrides: { pool_size: '2' } }).values).toEqual({
      a: '1',
      b: '2',
    });
  });

  it('an alias is read with a warning that names the new key', () => {
    const type = classOf({ host: { aliases: ['server', 'address'] } }, 'db');
    const props = loadProps({ classes: [type], overrides: { 'db.address': 'h' }, logger: false });
    expect(props.get(type).host).toBe('h');
    expect(props.warnings).toMatchObject([
      { code: 'deprecated', message: 'db.address is an earlier name: rename it to db.host' },
    ]);
  });

  it('an alias loses within a source, and wins from a higher one', () => {
    const fields = { now: { aliases: ['old'] } };
    expect(load(fields, 'now=1\nold=2', { strict: true }).values.now).toBe('1');
    expect(load(fields, 'now=1', { envPrefix: 'A_', env: { A_OLD: '3' } }).values.now).toBe('3');
  });

  it('an alias of a nested class, list or record covers the keys under it', () => {
    const fields = {
      db: { type: classOf({ host: {} }), aliases: ['database'] },
      hosts: { type: [String], aliases: ['servers'] },
      labels: { type: t.record(String), aliases: ['meta.tags'] },
    };
    const { values, props } = load(fields, 'database.host=h\nservers[0]=s\nmeta.tags.A=1', {
      strict: true,
    });
    expect(values).toEqual({ db: { host: 'h' }, hosts: ['s'], labels: { A: '1' } });
    expect(props.warnings.map(({ key }) => key)).toEqual(['db.host', 'hosts[0]', 'labels.A']);
  });

  it('a value that is no data is one clear problem', () => {
    const problems = problemsOf(() =>
      load({ port: { type: Number } }, '', {
        sources: [{ name: 'vault', values: { port: () => 80 } }],
      }),
    );
    expect(problems).toMatchObject([{ code: 'invalid', key: 'port', origin: { source: 'vault' } }]);
  });
});

describe('empty text', () => {
  const lower = (options) =>
    load(
      { s: { default: 'd' }, l: { type: [Number], default: '1' }, n: { type: Number, default: 7 } },
      's=f\nl=2\nn=3',
      options,
    ).values;

  it('in a variable is a value for strings and lists, and skipped otherwise', () => {
    expect(lower({ envPrefix: '', env: { S: '', L: '', N: '' } })).toEqual({ s: '', l: [], n: 3 });
  });

  it('in a file hides lower files, so that the default follows', () => {
    const baseDir = folderWith({ a: 's=f\nl=2\nn=3', b: 's=\nl=\nn=' });
    expect(lower({ baseDir, file: ['a', 'b'] })).toEqual({ s: '', l: [], n: 7 });
  });

  it('leaves an optional field unset and a required one missing', () => {
    expect(load({ n: { type: Number, optional: true } }, 'n=').values.n).toBeUndefined();
    expect(problemOf(() => load({ n: { type: Number } }, '\nn='))).toMatchObject({
      code: 'missing',
      origin: { line: 2 },
    });
  });
});

it('reports each part of an object that is no value, and nothing that follows from it', () => {
  const overrides = { db: { host: () => 'h', ports: [1, Symbol('2')] } };
  const problems = problemsOf(() => load({ host: { key: 'db.host' } }, '', { overrides }));
  expect(problems.map(({ code, key }) => [code, key])).toEqual([
    ['invalid', 'db.host'],
    ['invalid', 'db.ports[1]'],
  ]);
});
