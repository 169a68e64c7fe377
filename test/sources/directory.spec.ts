import { chmodSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { load } from '../support/classes';
import { fileWith, folderWith, ROOT } from '../support/files';
import { node } from '../support/processes';
import { problemOf, problemsOf } from '../support/problems';

it('loads a folder as Kubernetes mounts it', () => {
  const dated = '..2024_01_31_09_30_00.123';
  const directory = folderWith({
    [`${dated}/db.host`]: 'h\n',
    [`${dated}/tls/cert`]: 'line 1\nline 2\n',
    '.hidden': 'x',
  });
  symlinkSync(dated, join(directory, '..data'));
  for (const name of ['db.host', 'tls']) symlinkSync(`..data/${name}`, join(directory, name));

  const fields = {
    host: { key: 'db.host' },
    cert: { key: 'tls.cert' },
    hidden: { key: '.hidden', optional: true },
  };
  const { values, props } = load(fields, '', { directory });
  expect(values).toEqual({ host: 'h', cert: 'line 1\nline 2\n', hidden: undefined });
  expect(props.explain()[0]!.origin).toEqual({ source: join(directory, 'db.host') });
});

it.each([
  ['x\r\n', 'x'],
  [' x ', ' x '],
  ['x\n\n', 'x\n\n'],
  ['\ufeffx', 'x'],
  ['${a}\\n', '${a}\\n'],
])('reads the content %j as %j', (content, value) => {
  expect(load({ a: {} }, '', { directory: folderWith({ a: content }) }).values.a).toBe(value);
});

it('minds a binary file or a dangling link only if a field reads it', () => {
  const directory = folderWith({ a: '1', keystore: Buffer.from([0, 1, 2]) });
  symlinkSync('nowhere', join(directory, 'gone'));
  expect(load({ a: {} }, '', { directory }).values.a).toBe('1');
  expect(
    problemsOf(() => load({ keystore: {}, gone: {} }, '', { directory })).map(({ code }) => code),
  ).toEqual(['syntax', 'file']);
});

it.each(['.', 'loop'])('reports a link to %j as a loop', (target) => {
  const directory = folderWith();
  symlinkSync(target, join(directory, 'loop'));
  expect(problemOf(() => load({ a: {} }, '', { directory }))).toMatchObject({
    code: 'file',
    message: expect.stringContaining('form a loop'),
  });
});

it('goes 32 folders deep and no more', () => {
  const deep = (depth) =>
    load({ a: { key: `${'d.'.repeat(depth)}a` } }, '', {
      directory: folderWith({ [`${'d/'.repeat(depth)}a`]: 'x' }),
    });
  expect(deep(32).values.a).toBe('x');
  expect(problemOf(() => deep(33)).code).toBe('limit');
});

it('needs the folder unless it is optional, and a file is no folder', () => {
  const path = join(folderWith(), 'none');
  expect(problemOf(() => load({ a: {} }, '', { directory: path })).code).toBe('file');
  expect(load({ a: {} }, 'a=1', { directory: { path, optional: true } }).values.a).toBe('1');
  expect(
    problemOf(() => load({ a: {} }, '', { directory: { path: fileWith(''), optional: true } }))
      .message,
  ).toContain('not a directory');
});

describe('what may not be read', () => {
  const script = (directory, fields) => `
    const { fromDefaults, Prop, t } = require('nestjs-props');
    if (process.getuid() === 0 && !process.permission) process.setuid(65534);
    class Config {}
    for (const [name, options] of Object.entries(${fields})) Prop(options)(Config.prototype, name);
    try { console.log(fromDefaults(Config, { directory: ${JSON.stringify(directory)} }).a); }
    catch (error) { console.log(error.name, error.problems?.[0].code); }`;

  it.each([
    ['{ a: { type: String } }', '1'],
    ["{ a: { type: String, key: 'lost+found.a', default: 'd' } }", 'PropsError file'],
    ["{ a: { type: t.record(String), key: 'lost+found' } }", 'PropsError file'],
  ])('a subfolder matters only to a field under it: %s', (fields, output) => {
    const directory = folderWith({ a: '1', 'lost+found/a': '2' });
    for (const open of [directory, join(directory, '..')]) chmodSync(open, 0o755);
    chmodSync(join(directory, 'lost+found'), 0);
    const { stdout } = node(['-e', script(directory, fields)]);
    chmodSync(join(directory, 'lost+found'), 0o755);
    expect(stdout.trim()).toBe(output);
  });

  it.each(['.', 'absent'])(
    "an optional folder that Node's permission model denies is a PropsError (%s)",
    (name) => {
      const flag = process.allowedNodeEnvironmentFlags.has('--permission')
        ? '--permission'
        : '--experimental-permission';
      const directory = { path: join(folderWith(), name), optional: true };
      const code = script(directory, '{ a: { default: 1 } }');
      expect(node([flag, `--allow-fs-read=${ROOT}/*`, '-e', code]).stdout).toBe(
        'PropsError file\n',
      );
    },
  );
});
