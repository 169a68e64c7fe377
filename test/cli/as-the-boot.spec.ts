import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/files';
import { cli, node } from '../support/processes';
import { compiled } from './project';

const NEST = `import { Inject, Injectable, Optional } from '@nestjs/common';
  import { NestFactory } from '@nestjs/core';
  @Injectable() class Migrations { constructor() { console.log('A PROVIDER WAS MADE'); } }`;
const APP = `${NEST}
  class Pay { @Prop({ env: 'PAY_KEY' }) key!: string; onModuleInit() { console.log('A HOOK RAN'); } }
  @Module({ imports: [PropsModule.forFeature([Pay])], providers: [Migrations] }) class PayModule {}
  @Module({ imports: [PropsModule.forRoot(loadProps({})), PayModule] }) export class AppModule {}`;
const MAIN = `import { NestFactory } from '@nestjs/core'; import { AppModule } from './app.js';
  const bootstrap = () => NestFactory.createApplicationContext(AppModule);`;
const SMALL = `class Queue { @Prop() url: string = 'amqp://q' }
  @Module({ imports: [PropsModule.forRoot({ classes: [Queue] })] }) class Small {}`;
const appWith = (metadata, code = '') => `${NEST} class Db { @Prop() host: string = 'h' } ${code}
  @Module(${metadata}) export class AppModule {}`;

const folder = compiled({
  'app.js': APP,
  'start.js': `import { NestFactory } from '@nestjs/core'; export const start = (module) => NestFactory.create(module);`,
  'helper.js': `import { AppModule } from './app.js'; import { start } from './start.js'; start(AppModule);`,
  'slow-helper.js': `import { AppModule } from './app.js'; import { start } from './start.js'; setTimeout(start, 500, AppModule);`,
  'guarded.js': `${MAIN} if (require.main === module) bootstrap();`,
  'lambda.js': `${MAIN} export const handler = async () => bootstrap();`,
  'cluster.js': `${MAIN} const cluster = require('node:cluster');
    if (cluster.isPrimary) cluster.fork().on('exit', () => cluster.fork()); else bootstrap();`,
  'both.js': `${MAIN} ${SMALL} Promise.all([NestFactory.createApplicationContext(Small), bootstrap()]);`,
  'metadata.js': `${MAIN} NestFactory.createApplicationContext({ imports: [AppModule] });`,
  'second.js': `${MAIN} ${SMALL} NestFactory.createApplicationContext(Small).then(bootstrap);`,
  'shared-root.js': `${NEST} class Db { @Prop() host: string = 'h' } class Pay { @Prop() key!: string }
    const root = PropsModule.forRoot({ classes: [Db] });
    @Module({ imports: [root] }) class Small {}
    @Module({ imports: [root, PropsModule.forFeature([Pay])] }) class AppModule {}
    NestFactory.createApplicationContext(Small).then(() => NestFactory.create(AppModule));`,
  'lazy.js': appWith(
    '{ imports: [PropsModule.forRoot({ classes: [Db] })] }',
    'class Pay { @Prop() key!: string } @Module({ imports: [PropsModule.forFeature([Pay])] }) class Lazy {}',
  ),
  'unlisted.js': appWith(
    "{ imports: [PropsModule.forRoot({})], providers: [Other, Orders, Maybe, { provide: 'url', inject: [Db], useFactory: String }] }",
    `@Injectable() class Other { constructor(@Inject('unknown') value) {} }
     @Injectable() class Orders { constructor(db: Db) {} }
     @Injectable() class Maybe { constructor(@Optional() db: Db) {} }`,
  ),
  'foreign.js': appWith(
    '{ imports: [PropsModule.forRoot({ classes: [Db] })], providers: [Other] }',
    "@Injectable() class Other { constructor(db: Db, @Inject('unknown') value) {} }",
  ),
  'two-roots.js': appWith(
    '{ imports: [1, 2].map(() => PropsModule.forRoot({ classes: [Db], failOnWarning: true })) }',
  ),
  'use-class.js': appWith(
    '{ imports: [PropsModule.forRoot({}), { module: class Orm {}, providers: [{ provide: Required, useClass: Required }] }] }',
    'class Required { @Prop() url!: string }',
  ),
  'options.js': `import './lazy-part.js'; class Db { @Prop() host: string = 'h' } export default { classes: [Db] };`,
  'seed.js': `import './lazy-part.js'; class Db { @Prop() host: string = 'h' } export const props = loadProps({ classes: [Db] });`,
  'lazy-part.js': `class Pay { @Prop() key!: string } @Module({ imports: [PropsModule.forFeature([Pay])] }) class Part {}`,
  'other-options.js': `import './app.js'; class Mail { @Prop() from!: string } export default { classes: [Mail] };`,
  'factory.js': `${appWith(
    `{ imports: [PropsModule.forRootAsync({ classes: [Db], inject: ['unknown'], useFactory: () => new Migrations() })] }`,
  )} export const options = { classes: [] };`,
});

