import fs from 'node:fs';
import { join } from 'node:path';
import { loadProps, type LoadOptions } from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { folderWith, ROOT } from '../support/files';
import { errorOf, problemOf } from '../support/problems';
import { cli } from '../support/processes';

const Required = classOf({ host: { env: 'DB_HOST' } }, 'db');
const Defaulted = classOf({ host: { env: 'DB_HOST', default: 'localhost' } }, 'db');
const optional = (path) => ({ path, optional: true }) as const;
const loadWith = (type, options: LoadOptions) =>
  loadProps({ classes: [type], env: false, logger: false, ...options });

/** Makes a repository with these files, and starts the program in one of its folders. */
function startIn(files: Record<string, string>, cwd = '.') {
  const root = folderWith({ '.git/HEAD': '', [`${cwd}/.keep`]: '', ...files });
  process.chdir(join(root, cwd));
  return root;
}
afterEach(() => {
  jest.restoreAllMocks();
  process.chdir(ROOT);
});

describe('a report with a missing value', () => {
  it('ends with the optional file that was tried, and the files that were read', () => {
    const root = startIn({ 'app.properties': 'a=1' });
    const options = { file: 'app.properties', envFile: optional('.env') };
    const { message, problems } = errorOf(() => loadWith(Required, options));
    expect(problems).toMatchObject([{ code: 'missing' }]);
    expect(message.split('\n').slice(-2)).toEqual([
      `The optional file ${root}/.env was not found.`,
      `These were read: ${root}/app.properties`,
    ]);
  });

  it.each([
    ['a folder above', '.env', 'apps/api', {}],
    ["a monorepo's application", 'apps/api/.env', '.', {}],
    ['src', 'src/.env', '.', {}],
    ['the working directory', '.env', '.', { baseDir: 'config' }],
  ])('names a file of that name in %s', (_, name, cwd, more) => {
    const root = startIn({ [name]: 'DB_HOST=a' }, cwd);
    const { message } = errorOf(() => loadWith(Required, { envFile: optional('.env'), ...more }));
    expect(message).toContain(`there is ${join(root, name)}:`);
    expect(message).toMatch(/No file was read\.$/);
  });

  it('names an example that has not been copied', () => {
    startIn({ '.env.example': 'DB_HOST=a' });
    const { message } = errorOf(() => loadWith(Required, { envFile: optional('.env') }));
    expect(message).toContain('.env.example: copy it');
  });

  it('names a .env where there is no envFile option', () => {
    const root = startIn({ '.env': 'DB_HOST=a' });
    expect(errorOf(() => loadWith(Required, {})).message).toContain(
      `${root}/.env is read only if you pass envFile: '.env'.`,
    );
  });

  it("does not look above the repository's root", () => {
    startIn({ '.env': 'DB_HOST=a', 'inner/.git/HEAD': '' }, 'inner');
    const { message } = errorOf(() => loadWith(Required, { envFile: optional('.env') }));
    expect(message).not.toContain('there is');
  });

  it('names an absent file under an unset placeholder too, but not under a bad value', () => {
    startIn({ 'unset.properties': 'db.host=${HOST}', 'bad.properties': 'n=x' });
    const envFile = optional('.env');
    const messageOf = (type, file) => errorOf(() => loadWith(type, { file, envFile })).message;
    expect(messageOf(Required, 'unset.properties')).toContain('was not found');
    expect(messageOf(classOf({ n: { type: Number } }), 'bad.properties')).not.toContain('found');
  });
});

describe('a required file that is not found', () => {
  const hintsFor = (files, baseDir) => {
    startIn(files);
    return problemOf(() => loadWith(Required, { file: 'app.properties', baseDir })).message;
  };

  it('is found in dist, when the build has moved to dist/src', () => {
    const message = hintsFor({ 'dist/app.properties': '' }, 'dist/src');
    expect(message).toMatch(/there is \S+\/dist\/app\.properties/);
    expect(message).not.toContain('assets');
  });

  it('blames assets if no file of that name is in dist', () =>
    expect(hintsFor({ 'src/app.properties': '' }, 'dist')).toContain('"assets"'));

  it('is found in another letter case', () =>
    expect(hintsFor({ 'App.properties': '' }, '.')).toContain('there is "App.properties"'));
});

describe('an absent optional file, where nothing is missing', () => {
  const warningsFor = (files, options) => {
    startIn(files);
    return loadWith(Defaulted, options).warnings;
  };

  it("is a warning if baseDir is the build's folder and the file is in the working directory", () => {
    expect(
      warningsFor({ '.env': 'DB_HOST=a' }, { envFile: optional('.env'), baseDir: 'dist' }),
    ).toMatchObject([{ code: 'file', message: expect.stringContaining(`${process.cwd()}/.env`) }]);
  });

  it.each([
    ['.env.production ', '.env.production'],
    ['.env', '.env '],
    ['.env.Test', '.env.test'],
  ])('is a warning if it is "%s" and there is "%s"', (given, actual) => {
    const [warning] = warningsFor({ [actual]: 'DB_HOST=a' }, { envFile: optional(given) });
    expect(warning!.message).toContain(`"${given}" was not found`);
    expect(warning!.message).toContain(`there is "${actual}"`);
  });

  it.each([
    ["baseDir is no build's folder", { '.env': '' }, { baseDir: 'config' }],
    ['the name differs by more', { '.env.example': '', '.envrc': '' }, {}],
    ['the look-alike is a folder, such as a Python environment', { '.ENV/bin': '' }, {}],
    ['only an application of the monorepo has one', { 'apps/web/.env': '' }, {}],
    [
      'the file in the working directory is listed too',
      { '.env': '' },
      { envFile: [optional('dist/.env'), '.env'] },
    ],
  ])('is silent if %s', (_, files, options) =>
    expect(warningsFor(files, { envFile: optional('.env'), ...options })).toEqual([]),
  );
});

