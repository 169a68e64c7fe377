import { join } from 'node:path';
import { NestFactory } from '@nestjs/core';
import fc from 'fast-check';
import { loadProps, type LoadOptions, PropsModule, t } from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { folderWith, ROOT } from '../support/files';
import { moduleOf } from '../support/nest';
import { recorder } from '../support/problems';
import { cli, node } from '../support/processes';
import { runs } from '../support/seed';

afterEach(() => process.chdir(ROOT));

/** Boots a real application, and gives what PropsModule has logged at the level log. */
async function linesOfBoot(...imports) {
  const lines: string[] = [];
  const log = (line, context) => context === 'PropsModule' && lines.push(line);
  const logger = { log, warn: () => undefined, error: () => undefined };
  await NestFactory.createApplicationContext(moduleOf({ imports }), {
    logger,
    abortOnError: false,
  });
  return lines;
}

function linesFor(files, options: LoadOptions, cwd = '.') {
  process.chdir(join(folderWith({ ...files, [`${cwd}/.keep`]: '' }), cwd));
  return linesOfBoot(PropsModule.forRoot({ classes: [Server], env: {}, ...options }));
}

const Server = classOf({ port: { env: 'PORT', default: '3000' } }, 'server');
const production = { NODE_ENV: 'production' };

describe("the boot's lines show the cause, where there is", () => {
  const withField = (port) => ({ envFile: '.env', classes: [classOf({ port }, 'server')] });

  it.each([
    [
      'a .env, and no envFile',
      [{ '.env': 'PORT=80' }, {}],
      ['Loaded 1 value: 1 default (server.port)', 'Not used: the file .env'],
    ],
    [
      "a variable's name as the key",
      [{ '.env': 'PORT=80' }, withField({ key: 'PORT', default: '1' })],
      ['Loaded 1 value: 0 from .env, 1 default (server.PORT)', 'Not used: PORT in .env'],
    ],
    [
      'no env on a field with a default',
      [{ '.env': 'PORT=80' }, withField({ default: '1' })],
      ['Loaded 1 value: 0 from .env, 1 default (server.port)', 'Not used: PORT in .env'],
    ],
    [
      'no env on an optional field',
      [{ '.env': 'PORT=80' }, withField({ optional: true })],
      ['Loaded 0 values: 0 from .env; not set: server.port', 'Not used: PORT in .env'],
    ],
    [
      'a YAML key at the wrong depth',
      [{ 'app.yaml': 'app:\n  server:\n    port: 80' }, { file: 'app.yaml' }],
      [
        'Loaded 1 value: 0 from app.yaml, 1 default (server.port)',
        'Not used: app.server.port in app.yaml',
      ],
    ],
    [
      'a start from dist',
      [{ '.env': 'PORT=80' }, { envFile: true, env: production }, 'dist'],
      [
        expect.stringMatching(
          /1 default \(server\.port\); no file was read in \S+\/dist \(not found: \.env\)$/,
        ),
      ],
    ],
    [
      'an unlisted .env.local',
      [{ '.env': 'PORT=80', '.env.local': 'PORT=81' }, { envFile: '.env' }],
      ['Loaded 1 value: 1 from .env', 'Not used: the file .env.local'],
    ],
    [
      'profiles: true, and no profile',
      [
        { '.env': 'PORT=80', '.env.production': 'PORT=81' },
        { envFile: { path: '.env', profiles: true }, env: production },
      ],
      ['Loaded 1 value with no profile: 1 from .env', 'Not used: the file .env.production'],
    ],
    [
      'a development .env under production',
      [{ '.env': 'PORT=80' }, { envFile: true, env: production }],
      ['Loaded 1 value for the profile production: 1 from .env'],
    ],
    [
      'an optional file that is absent',
      [{ '.env': 'PORT=80' }, { envFile: '.env', file: { path: 'local.yaml', optional: true } }],
      ['Loaded 1 value: 1 from .env; not found: local.yaml'],
    ],
  ])('%s', async (_, setUp, lines) =>
    expect(await linesFor(...(setUp as [never, never]))).toEqual(lines),
  );
});

it('count each kind of source, and the classes of features', async () => {
  process.chdir(folderWith({ 'secrets/a': '1', '.env': 'E_FILE=e\nF=', e: 'text' }));
  const fields = { a: {}, b: { env: 'B' }, c: {}, d: { default: '${B}' } };
  const Feature = classOf({
    e: { env: 'E', secret: true },
    f: { env: 'F', type: t.int, default: 1 },
  });
  const root = PropsModule.forRoot({
    classes: [classOf(fields)],
    directory: 'secrets',
    envFile: '.env',
    env: { B: '1' },
    sources: [{ name: 'vault', values: { c: '1' } }],
  });
  expect(
    await linesOfBoot(root, moduleOf({ imports: [PropsModule.forFeature([Feature])] })),
  ).toEqual([
    'Loaded 6 values: 1 from secrets, 1 from .env, 2 from variables, 1 from vault, 1 default (f)',
  ]);
});

