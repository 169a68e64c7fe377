// Follows the pages of the manual that start from a project of `nest new`.
const assert = require('node:assert/strict');
const { Application, freePort } = require('./application');

/** What docs/from-nestjs-config.md starts from: an application that uses `@nestjs/config`. */
const CONFIG_OPTIONS = `
import { registerAs } from '@nestjs/config';
import Joi from 'joi';

export const configOptions = {
  isGlobal: true,
  envFilePath: ['.env.local', '.env'],
  load: [registerAs('db', () => ({ host: process.env.DB_HOST, pool: Number(process.env.DB_POOL) }))],
  validationSchema: Joi.object({ DB_POOL: Joi.number().default(4), SECURE_COOKIES: Joi.string() }).unknown(),
};`;
const WITH_CONFIG_MODULE = `
--- src/app.module.ts
 import { Module } from '@nestjs/common';
+import { ConfigModule } from '@nestjs/config';
+import { configOptions } from './config-options';
@@
-  imports: [],
+  imports: [
+    ConfigModule.forRoot(configOptions),
+  ],
--- src/app.service.ts
 import { Injectable } from '@nestjs/common';
+import { ConfigService } from '@nestjs/config';
@@
+  constructor(private readonly config: ConfigService) {}
+  isSecure(): boolean {
+    return this.config.get('SECURE_COOKIES') === 'true';
+  }
   getHello(): string {
-    return 'Hello World!';
+    return this.config.getOrThrow('GREETING');
`;

/** Boots the built application, and prints what each kind of reader sees. */
const READERS = `
  import { existsSync } from 'node:fs';
  import { NestFactory } from '@nestjs/core';
  import { ConfigService } from '@nestjs/config';
  import { AppModule } from './dist/app.module.js';
  import { AppService } from './dist/app.service.js';

  const app = await NestFactory.createApplicationContext(AppModule, { logger: ['error', 'warn'], abortOnError: false });
  const service = app.get(AppService);
  const seen = { service: [service.getHello(), service.isSecure()], env: process.env.DB_HOST };
  if (process.argv[2] === 'with ConfigService') {
    const config = app.get(ConfigService);
    seen.get = ['db.host', 'db.pool', 'DB_PASSWORD', 'SECURE_COOKIES'].map((name) => config.get(name));
  }
  if (existsSync('dist/config.js')) {
    const { AppConfig, DbConfig } = await import('./dist/config.js');
    seen.classes = { ...app.get(AppConfig), ...app.get(DbConfig) };
  }
  console.log(JSON.stringify(seen));`;

async function followMovingOver(major, tarball) {
  // Its version 12 is an ES module, which the Jest of a Nest 11 project cannot load.
  const config = `@nestjs/config@${major >= 12 ? major : 4}`;
  const app = new Application('moving', major, [config, 'joi@18', tarball]);
  app.write('src/config-options.ts', CONFIG_OPTIONS);
  app.write('readers.mjs', READERS);
  app.write('.env.local', 'DB_HOST=my-machine');
  app.write(
    '.env',
    'GREETING=Hello from .env\nDB_HOST=localhost\nDB_PASSWORD=swordfish\nSECURE_COOKIES=true',
  );
  app.patch(WITH_CONFIG_MODULE);
  const seen = (mode = 'with ConfigService') =>
    JSON.parse(app.shell(`npm run build > /dev/null && node readers.mjs '${mode}'`));

  const always = { service: ['Hello from .env', true], env: 'my-machine' };
  const get = ['my-machine', 4, 'swordfish', 'true'];
  const classes = {
    port: 3000,
    greeting: 'Hello from .env',
    secureCookies: true,
    host: 'my-machine',
    pool: 4,
    password: 'swordfish',
  };
  assert.deepEqual(seen(), { ...always, get });
  for (const step of ['1.', '2.']) {
    app.follow('from-nestjs-config.md', step);
    assert.deepEqual(seen(), { ...always, get, classes });
  }
  app.follow('from-nestjs-config.md', '3.');
  assert.deepEqual(seen('without'), { ...always, classes });
  assert.equal(app.read('before.txt').trim().split('\n').length, Object.keys(classes).length);

  // The guide's comparison must notice a secret that has changed.
  const changed = 'DB_PASSWORD=other node dist/hash-config.js | diff before.txt - || true';
  assert.match(app.shell(changed), /^> db\.password /m);
  console.log(`ok  moving over in a new Nest ${major} application changes no value`);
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
  for (const major of [11, 12]) await followMovingOver(major, tarball);
  await followMonorepo(11, tarball);
}

module.exports = { followGuides, followGettingStarted, followMovingOver };