function check(file, env = {}, ...flags) {
  const result = cli(['check', file, ...flags], folder, env);
  expect(result.output).not.toMatch(/A PROVIDER|A HOOK/);
  return result;
}
const failing = (words) => ({ status: 1, stdout: expect.stringMatching(words) });

it.each(['app', 'helper', 'slow-helper', 'guarded', 'lambda', 'cluster', 'both', 'metadata'])(
  '%s.js gets one verdict, and nothing of it runs',
  (name) => {
    expect(check(`${name}.js`)).toMatchObject(failing(/^1 problem[^]*set PAY_KEY/));
    expect(check(`${name}.js`, { PAY_KEY: 'k' })).toMatchObject({
      status: 0,
      output: expect.stringMatching(/^The configuration is valid \(\d class(es)?\)\.\n$/),
    });
  },
);

it('an ES module behind import.meta.main is checked', () => {
  const files = { 'app.js': APP, 'main.js': `${MAIN} if (import.meta.main) await bootstrap();` };
  expect(cli(['check', 'main.js'], compiled(files, 'module'))).toMatchObject(
    failing('set PAY_KEY'),
  );
});

it.each([
  ['second.js', /not checked: a call of forRoot\n.*pass app\.js/],
  ['shared-root.js', /not checked: Pay\n/],
])('%s starts a second application later, which is a warning', (file, words) => {
  expect(check(file)).toMatchObject({ status: 0, stderr: expect.stringMatching(words) });
  expect(check(file, {}, '--fail-on-warning')).toMatchObject(failing(words));
});

it.each([
  ["a lazy module's feature", 'lazy.js'],
  ['a dependency that is no config class', 'foreign.js'],
  ['what a factory with a stand-in injects', 'factory.js'],
])('%s is left to Nest', (_, file) =>
  expect(check(file).output).toBe('The configuration is valid (1 class).\n'),
);

it.each(['options.js', 'seed.js'])("%s imports a feature's file, and boots no feature", (file) =>
  expect(check(file).output).toBe('The configuration is valid (1 class).\n'),
);

it('exported options are checked beside a root that has others', () =>
  expect(check('other-options.js')).toMatchObject(failing(/Mail\.from[^]*PAY_KEY/)));

it('a config class that nothing provides is a problem wherever it is required', () =>
  expect(check('unlisted.js')).toMatchObject(
    failing(/^2 problems[^]*into Orders[^]*classes: \[Db][^]*into url/),
  ));

it('two global roots fail under failOnWarning, as the boot does', () =>
  expect(check('two-roots.js')).toMatchObject(failing('more than one global')));

it("a class under another module's useClass is offered useExisting", () =>
  expect(check('use-class.js')).toMatchObject(failing('write useExisting: Required')));

it('a .env that nothing lists is named under a missing value, but not under --json', () => {
  const project = compiled({ 'app.js': APP, '.env': 'PAY_KEY=k' });
  expect(cli(['check', 'app.js'], project).stderr).toContain('is read only if you pass envFile');
  expect(cli(['check', 'app.js', '--json'], project).stderr).toBe('');
});

it.each([
  ['envFile: true', [], /Pass --env/],
  ['envFile: true', ['--env'], /^$/],
  ["envFile: true, file: 'a.yaml'", [], /^$/],
])('template with %s and %j notes %s', (options, flags, note) => {
  const project = compiled({
    'app.js': `class A { @Prop() a: number = 1 } export default { ${options}, classes: [A] };`,
  });
  expect(cli(['template', 'app.js', ...flags], project)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(note),
  });
});

it('a project with no Nest installed is checked', () => {
  const project = mkdtempSync(join(tmpdir(), 'no-nest-'));
  const installed = join(project, 'node_modules/nestjs-props');
  mkdirSync(installed, { recursive: true });
  for (const part of ['package.json', 'dist']) {
    cpSync(join(ROOT, part), join(installed, part), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules/reflect-metadata'), join(installed, '../reflect-metadata'));
  writeFileSync(
    join(project, 'options.js'),
    `const { Prop } = require('nestjs-props'); class A {}
    Prop({ type: Number, env: 'A' })(A.prototype, 'a');
    module.exports = { classes: [A] };`,
  );
  const run = (env) =>
    node([join(installed, 'dist/cli/bin.js'), 'check', 'options.js'], project, env);
  const results = [run({ A: '1' }), run({ A: 'x' })];
  rmSync(project, { recursive: true });
  expect(results).toMatchObject([{ status: 0 }, failing('is not a number')]);
});
