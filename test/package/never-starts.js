// The command line beside the toolchains and modules that could make it start the application.
const assert = require('node:assert/strict');
const { rmSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { Workspace } = require('./workspace');

const BIN = 'node_modules/nestjs-props/dist/cli/bin.js';
const STARTED = /MIGRATIONS RAN|FACTORY RAN/;

/** @param more Code that gives more `imports` and `providers`. */
const application = (more = 'const more = {};') => `
  require('reflect-metadata');
  const { Module } = require('@nestjs/common');
  const { loadProps, Prop, PropsModule } = require('nestjs-props');
  class Pay {}
  Prop({ type: String, env: 'PAY_KEY' })(Pay.prototype, 'key');
  class Migrations { constructor() { console.log('MIGRATIONS RAN'); } }
  ${more}
  class AppModule {}
  Module({
    imports: [PropsModule.forRoot(loadProps({})), PropsModule.forFeature([Pay]), ...(more.imports ?? [])],
    providers: [Migrations, ...(more.providers ?? [])],
  })(AppModule);`;
const start = (core = '@nestjs/core') =>
  `require('${core}').NestFactory.createApplicationContext(AppModule);`;

function write(workspace, name, code) {
  writeFileSync(join(workspace.folder, name), code);
}

function expectChecked(title, workspace, ...command) {
  const [bad, good] = [{}, { PAY_KEY: 'k' }].map((env) => workspace.attempt(env, ...command));
  assert.deepEqual([bad.status, good.status], [1, 0], bad.output + good.output);
  assert.match(bad.output, /set PAY_KEY/);
  assert.doesNotMatch(bad.output + good.output, STARTED);
  console.log(`ok  check beside ${title}`);
}

function expectRefused(title, workspace, file) {
  assert.match(workspace.attempt({ PAY_KEY: 'k' }, process.execPath, file).output, STARTED);
  for (const command of ['check', 'template']) {
    const { status, output } = workspace.attempt(
      { PAY_KEY: 'k' },
      process.execPath,
      BIN,
      command,
      file,
    );
    assert.equal(status, 2, output);
    assert.match(output, /copy of (?:Nest|nestjs-props)/);
    assert.doesNotMatch(output, STARTED);
  }
  console.log(`ok  check refuses ${title}`);
}

function underTsx(workspace) {
  workspace.write('package.json', { private: true });
  write(workspace, 'by-tsx.ts', application() + start());
  const tsx = join(workspace.folder, 'node_modules/.bin/tsx');
  expectChecked('tsx on Nest 12', workspace, tsx, BIN, 'check', 'by-tsx.ts');
  rmSync(join(workspace.folder, 'by-tsx.ts')); // A later step compiles every TypeScript file.
}

function inBundles(major, workspace) {
  write(workspace, 'entry.cjs', application() + start());
  const optional = ['@nestjs/microservices', '@nestjs/websockets', '@nestjs/platform-express'];
  const external = [...optional, 'class-validator', 'class-transformer'];
  for (const [what, more] of [
    ['Nest', ['nestjs-props']],
    ['Nest and this package', []],
  ]) {
    const flags = [...external, ...more].map((name) => `--external:${name}`);
    workspace.tool(
      'esbuild',
      'entry.cjs',
      '--bundle',
      '--platform=node',
      '--outfile=all.cjs',
      ...flags,
    );
    expectRefused(
      `an esbuild bundle that contains ${what}, on Nest ${major}`,
      workspace,
      'all.cjs',
    );
  }
}

function withTwoVersions(tarball, pnpm) {
  const packages = ['@nestjs/common@11', '@nestjs/core@11', 'other-core@npm:@nestjs/core@11.0.0'];
  const peers = ['rxjs', 'class-transformer', 'reflect-metadata'];
  const workspace = new Workspace('two-versions', [tarball, ...packages, ...peers], [pnpm, 'add']);
  write(workspace, 'other.cjs', application() + start('other-core'));
  expectRefused('a second version of @nestjs/core, under pnpm', workspace, 'other.cjs');
}

function besideOtherModules(tarball) {
  const workspace = new Workspace('neighbours', [
    tarball,
    ...['@nestjs/common@11', '@nestjs/core@11', 'rxjs', 'nest-commander@3'],
    ...['@nestjs/graphql@13', 'graphql@16', '@nestjs/typeorm@11', 'typeorm@0.3'],
  ]);
  const check = (title, file) =>
    expectChecked(title, workspace, process.execPath, BIN, 'check', file);

  write(
    workspace,
    'commander.cjs',
    `${application()} require('nest-commander').CommandFactory.run(AppModule);`,
  );
  check('nest-commander', 'commander.cjs');

  const withFactories = application(`
    const { GraphQLModule } = require('@nestjs/graphql');
    const { TypeOrmModule } = require('@nestjs/typeorm');
    require('node:net').Socket.prototype.connect = () => console.log('FACTORY RAN, and connects');
    const useFactory = () => (console.log('FACTORY RAN'), { type: 'postgres', host: '127.0.0.1' });
    const options = { imports: [PropsModule.forFeature([Pay])], inject: [Pay], useFactory };
    const more = {
      imports: [
        GraphQLModule.forRootAsync({ ...options, driver: class Driver {} }),
        TypeOrmModule.forRootAsync(options),
      ],
    };`);
  write(workspace, 'factories.cjs', withFactories + start());
  check('GraphQLModule.forRootAsync and TypeOrmModule.forRootAsync', 'factories.cjs');
}

module.exports = { besideOtherModules, inBundles, underTsx, withTwoVersions };