describe('for a .env of 100 names, of which the classes read 10', () => {
  const names = Array.from({ length: 99 }, (_, index) => `NAME_${index}`);
  const files = { '.env': [...names, 'POOL_SIZE'].map((name) => `${name}=1`).join('\n') };

  it('a list ends after five, and starts with a name that may be meant for a default', async () => {
    const read = Object.fromEntries(names.slice(0, 10).map((env) => [env, { env }]));
    const classes = [classOf({ ...read, a: { default: '' }, poolSize: { default: '5' } }, 'db')];
    expect(await linesFor(files, { envFile: '.env', classes })).toEqual([
      'Loaded 12 values: 10 from .env, 2 defaults (db.poolSize, db.a)',
      'Not used: POOL_SIZE, NAME_10, NAME_11, NAME_12, NAME_13 and 85 more in .env',
    ]);
  });

  it('explain gives the list in full', () => {
    const folder = compiled({
      ...files,
      'app.js': `class A { @Prop() a: number = 1 } export default { classes: [A], envFile: true };`,
    });
    expect(cli(['explain', 'app.js'], folder).stderr).toContain('NAME_98 and POOL_SIZE in .env\n');
  });
});

describe('the lines come', () => {
  const library = () => moduleOf({ imports: [PropsModule.forRoot({ isGlobal: false })] });
  const options = { classes: [Server], env: false } as const;

  it.each([
    ["once, beside a library's root", () => [library(), PropsModule.forRoot(options)], 1],
    ['for a LoadedProps', () => [PropsModule.forRoot(loadProps(options))], 1],
    [
      'for a factory',
      () => [PropsModule.forRootAsync({ classes: [], useFactory: () => options })],
      1,
    ],
    [
      'not with a logger option',
      () => [PropsModule.forRoot({ ...options, logger: recorder() })],
      0,
    ],
    [
      'not with logger: false',
      () => [PropsModule.forRoot(loadProps({ ...options, logger: false }))],
      0,
    ],
  ])('%s', async (_, imports, count) =>
    expect(await linesOfBoot(...imports())).toEqual(
      Array(count).fill('Loaded 1 value: 1 default (server.port)'),
    ),
  );

  it.each([
    ['undefined', /LOG \[PropsModule] Loaded 1 value: 1 default \(a\)\n/],
    ['false', /^$/],
    ["['error', 'warn']", /^$/],
  ])("as Nest's logger option %s allows", (logger, output) => {
    const folder = compiled({
      'main.js': `import { NestFactory } from '@nestjs/core';
        class A { @Prop() a: number = 1 }
        loadProps({ classes: [A] });
        @Module({ imports: [PropsModule.forRoot({ classes: [A] })] }) class AppModule {}
        NestFactory.createApplicationContext(AppModule, { logger: ${logger} });`,
    });
    expect(node(['main.js'], folder).output).toMatch(output);
  });
});

it('the lines never hold a piece of a secret', async () => {
  const piece = fc
    .tuple(
      fc.uint8Array({ minLength: 9, maxLength: 40 }),
      fc.constantFrom('base64', 'base64url', 'hex'),
    )
    .map(([bytes, form]) => Buffer.from(bytes.map((byte, at) => byte + 37 * at)).toString(form));
  const pieces = fc.oneof(
    piece,
    fc.constantFrom('hunter2', 'swordfish', 'Tr0ub4dor', 'JBSWY3DPEHPK3PXP'),
  );
  const damages = fc.constantFrom<(name: string, a: string, b: string) => string>(
    (name, a, b) => `${name}=${a}${b}`,
    (name, a, b) => `${name}=${a}\n${b}=`,
    (name, a, b) => `${name}=${a}\n${b}==`,
    (name, a, b) => `${name}=${a}\n${b}=${a}`,
    (name, a, b) => `${name}="${a}\n${b}=\n${a}==`,
    (name, a, b) => `${name}=${a}\n${b}DB_HOST=pg`,
    (name, a, b) => `OTHER=1${name}=${a}${b}`,
    (name, a, b) => `${name}=${a}OTHER=${b}`,
    (name, a, b) => `${name} ${a}${b}=`,
    (name, a, b) => `${name}=pg://app:${a}\n${b}@pg/shop?ssl=1`,
  );
  const Db = classOf({ pin: { key: 'PIN', env: 'PIN', secret: true, optional: true } });
  const names = fc.constantFrom('PIN', 'DB_PASSWORD');
  await fc.assert(
    fc.asyncProperty(
      damages,
      names,
      pieces,
      pieces,
      fc.boolean(),
      async (damage, name, a, b, isEnv) => {
        const files = { config: `FIRST=1\n${damage(name, a, b)}\n` };
        const options = isEnv ? { envFile: 'config' } : { file: 'config', syntax: 'java' as const };
        const lines = (await linesFor(files, { ...options, classes: [Db] })).join('\n');
        expect(lines).toContain('FIRST');
        for (const secret of [a, b]) expect(lines).not.toContain(secret.slice(0, 6));
      },
    ),
    { numRuns: runs(2000) },
  );
});

it('a name that may be a piece of a secret is given as its line', async () => {
  const files = { '.env': 'KEY=abc\nq7Zk2Lw9==\nDEBUG=1' };
  expect((await linesFor(files, { envFile: '.env' }))[1]).toBe(
    'Not used: KEY, line 2 and DEBUG in .env',
  );
});
