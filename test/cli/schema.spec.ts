import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { parse } from 'yaml';
import { cli } from '../support/processes';
import { compiled, needing } from './project';

const folder = compiled({
  'a.js': `
    class Node { @Prop() host!: string; @Prop({ type: t.port, default: 1 }) port!: number; @Prop({ optional: true }) next?: Node }
    class Disk { @Prop({ type: t.bytes, default: '1GB' }) size!: number }
    @Properties({ prefix: 'my.app' })
    class App {
      @Prop({ type: t.oneOf(['READ_ONLY', 'all', 3]), default: 'all', description: 'Who may write' }) mode!: string;
      @Prop({ type: t.u8, default: 5, aliases: ['old'] }) poolSize!: number;
      @Prop({ type: t.duration, default: '1s' }) wait!: number;
      @Prop({ default: false }) debug!: boolean;
      @Prop({ type: [Number], default: [] }) codes!: number[];
      @Prop({ type: [Node], default: [] }) nodes!: Node[];
      @Prop({ type: t.record(Number) }) weights!: object;
      @Prop({ type: t.variant('kind', { disk: Disk, node: Node }), optional: true }) store?: object;
      @Prop({ type: t.json, optional: true }) any?: object;
      @Prop({ default: 'hunter2' }) password!: string;
    }
    export default { classes: [App] };`,
  'top.js': `
    ${needing('Root')}${needing('Late')}${needing('Feature')}
    class Db { @Prop() url!: URL; @Prop({ secret: true }) password!: string }
    const props = loadProps({ file: 'absent.properties', classes: [Root, Db] });
    console.log(props.get(Db).url.hostname, props.get(Late).late.toFixed());
    @Module({ imports: [PropsModule.forRoot(props), PropsModule.forFeature([Feature])] }) export class AppModule {}`,
  'script.js': `${needing('Root')} console.log(loadProps({ envPrefix: 'X_', classes: [Root] }).get(Root));`,
  'picky.js': `${needing('Root')} if (loadProps({ classes: [Root] }).get(Root).root !== 7) throw new Error('no');`,
  'good.properties': 'root=1\nlate=1\nfeature=1\nurl=http://a\npassword=p',
  'good.env': 'X_ROOT=1',
});

describe('schema', () => {
  const { stdout } = cli(['schema', 'a.js'], folder);
  const validate = new Ajv({ strict: true }).compile(JSON.parse(stdout));

  it("compiles under Ajv's defaults, which log nothing", () => {
    const logger = { log: jest.fn(), warn: jest.fn(), error: jest.fn() };
    expect(new Ajv({ logger }).compile(JSON.parse(stdout))({})).toBe(true);
    expect(Object.values(logger).flatMap(({ mock }) => mock.calls)).toEqual([]);
  });

  it('has descriptions and defaults, but no secret and no requirement', () => {
    expect(JSON.parse(stdout).properties.my.properties.app.properties.mode).toMatchObject({
      description: 'Who may write',
      default: 'all',
    });
    expect(stdout).not.toMatch(/hunter2|"required"/);
  });

  it.each([
    ['', true],
    ['mode: read-only, pool-size: "7", old: 1, wait: 1h 30m, debug: yes', true],
    ['mode: 3, poolSize: "${N:5}", wait: 250, debug: true, codes: "1,2", any: {a: [1]}', true],
    ['codes: [1, "2"], nodes: [{host: a, next: {host: b}}], weights: {a.b: 1, c: {d: 2}}', true],
    ['store: {kind: disk, size: 1.5 MiB, port: stray}, wait: null', true],
    ['mode: none', false],
    ['poolSize: 256', false],
    ['pool_size: many', false],
    ['wait: soon', false],
    ['debug: maybe', false],
    ['codes: [x]', false],
    ['nodes: [{host: a, port: 1.5}]', false],
    ['weights: {a: x}', false],
    ['store: {kind: ftp}', false],
    ['store: {kind: disk, size: big}', false],
  ])('agrees with the loader on %j', (members, isGood) => {
    const text = `my:\n  app: {${members}}`;
    writeFileSync(join(folder, 'app.yaml'), text);
    expect([
      validate(parse(text)),
      cli(['check', 'a.js', '--file', 'app.yaml'], folder).status === 0,
    ]).toEqual([isGood, isGood]);
  });
});

describe('a module that calls loadProps as it is imported', () => {
  it.each(['template', 'docs', 'schema'])('needs no values for %s', (command) => {
    expect(cli([command, 'top.js'], folder)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/root[^]*password[^]*late[^]*feature/),
    });
  });

  it("gets check's flags, and one report", () => {
    expect(cli(['check', 'top.js', '--file', 'good.properties'], folder).stdout).toBe(
      'The configuration is valid (4 classes).\n',
    );
    expect(cli(['check', 'top.js', '--file', 'good.env'], folder).stdout).toMatch(/^5 problems/);
    expect(cli(['explain', 'script.js', '--env-file', 'good.env'], folder).stdout).toContain(
      'good.env:1',
    );
  });

  it('and then throws for want of a value has that value reported', () => {
    expect(cli(['check', 'picky.js'], folder)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('is required'),
    });
  });
});
