// Follows the pages of the manual that start from a project of `nest new`.
const assert = require('node:assert/strict');
const { Application, freePort } = require('./application');

/** What docs/adopting.md starts from: an application that uses `@nestjs/config`. */
const WITH_CONFIG_MODULE = `
--- src/app.module.ts
 import { Module } from '@nestjs/common';
+import { ConfigModule } from '@nestjs/config';
@@
-  imports: [],
+  imports: [ConfigModule.forRoot({ isGlobal: true })],
--- src/app.service.ts
 import { Injectable } from '@nestjs/common';
+import { ConfigService } from '@nestjs/config';
@@
+  constructor(private readonly config: ConfigService) {}
   getHello(): string {
-    return 'Hello World!';
+    return this.config.getOrThrow('GREETING');
--- test/app.e2e-spec.ts
     await app.init();
+    expect(process.env.DB_HOST).toBe('test');
`;

/** The port comes from `.env`, through `process.env`. */
async function verifyAdopted(app) {
  const port = await freePort();
  app.write('.env', app.read('.env').replace(/^PORT=.*/m, `PORT=${port}`));
  app.write('.env.production', 'GREETING=Hello from production');
  app.shell('npm run build');
  const answer = (env) => app.answer('dist/main.js', port, env);
  assert.equal(await answer({}), 'Hello from .env');
  assert.equal(await answer({ GREETING: 'Hello from outside' }), 'Hello from outside');
  assert.equal(await answer({ NODE_ENV: 'production' }), 'Hello from production');
  assert.match(
    app.shell('npx nestjs-props explain dist/main.js --profile production --fail-on-warning'),
    /Hello from production/,
  );
  const tests = 'npm test && npm run test:e2e';
  app.shell(`${tests} && mv .env saved && ${tests} && mv saved .env`);
}

async function followAdopting(major, tarball) {
  // Its version 12 is an ES module, which the Jest of a Nest 11 project cannot load.
  const app = new Application('adopting', major, [
    `@nestjs/config@${major >= 12 ? major : 4}`,
    tarball,
  ]);
  app.patch(WITH_CONFIG_MODULE);

  for (const step of ['1.', '2.', '3.']) app.follow('adopting.md', step);
  await verifyAdopted(app);
  console.log(`ok  moving over in a new Nest ${major} application, beside ConfigModule`);

  app.follow('adopting.md', '4.');
  app.shell('npm uninstall --prefer-offline --no-audit --no-fund @nestjs/config');
  await verifyAdopted(app);
  console.log(`ok  moving over in a new Nest ${major} application, without ConfigModule`);
}

const answeringWithHost = (service) => `
--- ${service}
 import { Injectable } from '@nestjs/common';
+import { DbConfig } from '@app/config';
@@
+  constructor(private readonly db: DbConfig) {}
   getHello(): string {
-    return 'Hello World!';
+    return this.db.host;
`;

async function followMonorepo(major, tarball) {
  const app = new Application('monorepo', major, [tarball]);
  for (const step of ['1.', '2.', '3.']) app.follow('monorepo.md', step);
  app.patch(answeringWithHost('apps/app/src/app.service.ts'));
  app.patch(answeringWithHost('apps/worker/src/worker.service.ts'));
  app.follow('monorepo.md', '4.');

  for (const [name, host] of Object.entries({ app: 'primary', worker: 'replica' })) {
    const [main, port] = [`dist/apps/${name}/main.js`, await freePort()];
    assert.match(app.read(main), /__webpack_require__/);
    assert.equal(await app.answer(main, port, { PORT: port, port }), host);
  }
  assert.ok(app.log.includes(app.expectedLog), app.log);
  console.log(`ok  a Nest ${major} monorepo with two applications, built by webpack`);
}

/** The page's port 3000 may be taken, so the file gets a free one before each start. */
async function verifyStarted(app, file) {
  const [inFile, inVariable] = [await freePort(), await freePort()];
  const asWritten = app.read(file);
  app.write(file, asWritten.replace('=3000', `=${inFile}`));
  app.shell('npm run build');
  assert.equal(await app.answer('dist/main.js', inFile, {}), 'Hello World!');
  const overridden = { PORT: inVariable, GREETING: 'Hi' };
  assert.equal(await app.answer('dist/main.js', inVariable, overridden), 'Hi');
  app.write(file, asWritten);
}

async function followGettingStarted(major, tarball) {
  const app = new Application('started', major, [tarball]);
  for (const step of ['1.', '2.', '3.', '4.']) app.follow('getting-started.md', step);
  await verifyStarted(app, '.env');
  assert.ok(app.log.includes(app.expectedLog), app.log);
  for (const step of ['5.', '6.', '7.']) app.follow('getting-started.md', step);
  app.shell('npm run test:e2e');
  console.log(`ok  getting started on Nest ${major}, with .env`);

  app.shell('rm .env');
  app.follow('getting-started.md', 'The same with');
  await verifyStarted(app, 'app.properties');
  app.shell('npm test && npm run test:e2e');
  console.log(`ok  getting started on Nest ${major}, with a properties file`);
}

async function followGuides(tarball) {
  for (const major of [11, 12]) await followGettingStarted(major, tarball);
  for (const major of [11, 12]) await followAdopting(major, tarball);
  await followMonorepo(11, tarball);
}

module.exports = { followGuides, followGettingStarted };
