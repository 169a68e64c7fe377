// Packs the library, installs it outside the checkout, and runs the main job in every set-up.
const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { existsSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { name, version } = require('../../package.json');
const { followGuides } = require('./guide');
const { besideOtherModules, inBundles, underTsx, withTwoVersions } = require('./never-starts');
const { scratch, Workspace } = require('./workspace');

const ROOT = join(__dirname, '../..');
const tarball = join(scratch, `${name}-${version}.tgz`);
const nest = (major) => [
  `@nestjs/common@${major}`,
  `@nestjs/core@${major}`,
  'rxjs',
  '@types/node@20',
];
const inCheckout = (command, ...args) =>
  execFileSync(command, args, { cwd: ROOT, encoding: 'utf8', stdio: 'pipe' });

function check(title, body) {
  body();
  console.log(`ok  ${title}`);
}

function job(title, run) {
  check(title, () => assert.match(run(), /job done/));
}

/** The compiled application boots, fails with one report, and can be checked by the command. */
function application(title, workspace, node = process.execPath) {
  check(title, () => {
    assert.match(workspace.run(node, 'dist/main.js'), /job done/);
    const { status, output } = workspace.attempt({ SERVER_PORT: '80800' }, node, 'dist/main.js');
    assert.deepEqual([status, output.match(/"80800" is not/g)?.length], [1, 1], output);
    const checked = (file) =>
      workspace.run(node, 'node_modules/nestjs-props/dist/cli/bin.js', 'check', file);
    assert.match(checked('dist/app.js'), /is valid \(4 classes\)/);
    // main.ts starts a second application once the first has ended.
    assert.match(
      checked('dist/main.js'),
      /is valid \(4 classes, 1 warning\)[^]*pass dist\/inferred\.js/,
    );
  });
}

function boots(major, workspace) {
  check(`Nest ${major}: libraries, lazy roots, hooks and cycles`, () => {
    for (const [name, [, expected, pattern]] of Object.entries(
      require(join(workspace.folder, 'boots.cjs')),
    )) {
      const { status, output } = workspace.attempt({}, process.execPath, 'boots.cjs', name);
      assert.ok(status === expected && pattern.test(output), `${name}: ${status}\n${output}`);
    }
  });
}

function instrumented(major, workspace, instrument) {
  job(`Nest ${major}, with every provider wrapped by ${instrument}`, () =>
    workspace.run(process.execPath, 'instrumented.cjs', instrument),
  );
}

check('the tarball holds only what users need', () => {
  inCheckout('npm', 'pack', '--pack-destination', scratch);
  const files = inCheckout('tar', '-tzf', tarball).trim().split('\n');
  const needed =
    /^package\/(package\.json|README\.md|LICENSE|dist\/(index|core|cli\/bin)\.js(\.map)?|dist\/index\.d\.ts|docs\/[\w-]+\.md)$/;
  assert.deepEqual(
    files.filter((file) => !needed.test(file)),
    [],
  );
});
check('publint', () => inCheckout('npx', 'publint', '--strict', tarball));
check('@arethetypeswrong/cli', () => inCheckout('npx', 'attw', tarball));

const nest10 = new Workspace('nest10', [
  tarball,
  ...nest(10),
  'typescript@5.3',
  'reflect-metadata@0.1',
  'class-validator@0.14',
  'esbuild',
]);
check('installing it asks to run no script', () =>
  assert.doesNotMatch(nest10.installOutput, /install-scripts.*nestjs-props/),
);
nest10.compile('commonjs', { module: 'commonjs', skipLibCheck: true });
application('Nest 10, CommonJS, TypeScript 5.3', nest10);
boots(10, nest10);
inBundles(10, nest10);
job('class-validator 0.14', () => nest10.run(process.execPath, 'validated.js'));

job('without class-transformer', () => {
  rmSync(join(nest10.folder, 'node_modules/class-transformer'), { recursive: true });
  return nest10.run(process.execPath, 'validated.js');
});

const jest = ['jest@30', 'ts-jest@29', '@types/jest@30'];
const bundlers = ['@swc/core', '@swc/cli@0.7', 'esbuild', 'webpack@5', 'webpack-cli@6'];
const nest11 = new Workspace('nest11', [
  tarball,
  ...nest(11),
  'typescript@5',
  ...jest,
  ...bundlers,
]);
assert.ok(!existsSync(join(nest11.folder, 'node_modules/class-validator')));
nest11.compile('commonjs', { module: 'nodenext', isolatedModules: true });
application('Nest 11, CommonJS, without class-validator', nest11);
boots(11, nest11);
inBundles(11, nest11);
instrumented(11, nest11, 'proxy');
check('the installed command', () =>
  assert.equal(nest11.tool('nestjs-props', '--version').trim(), version),
);
job('Nest 11 with its default Jest', () =>
  nest11.tool('jest', '--config', JSON.stringify({ transform: { '^.+\\.(t|j)s$': 'ts-jest' } })),
);
job('an SWC build', () => {
  const transform = { legacyDecorator: true, decoratorMetadata: true };
  nest11.write('.swcrc', {
    module: { type: 'commonjs' },
    jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform },
  });
  nest11.tool('swc', 'main.ts', 'app.ts', 'inferred.ts', '--out-dir', 'swc');
  return nest11.run(process.execPath, 'swc/main.js');
});
for (const flags of [
  [],
  [
    '--main-fields=module,main',
    '--alias:class-transformer/cjs/storage.js=class-transformer/esm5/storage.js',
  ],
]) {
  job(`an esbuild bundle ${flags.join(' ')}`, () => {
    const optional = ['microservices', 'websockets', 'platform-express'].map(
      (each) => `--external:@nestjs/${each}`,
    );
    nest11.tool(
      'esbuild',
      'bundled.ts',
      '--bundle',
      '--platform=node',
      '--outfile=../bundle.js',
      '--external:class-validator',
      ...optional,
      ...flags,
    );
    return nest11.run(process.execPath, '../bundle.js');
  });
}
for (const flags of [[], ['--env', 'alias']]) {
  job(`a full webpack bundle ${flags.join(' ')}`, () => {
    nest11.tool('webpack', ...flags);
    return nest11.run(process.execPath, 'dist/webpack.js');
  });
}

