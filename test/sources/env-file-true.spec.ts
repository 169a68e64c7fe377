import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listFiles } from 'dotenv-flow';
import { LoadedProps, loadProps, type LoadOptions, PropsModule } from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { folderWith } from '../support/files';
import { boot } from '../support/nest';
import { problemOf } from '../support/problems';
import { cli } from '../support/processes';

const Config = classOf({ who: { env: 'WHO', default: 'default' } });
const filesNamed = (names) => Object.fromEntries(names.map((name) => [name, `WHO=${name}`]));

function setNodeEnv(stage) {
  if (stage === undefined) delete process.env.NODE_ENV;
  else process.env.NODE_ENV = stage;
}
afterEach(() => setNodeEnv('test'));

function loadFrom(files, options: LoadOptions = {}) {
  const baseDir = folderWith(files);
  const props = loadProps({ baseDir, envFile: true, classes: [Config], logger: false, ...options });
  const { origin, overridden } = props.explain()[0]!;
  const read = [origin!, ...overridden].slice(0, -1).map(({ source }) => source);
  return { props, baseDir, read: read.reverse() };
}

it.each([undefined, 'development', 'production', 'test', 'staging'])(
  'under NODE_ENV=%s, reads the files that dotenv-flow would, of every subset',
  (stage) => {
    const own = stage ?? 'undefined';
    const names = ['.env', '.env.local', `.env.${own}`, `.env.${own}.local`, '.env.other'];
    setNodeEnv(stage);
    for (let subset = 0; subset < 2 ** names.length; subset++) {
      const { read, baseDir } = loadFrom(filesNamed(names.filter((_, at) => (subset >> at) & 1)));
      expect(read).toEqual(listFiles({ path: baseDir, node_env: stage }));
    }
  },
);

it.each([
  ['production', 'eu,us', ['.env', '.env.local', '.env.eu', '.env.eu.local', '.env.us']],
  ['production', 'test', ['.env']],
  ['test', 'us', ['.env', '.env.us']],
  ['production', '', ['.env', '.env.local']],
])('under NODE_ENV=%s and the profile "%s", reads %j', (stage, profile, expected) => {
  setNodeEnv(stage);
  const names = ['.env', '.env.local', '.env.eu', '.env.eu.local', '.env.us', '.env.production'];
  const { read, baseDir } = loadFrom(filesNamed(names), { profile });
  expect(read).toEqual(expected.map((name) => join(baseDir, name)));
});

it('lets a real variable win, and skips a blank unless emptyAsUnset is false', () => {
  const who = (options) => loadFrom(filesNamed(['.env']), options).props.get(Config).who;
  const blank = { env: { WHO: '' } };
  expect([{ env: { WHO: 'me' } }, blank, { ...blank, emptyAsUnset: false }].map(who)).toEqual([
    'me',
    '.env',
    '',
  ]);
});

it('warns of a mistyped stage, unless the stage has a file', () => {
  setNodeEnv('prodution');
  expect(loadFrom({}).props.warnings).toMatchObject([{ rule: 'profile' }]);
  expect(loadFrom({ '.env.prodution.local': '' }).props.warnings).toEqual([]);
});

it('reads no file for false, as an options object widens true to boolean', () =>
  expect(loadFrom(filesNamed(['.env']), { envFile: false }).read).toEqual([]));

it('refuses a NODE_ENV that is a path', () => {
  setNodeEnv('../other');
  expect(problemOf(() => loadFrom({})).code).toBe('definition');
});

it('under watch, takes a file that appears, and lets a .local file go', async () => {
  const { props, baseDir } = loadFrom(filesNamed(['.env']), { watch: { interval: 5 } });
  const path = join(baseDir, '.env.test.local');
  const nextValue = () =>
    new Promise((resolve) => props.onChange(Config, ({ who }) => resolve(who)));
  const alive = setInterval(() => undefined, 1000);
  writeFileSync(path, 'WHO=new');
  const appeared = await nextValue();
  rmSync(path);
  const values = [appeared, await nextValue()];
  clearInterval(alive);
  props.close();
  expect(values).toEqual(['new', '.env']);
});

it('populateEnv copies the winner, and its copy of NODE_ENV chooses no file', async () => {
  setNodeEnv(undefined);
  const files = {
    ...filesNamed(['.env.local', '.env.staging']),
    '.env': 'NODE_ENV=staging\nWHO=a',
  };
  const options = { baseDir: folderWith(files), envFile: true, populateEnv: true } as const;
  const root = PropsModule.forRoot({ ...options, classes: [Config], logger: false });
  const props = (await boot({ imports: [root] })).get(LoadedProps);
  await props.reload();
  expect([process.env.WHO, props.get(Config).who]).toEqual(['.env.local', '.env.local']);
  delete process.env.WHO;
});

it.each([
  [['--profile', 'production'], '.env.production'],
  [['--env-file', 'blank.env'], 'default'],
])('explain %j gives the value of %s', (flags, value) => {
  const folder = compiled({
    ...filesNamed(['.env', '.env.production']),
    'blank.env': 'WHO=',
    'app.js': `class A { @Prop({ env: 'WHO' }) who: string = 'default' }
      export default { classes: [A], envFile: true };`,
  });
  expect(JSON.parse(cli(['explain', 'app.js', '--json', ...flags], folder).stdout)).toMatchObject([
    { value },
  ]);
});