describe('the look around', () => {
  it('does not run while every file is there', () => {
    startIn({ '.env': 'A=1' });
    const list = jest.spyOn(fs, 'opendirSync');
    errorOf(() => loadWith(Required, { envFile: optional('.env') }));
    expect(list).not.toHaveBeenCalled();
  });

  it("reads no file's content", () => {
    const root = startIn({ '.env': 'DB_HOST=a', 'api/.ENV': 'DB_HOST=a' }, 'api');
    const [list, open] = [jest.spyOn(fs, 'opendirSync'), jest.spyOn(fs, 'openSync')];
    errorOf(() => loadWith(Required, { envFile: optional('.env') }));
    expect(list).toHaveBeenCalled();
    expect(open.mock.calls.filter(([path]) => String(path).startsWith(root))).toEqual([
      [join(root, 'api/.env'), 'r'],
    ]);
  });

  it('survives a folder that it may not list', () => {
    const root = startIn({ '.env': 'DB_HOST=a' }, 'api');
    jest.spyOn(fs, 'opendirSync').mockImplementation(() => {
      throw Object.assign(new Error('denied'), { code: 'EACCES' });
    });
    const { message } = errorOf(() => loadWith(Required, { envFile: optional('.env') }));
    expect(message).toContain(`there is ${root}/.env`);
  });
});

it.each([['check'], ['explain']])(
  '%s says on standard error that an optional file is absent, and that is no warning',
  (...args) => {
    const folder = compiled({
      'app.js': `class A { @Prop() a: number = 1 }
        export default { classes: [A], envFile: { path: '.env', optional: true } };`,
    });
    expect(cli([...args, 'app.js', '--fail-on-warning'], folder)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining(`The optional file ${folder}/.env was not found.`),
      stdout: expect.not.stringContaining('not found'),
    });
  },
);

it.each(['file', 'envFile', 'directory'])('skips an optional %s whose path is unset', (option) => {
  const props = loadWith(Defaulted, { [option]: [optional(undefined), optional('')] });
  expect([props.get(Defaulted).host, props.warnings]).toEqual(['localhost', []]);
  expect(problemOf(() => loadWith(Defaulted, { [option]: { path: undefined } })).code).toBe(
    'definition',
  );
});

describe('a whole file in a directory', () => {
  const warningsFor = (name, content, more = {}) => {
    startIn({ [`config/${name}`]: content });
    return loadWith(Defaulted, { directory: 'config', strict: true, ...more }).warnings;
  };

  it.each([
    ['application.properties', 'db.host=a', 'file'],
    ['settings.yml', 'db:\n  host: a', 'file'],
    ['db.json', '{"db": {"host": "a"}}', 'file'],
    ['prod.env', 'DB_HOST=a', 'envFile'],
  ])('gets a warning: %s', (name, content, option) =>
    expect(warningsFor(name, content)).toMatchObject([
      { code: 'file', message: expect.stringContaining(`list it as ${option}: 'config/${name}'`) },
    ]),
  );

  it.each([
    ['service-account.json', '{"type": "service_account"}', {}],
    ['log4j.properties', 'log4j.rootLogger=INFO', {}],
    ['application.properties', 'db.host=a', { file: 'config/application.properties' }],
  ])('is silent for %s, of another program or listed', (name, content, more) =>
    expect(warningsFor(name, content, more)).toEqual([]),
  );
});

it.each([
  ['app.properties', 'db.host=a', 1],
  ['app.yaml', 'db:\n  host: a', 1],
  ['variables.properties', 'DB_HOST=a', 0],
])('as envFile, %s with %j gets %i warnings', (name, content, count) => {
  startIn({ [name]: content });
  const { warnings } = loadWith(Defaulted, { envFile: name });
  expect(warnings.filter(({ message }) => message.includes('pass it as file'))).toHaveLength(count);
});

describe('a .env that is not listed', () => {
  const loadTest = (env) => {
    startIn({ '.env': 'DB_HOST=dev\nDB_USER=me', '.env.test': 'DB_HOST=test' });
    return loadWith(Required, { envFile: '.env.test', env });
  };

  it('wins with a warning, once some tool has copied it into process.env', () => {
    const props = loadTest({ DB_HOST: 'dev', DB_USER: 'me' });
    expect(props.get(Required).host).toBe('dev');
    expect(props.warnings).toMatchObject([
      {
        key: 'DB_HOST',
        origin: { source: '.env.test', line: 1 },
        message: expect.stringContaining(`${process.cwd()}/.env,`),
      },
    ]);
  });

  it.each([[{ DB_HOST: 'dev' }], [{ DB_HOST: 'ci', DB_USER: 'me' }]])(
    'is not blamed for the real variables %j',
    (env) => expect(loadTest(env).warnings).toEqual([]),
  );
});
