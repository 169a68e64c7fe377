import { execFileSync } from 'node:child_process';
import { version } from '../../package.json';
import { BIN, cli } from '../support/processes';
import { compiled, needing } from './project';

const keysOf = ({ stdout }) => JSON.parse(stdout).problems.map(({ key, code }) => key ?? code);

describe.each(['commonjs', 'module'] as const)('a %s application', (format) => {
  const folder = compiled(
    {
      'app.js': `
        import { Cyclic } from './cyclic.js';
        ${needing('Root')}${needing('Promised')}${needing('Library')}
        @Module({}) class Holder {}
        setInterval(() => undefined, 1000);
        console.log('noise');
        @Module({
          imports: [
            PropsModule.forRoot({ file: 'app.properties', classes: [Root] }),
            forwardRef(() => Cyclic),
            Promise.resolve({ module: Holder, imports: [PropsModule.forFeature([Promised])] }),
            import('./late.js').then(({ Late }) => Late),
            PropsModule.forRoot({ classes: [Library], overrides: { library: '1' }, isGlobal: false }),
          ],
        })
        export class AppModule { constructor() { throw new Error('must not start') } }`,
      'cyclic.js': `
        import { AppModule } from './app.js';
        ${needing('Cycle')}
        @Module({ imports: [forwardRef(() => AppModule), PropsModule.forFeature([Cycle])] }) export class Cyclic {}`,
      'late.js': `${needing('Dynamic')} @Module({ imports: [PropsModule.forFeature([Dynamic])] }) export class Late {}`,
      'options.js': `${needing('Root')} export default { file: 'app.properties', classes: [Root] };`,
      'app.properties': 'root=1\ncycle=2\npromised=3\ndynamic=4\nspare=5',
      'app-bad.properties': 'root=x',
      'empty.properties': '',
    },
    format,
  );

  it('passes in one line, without starting, and exits despite a timer', () => {
    expect(cli(['check', 'app.js'], folder)).toMatchObject({
      status: 0,
      stdout: 'The configuration is valid (5 classes).\n',
    });
  });

  it('has every class found, through forwardRef, promises, import() and a cycle', () => {
    const result = cli(['check', 'app.js', '--file', 'empty.properties', '--json'], folder);
    expect([result.status, keysOf(result)]).toEqual([1, ['root', 'cycle', 'promised', 'dynamic']]);
  });

  it('takes --strict and --profile', () => {
    expect(
      keysOf(cli(['check', 'app.js', '--strict', '--profile', 'bad', '--json'], folder)),
    ).toEqual(['root', 'spare']);
  });

  it('may export an options object', () => {
    expect(cli(['check', 'options.js', '--profile=bad'], folder)).toMatchObject({
      status: 1,
      stdout:
        '1 problem in the configuration\n\n  root (Root.root)\n    "x" is not a number, such as 42 or 2.5\n    at app-bad.properties:1\n',
    });
  });
});

const ASYNC = `${needing('Root')}${needing('Feature')}
  @Module({ imports: [PropsModule.forRootAsync({ classes: [Root], useFactory: () => ({}) }), PropsModule.forFeature([Feature])] })
  export class AppModule {}`;

const folder = compiled({
  'async.js': ASYNC,
  'async-options.js': `${ASYNC}\nexport const options = { classes: [] };`,
  'loaded.js': `${needing('Root')} @Module({ imports: [PropsModule.forRoot(loadProps({ classes: [Root] }))] }) export class AppModule {}`,
  'rootless.js': `${needing('A')} @Module({ imports: [PropsModule.forFeature([A])] }) export class AppModule {}`,
  'exported.js': `${needing('A')} import { Global } from '@nestjs/common';
    @Global() @Module({ imports: [PropsModule.forRoot({ isGlobal: false })], exports: [PropsModule] }) class Shared {}
    @Module({ imports: [Shared, PropsModule.forFeature([A])] }) export class AppModule {}`,
  'stuck.js': '@Module({ imports: [new Promise(() => undefined)] }) export class AppModule {}',
  'nothing.js': '@Module({}) export class AppModule {}',
  'throws.js': "throw new Error('no database at db://u:hunter2@h');",
  'source.ts': '@Module({}) export class AppModule {}',
  'explained.js': `
    class C {
      @Prop({ default: 80, env: 'PORT' }) port!: number;
      @Prop() motto!: string;
      @Prop({ secret: true }) pin!: string;
      @Prop({ optional: true }) spare?: string;
    }
    module.exports = { file: 'explained.properties', classes: [C] };`,
  'explained.properties': 'port=81\nmotto=a\\n\\u001bb\npin=hunter1\npin=hunter2',
});

