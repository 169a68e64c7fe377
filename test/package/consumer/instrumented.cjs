// `node instrumented.cjs proxy|observe` boots with every provider wrapped, as Nest 11 and 12 can.
require('reflect-metadata');
const assert = require('node:assert/strict');
const { Module } = require('@nestjs/common');
const { NestFactory } = require('@nestjs/core');
const { LoadedProps, Prop, PropsModule } = require('nestjs-props');

const INSTRUMENTS = {
  proxy: () => ({
    instanceDecorator: (instance) =>
      typeof instance === 'object' && instance ? new Proxy(instance, {}) : instance,
  }),
  // Its agent is in ObserveModule, which is not imported, so nothing is sent anywhere.
  observe: () => require('@nestjs/observe').createObserveModule().ObserveInstrument,
};

class Server {}
Prop({ type: String, key: 'server.host' })(Server.prototype, 'host');

function boot(options, providers = []) {
  class AppModule {}
  const root = PropsModule.forRoot({ file: 'app.properties', classes: [Server], ...options });
  Module({ imports: [root], providers })(AppModule);
  const instrument = INSTRUMENTS[process.argv[2]]();
  return NestFactory.createApplicationContext(AppModule, {
    logger: false,
    abortOnError: false,
    instrument,
  });
}

async function main() {
  await assert.rejects(boot({ strict: true }), /is not read by any class/);
  await assert.rejects(boot({}, [Server]), /AppModule has Server under providers/);
  const props = (await boot({})).get(LoadedProps);
  assert.ok(require('node:util').types.isProxy(props));
  assert.deepEqual([props.get(Server).host, await props.reload()], ['from-file', []]);
  console.log('job done');
}

main();
