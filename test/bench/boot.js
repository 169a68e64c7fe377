// One fresh process: boots one contender, or nothing for 'bare', and prints what that cost.
require('reflect-metadata');
const assert = require('node:assert/strict');
const { Module } = require('@nestjs/common');
const { NestFactory } = require('@nestjs/core');
const contenders = require('./contenders');
const { sections } = require('./everyday');
const median = require('./median');

const WARM_BOOTS = 60;
/** With LOG=1, Nest's log level is on, so the boot makes its lines. They are not printed. */
const LOGGER = process.env.LOG ? { log() {}, warn() {}, error() {} } : false;
const [name, file] = process.argv.slice(2);

function boot(imports) {
  class AppModule {}
  Module({ imports })(AppModule);
  return NestFactory.createApplicationContext(AppModule, { logger: LOGGER, abortOnError: false });
}

async function timeBoot(imports) {
  const start = performance.now();
  const app = await boot(imports());
  const time = performance.now() - start;
  await app.close();
  return time;
}

function memory() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage();
}

async function main() {
  const before = memory();
  const start = performance.now();
  const contender = contenders[name]?.(file);
  const app = await boot(contender?.imports() ?? []);
  const cold = performance.now() - start;
  const after = memory();
  const result = { cold, resident: after.rss - before.rss };
  if (!contender) return { ...result, warm: 0 };

  for (const field of sections.flatMap(({ fields }) => fields)) {
    assert.deepEqual(contender.read(app, field), field.value);
  }
  const added = [];
  for (let round = 0; round < WARM_BOOTS; round++) {
    added.push((await timeBoot(contender.imports)) - (await timeBoot(() => [])));
  }
  return { ...result, warm: median(added) };
}

main().then((result) => console.log(JSON.stringify(result)));
