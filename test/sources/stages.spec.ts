import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LoadedProps, loadProps, type LoadOptions, PropsModule } from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { folderWith } from '../support/files';
import { boot } from '../support/nest';
import { problemOf } from '../support/problems';
import { cli } from '../support/processes';

const Config = classOf({ a: { env: 'STAGE_A', default: 'default' } });
const envFile = { path: '.env', optional: true, profiles: true };
const FILES = { '.env': 'STAGE_A=base', '.env.test': 'STAGE_A=test', '.env.eu': 'STAGE_A=eu' };

function loadFrom(files, options: LoadOptions) {
  const baseDir = folderWith(files);
  const props = loadProps({
    baseDir,
    envFile,
    classes: [Config],
    env: false,
    logger: false,
    ...options,
  });
  return { props, baseDir, a: props.get(Config).a, warnings: props.warnings };
}

describe('profiles: true', () => {
  it.each([
    [undefined, 'base'],
    ['test', 'test'],
    ['test,eu', 'eu'],
    ['eu,test', 'test'],
    ['development', 'base'],
    ['production', 'base'],
  ])('under the profile %s gives %s, also under strict', (profile, a) =>
    expect(loadFrom(FILES, { profile, strict: true })).toMatchObject({ a, warnings: [] }),
  );

  it("reads a profile's file without its base, and before the next file of the list", () => {
    const files = { '.env.test': 'STAGE_A=test', '.env.local': 'STAGE_A=local' };
    const { props, baseDir } = loadFrom(files, {
      profile: 'test',
      envFile: [envFile, '.env.local'],
    });
    expect(props.explain()).toMatchObject([
      {
        value: 'local',
        overridden: [{ source: join(baseDir, '.env.test') }, { source: 'default' }],
      },
    ]);
  });

  it('refuses a mistyped profile under strict, and says where it looked', () =>
    expect(problemOf(() => loadFrom(FILES, { profile: 'prodution', strict: true }))).toMatchObject({
      code: 'file',
      message: expect.stringMatching(/matches no file\nlooked for .*\.env\.prodution$/),
    }));

  it('warns of .env.prod under the profile production, unless .env.production is there too', () => {
    const files = { '.env.prod': 'STAGE_A=prod' };
    expect(loadFrom(files, { profile: 'production' }).warnings).toMatchObject([
      { message: expect.stringContaining('rename it to .env.production') },
    ]);
    const both = { ...files, '.env.production': '' };
    expect(loadFrom(both, { profile: 'production' }).warnings).toEqual([]);
  });

  it('is an option of envFile alone', () =>
    expect(problemOf(() => loadProps({ file: envFile as never })).code).toBe('definition'));

  it("lets watch see a profile's file that appears", async () => {
    const { props, baseDir } = loadFrom({}, { profile: 'test', watch: { interval: 5 } });
    const changed = new Promise((resolve) => props.onChange(Config, resolve));
    const alive = setInterval(() => undefined, 1000);
    writeFileSync(join(baseDir, '.env.test'), 'STAGE_A=new');
    expect(await changed.finally(() => clearInterval(alive))).toEqual({ a: 'new' });
    props.close();
  });

  it('counts for populateEnv as forRoot is called', async () => {
    const baseDir = folderWith(FILES);
    const root = PropsModule.forRoot({ baseDir, envFile, profile: 'test', populateEnv: true });
    expect(process.env.STAGE_A).toBe('test');
    const props = (await boot({ imports: [root] })).get(LoadedProps);
    for (const name of Object.keys(FILES)) rmSync(join(baseDir, name));
    await props.reload();
    expect(process.env.STAGE_A).toBeUndefined();
  });

  it('lets --profile choose the stage that is checked, also under populateEnv', () => {
    const folder = compiled({
      '.env': 'NODE_ENV=development\nA=1',
      '.env.development': 'A=2',
      '.env.production': 'A=oops',
      'app.js': `class C { @Prop({ env: 'A' }) a!: number }
        const options = { envFile: ${JSON.stringify(envFile)}, profile: process.env.NODE_ENV };
        @Module({ imports: [PropsModule.forRoot({ ...options, populateEnv: true, classes: [C] })] })
        export class AppModule {}`,
    });
    expect(cli(['check', 'app.js', '--profile', 'production'], folder)).toMatchObject({
      status: 1,
      stderr: '',
      stdout: expect.stringContaining('at .env.production:1'),
    });
  });
});

describe('a stage that only a .env file sets', () => {
  const byHand = ['.env', { path: '.env.undefined', optional: true }];

  it.each([
    ['NODE_ENV=staging', '.env.staging', {}],
    ['NODE_ENV=staging', '.env.staging', { envFile: byHand }],
    ['NODE_ENV=staging', '.env.staging', { profile: 'development' }],
    ['APP_PROFILE=prod', 'app-prod.properties', { file: 'app.properties', envFile: '.env' }],
  ])('is a warning: %s beside %s', (line, name, options) =>
    expect(
      loadFrom({ '.env': line, [name]: 'a=1\nSTAGE_A=1', 'app.properties': '' }, options).warnings,
    ).toMatchObject([
      {
        code: 'file',
        origin: { line: 1 },
        message: expect.stringContaining(`${name} is not read`),
      },
    ]),
  );

  it('is a warning where the profile lies inside a file', () => {
    const files = { '.env': 'APP_PROFILE=prod', 'app.properties': '%prod.a=1' };
    expect(loadFrom(files, { file: 'app.properties' }).warnings).toHaveLength(1);
  });

  it.each([
    ['.env names no stage', 'A=1', { envFile: byHand }],
    ['the stage has no file', 'NODE_ENV=development', {}],
    ['a real variable is set', 'NODE_ENV=staging', { env: { NODE_ENV: 'development' } }],
    ['its file is read', 'NODE_ENV=staging', { profile: 'staging' }],
    ['the program has chosen another stage', 'NODE_ENV=staging', { profile: 'test' }],
    ["the variable is another program's", 'AWS_PROFILE=staging', {}],
  ])('is silent if %s', (_, line, options) =>
    expect(loadFrom({ '.env': line, '.env.staging': 'STAGE_A=1' }, options).warnings).toEqual([]),
  );
});