it.each([
  ['async-options.js', ['root', 'feature']],
  ['loaded.js', ['root']],
  ['rootless.js', ['definition']],
  ['exported.js', ['a']],
])('check %s finds %j', (module, keys) => {
  const result = cli(['check', module, '--json'], folder);
  expect([result.status, keysOf(result)]).toEqual([1, keys]);
});

it.each([
  [[], 'pass check, explain, template or docs'],
  [['verify', 'x.js'], '"verify" is no command'],
  [['check'], 'pass a module'],
  [['check', 'nothing.js', '--fast'], "Unknown option '--fast'"],
  [['check', 'nothing.js', '--env'], '--env does not go with check'],
  [['check', 'missing.js'], 'such as dist/app.module.js'],
  [['check', 'source.ts'], 'pass the compiled file'],
  [['check', 'nothing.js'], 'nothing to check'],
  [['check', 'throws.js'], 'db://u:[redacted]@h'],
  [['check', 'stuck.js'], 'never finished loading'],
  [['check', 'async.js'], 'options object'],
  [['explain', 'async.js'], "forRootAsync's factory"],
])('%j is a wrong call', (args, message) => {
  expect(cli(args, folder)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('template needs no factory, so it works for forRootAsync', () => {
  expect(cli(['template', 'async.js'], folder).stdout).toMatch(/# root=\n[^]*# feature=\n/);
});

it('prints its help within 80 columns, and its version', () => {
  const { status, stdout } = cli(['--help']);
  expect([status, stdout.split('\n').filter(({ length }) => length > 80)]).toEqual([0, []]);
  expect(stdout).toContain('Usage: nestjs-props');
  expect(cli(['--version']).stdout).toBe(`${version}\n`);
});

describe('explain', () => {
  it('prints a table, with warnings apart and no secret in either', () => {
    const { stdout, stderr } = cli(['explain', 'explained.js'], folder, { PORT: '82' });
    expect(stdout).toBe(String.raw`KEY    VALUE       ORIGIN                  OVERRIDDEN
port   82          env PORT                explained.properties:1, default
motto  a\n${'\\'}u001bb  explained.properties:2
pin    [redacted]  explained.properties:4
spare  (unset)
`);
    expect(stderr).toContain('1 warning');
    expect(stderr).not.toContain('hunter');
  });

  it('prints its rows as JSON', () => {
    const rows = JSON.parse(cli(['explain', 'explained.js', '--json'], folder).stdout);
    expect(rows.map(({ value }) => value)).toEqual(['81', 'a\n\x1bb', '[redacted]', undefined]);
  });

  it('gives the report instead for a bad configuration', () => {
    expect(cli(['explain', 'explained.js'], folder, { PORT: 'x' })).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('1 problem'),
    });
  });
});

describe('on a terminal', () => {
  /** Runs the command with its output taken for a terminal of this width. */
  function onTerminal(columns, env) {
    const script = `Object.assign(process.stdout, { isTTY: true, columns: ${columns} }); require(process.argv[1]);`;
    return execFileSync(process.execPath, ['-e', script, BIN, 'explain', 'explained.js'], {
      cwd: folder,
      env,
      encoding: 'utf8',
      stdio: 'pipe',
    });
  }

  it('uses colour, unless NO_COLOR is set or the output is piped', () => {
    expect(onTerminal(80, {})).toContain('\x1b[1mKEY');
    expect(onTerminal(80, { NO_COLOR: '1' })).not.toContain('\x1b');
    expect(cli(['explain', 'explained.js'], folder, { NO_COLOR: '' }).output).not.toContain('\x1b');
  });

  it('stacks the table where it does not fit', () => {
    expect(onTerminal(40, { NO_COLOR: '1' })).toContain(
      'port = 81\n    from explained.properties:1\n    over default\n',
    );
  });
});