const nest12 = new Workspace('nest12', [
  tarball,
  ...nest(12),
  'typescript@6.0',
  'vitest@4',
  '@nestjs/observe',
  'tsx',
  'jest@30',
]);
boots(12, nest12);
underTsx(nest12);
job('Nest 12 with Jest in ESM mode', () => {
  const config = JSON.stringify({ testRegex: 'quiet.check.mjs', transform: {} });
  return nest12.run(
    process.execPath,
    '--experimental-vm-modules',
    'node_modules/jest/bin/jest.js',
    '--config',
    config,
  );
});
instrumented(12, nest12, 'proxy');
instrumented(12, nest12, 'observe');
const nodes = [22, 24].map((major) => [
  major,
  join(new Workspace(`node${major}`, [`node@${major}`]).folder, 'node_modules/node/bin/node'),
]);
for (const [type, module] of [
  ['commonjs', 'nodenext'],
  ['module', 'node16'],
]) {
  nest12.compile(type, { module });
  application(`Nest 12, ${type}, Node ${process.versions.node}`, nest12);
  for (const [major, node] of nodes) {
    assert.match(nest12.run(node, '--version'), new RegExp(`^v${major}\\.`));
    application(`Nest 12, ${type}, Node ${major}`, nest12, node);
  }
}
job('Nest 12 with Vitest', () =>
  nest12.tool('vitest', 'run', '--globals', '--disable-console-intercept'),
);

const pnpm = join(new Workspace('pnpm-itself', ['pnpm@10']).folder, 'node_modules/.bin/pnpm');
const byPnpm = new Workspace(
  'pnpm',
  [tarball, ...nest(11), 'typescript@5', 'class-transformer', 'reflect-metadata'],
  [pnpm, 'add'],
);
byPnpm.compile('commonjs', { module: 'nodenext' });
application('an install by pnpm', byPnpm);
check('the command that pnpm installs', () =>
  assert.equal(byPnpm.tool('nestjs-props', '--version').trim(), version),
);

withTwoVersions(tarball, pnpm);
besideOtherModules(tarball);

const gitUrl = `git+${pathToFileURL(ROOT)}#${inCheckout('git', 'rev-parse', 'HEAD').trim()}`;
const fromGit = new Workspace('git', [gitUrl, ...nest(11), 'typescript@5']);
fromGit.compile('commonjs', { module: 'nodenext' });
application('an install from a git URL', fromGit);

followGuides(tarball);
