import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ConfigModule } from '@nestjs/config';
import { JwtModule, JwtService } from '@nestjs/jwt';
import { fromDefaults, LoadedProps, loadProps, PropsModule, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { boot } from '../support/nest';

afterEach(() => {
  for (const name of Object.keys(process.env)) if (name.startsWith('T_')) delete process.env[name];
});

const Config = classOf({
  a: { env: 'T_A', default: 'unset' },
  b: { env: 'T_B', default: 'unset' },
  n: { env: 'T_N', type: t.int, default: 0 },
});
const read = (options) => loadProps({ classes: [Config], logger: false, ...options });
const copied = () =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith('T_')));

describe('populateEnv', () => {
  const populate = (envFile, options = {}) => read({ envFile, populateEnv: true, ...options });

  it('copies the winning entries, expanded, where no variable is set', () => {
    Object.assign(process.env, { T_B: 'real', T_BLANK: '' });
    populate([fileWith('T_A=low\nT_B=file\nT_BLANK=x'), fileWith("T_A=${T_B}/a\nT_C='${T_B}'")]);
    expect(copied()).toEqual({ T_A: 'real/a', T_B: 'real', T_C: '${T_B}', T_BLANK: '' });
  });

  it('copies no value whose placeholder no variable fills', () => {
    populate([fileWith('T_C=low'), fileWith('T_C=${NOPE}\nT_D=${T_C}\nT_A=${key}')], {
      file: fileWith('key=1'),
    });
    expect(copied()).toEqual({});
  });

  it('is done as forRoot is called, so that later imports see it', async () => {
    const app = await boot({
      imports: [
        PropsModule.forRoot({ envFile: fileWith('T_SECRET=swordfish'), populateEnv: true }),
        JwtModule.register({ secret: process.env.T_SECRET }),
      ],
    });
    const token = app.get(JwtService).sign({ id: 1 });
    expect(new JwtService({ secret: 'swordfish' }).verify(token).id).toBe(1);
  });

  it.each([
    [{ envFile: fileWith('\nT_N=x') }, { code: 'invalid', origin: { line: 2 } }],
    [{ envFile: 'absent.env' }, { code: 'file' }],
    [{ envFile: 1 }, { code: 'definition' }],
  ])('leaves problems to the boot (%#)', async (options, problem) => {
    const root = PropsModule.forRoot({
      classes: [Config],
      populateEnv: true,
      ...(options as object),
    });
    await expect(boot({ imports: [root] })).rejects.toMatchObject({ problems: [problem] });
  });

  it("is done after forRootAsync's factory", async () => {
    const useFactory = () => ({ envFile: fileWith('T_A=1'), populateEnv: true });
    const root = PropsModule.forRootAsync({ classes: [], useFactory });
    expect(copied()).toEqual({});
    await boot({ imports: [root] });
    expect(copied()).toEqual({ T_A: '1' });
  });

  it('follows a good reload, and no other', async () => {
    const envFile = fileWith('T_A=1\nT_B=1');
    const props = populate(envFile);
    writeFileSync(envFile, 'T_A=2\nT_N=x');
    await expect(props.reload()).rejects.toThrow('1 problem');
    expect(copied()).toEqual({ T_A: '1', T_B: '1' });
    writeFileSync(envFile, '\nT_A=3');
    expect(await props.reload()).toMatchObject([{ key: 'a', origin: { line: 2 } }, { key: 'b' }]);
    expect(copied()).toEqual({ T_A: '3' });
  });

  it('is replaced by a later application, unless the program has changed it', () => {
    populate(fileWith('T_A=1\nT_B=1\nT_N=1'));
    process.env.T_B = 'changed';
    expect(populate(fileWith('T_A=2\nT_B=2')).get(Config)).toEqual({ a: '2', b: 'changed', n: 0 });
    expect(copied()).toMatchObject({ T_A: '2', T_B: 'changed' });
  });

  it('keeps its file and line for a load that names no file', () => {
    const source = fileWith('\nT_A=$${x}');
    populate(source);
    expect(read({}).explain()[0]).toMatchObject({ value: '${x}', origin: { source, line: 2 } });
  });
});

describe('a copy that another tool has made', () => {
  it('is expanded and has its line, beside ConfigModule', async () => {
    const envFile = fileWith('T_B=shop\nT_A=pg://${T_B}@h');
    const app = await boot({
      imports: [
        ConfigModule.forRoot({ envFilePath: envFile }),
        PropsModule.forRoot({ envFile, classes: [Config] }),
      ],
    });
    const props = app.get(LoadedProps);
    expect([process.env.T_A, app.get(Config).a, props.warnings]).toEqual([
      'pg://${T_B}@h',
      'pg://shop@h',
      [],
    ]);
    expect(props.explain()[0]!.origin).toEqual({ source: envFile, line: 2 });
  });

  it.each([
    ['all names are set', { T_A: '1', T_B: 'other' }, 1],
    ['a name is not set', { T_A: '1' }, undefined],
    ['its text differs', { T_A: '2', T_B: '${T_A}' }, undefined],
  ])('is told from a real variable where %s', (_name, env, line) => {
    expect(read({ envFile: fileWith('T_A=1\nT_B=${T_A}'), env }).explain()[0]!.origin!.line).toBe(
      line,
    );
  });

  it('is known by its placeholder alone', () => {
    const envFile = fileWith('T_A=${T_B}\nT_B=1');
    expect(fromDefaults(Config, { envFile, env: { T_A: '${T_B}' } }).a).toBe('1');
  });

  it('stays as it is where it cannot be expanded', () => {
    const props = read({ envFile: fileWith('T_A=pa${ss}word'), env: { T_A: 'pa${ss}word' } });
    expect([props.get(Config).a, props.warnings]).toEqual(['pa${ss}word', []]);
  });

  it('follows its file through reloads', async () => {
    const envFile = fileWith('T_A=1\nT_B=1');
    const props = read({ envFile, env: { T_A: '1', T_B: '1' } });
    for (const a of ['2', '3']) {
      writeFileSync(envFile, `T_A=${a}`);
      await props.reload();
      expect(props.get(Config)).toMatchObject({ a, b: 'unset' });
    }
  });

  it('of a losing entry still wins, with a warning, and edits count', async () => {
    const baseDir = folderWith({ '.env': 'T_A=dev\nT_B=same', '.env.test': 'T_A=test\nT_B=same' });
    const props = read({
      baseDir,
      envFile: ['.env', '.env.test'],
      env: { T_A: 'dev', T_B: 'same' },
    });
    expect([props.get(Config).a, props.warnings]).toMatchObject([
      'dev',
      [{ code: 'ambiguous', key: 'a', message: expect.stringContaining('.env.test') }],
    ]);
    writeFileSync(join(baseDir, '.env'), 'T_A=edited\nT_B=same');
    writeFileSync(join(baseDir, '.env.test'), 'T_A=test\nT_B=edited');
    await props.reload();
    expect(props.get(Config)).toMatchObject({ a: 'edited', b: 'edited' });
  });
});
