// What depends on how Nest resolves providers. `node boots.cjs NAME` boots one case and prints its end.
require('reflect-metadata');
const { Global, Injectable, Module, Scope } = require('@nestjs/common');
const { LazyModuleLoader, NestFactory } = require('@nestjs/core');
const { LoadedProps, loadProps, Prop, Properties, PropsModule } = require('nestjs-props');

class Db {}
Prop({ type: String, key: 'server.host', default: 'localhost' })(Db.prototype, 'host');

function moduleOf(metadata, ...decorators) {
  class Made {}
  for (const decorate of [Module(metadata), ...decorators]) decorate(Made);
  return Made;
}
const boot = (...imports) =>
  NestFactory.createApplicationContext(moduleOf({ imports }), { logger: ['error'] });
const feature = () => moduleOf({ imports: [PropsModule.forFeature([Db])] });
const library = () =>
  moduleOf(
    { imports: [PropsModule.forRoot({ isGlobal: false })], exports: [PropsModule] },
    Global(),
  );
const root = (options) => PropsModule.forRoot({ file: 'app.properties', ...options });
const hooked = () =>
  moduleOf(
    { providers: [{ provide: 'hook', useValue: { onModuleInit: () => console.log('hook ran') } }] },
    Global(),
  );
const lazily = async (module) => (await boot()).get(LazyModuleLoader).load(() => module);
const waitingRoot = (imports, token) =>
  PropsModule.forRootAsync({ classes: [], imports, inject: [token], useFactory: () => ({}) });
const vault = () =>
  moduleOf({
    imports: [PropsModule.forFeature([Db])],
    providers: [{ provide: 'vault', inject: [Db], useFactory: () => 1 }],
    exports: ['vault'],
  });

const user = { provide: 'db', inject: [Db], useFactory: (db) => db.host.length };
const inProviders = () => moduleOf({ providers: [user, Db] });
const perRequest = () =>
  moduleOf({
    providers: [{ provide: 'user', scope: Scope.REQUEST, useFactory: () => 1 }],
    exports: ['user'],
  });
/** A library's root is registered after the application's, and so `app.get` finds the library's. */
async function askLastRoot() {
  const app = await boot(root({ classes: [Db] }), library());
  return { get: (type) => app.get(LoadedProps).get(type) };
}

/** A global library that shares one class of its own root, as docs/loading.md shows. */
const sharingLibrary = () =>
  moduleOf(
    {
      imports: [root({ classes: [Db], isGlobal: false })],
      providers: [{ provide: Db, inject: [LoadedProps], useFactory: (props) => props.get(Db) }],
      exports: [Db],
    },
    Global(),
  );

// Programs that must keep working. test/released has them all, on one version of Nest.
class Required {}
Prop({ type: String })(Required.prototype, 'name');
const beside = (...providers) => boot(root({ classes: [Db] }), moduleOf({ providers }));

async function scopedSubclasses() {
  const types = [Scope.REQUEST, Scope.TRANSIENT].map((scope) => {
    class Tenant extends Required {
      name = 'tenant';
    }
    for (const decorate of [Injectable({ scope }), Properties({ prefix: 't' })]) decorate(Tenant);
    return Tenant;
  });
  const app = await beside(...types);
  for (const type of types) console.log((await app.resolve(type)).name);
  return app;
}

class FillsItself {
  onModuleInit() {
    this.name = 'filled';
  }
}
Prop({ type: String })(FillsItself.prototype, 'name');

async function libraryWithOwnValues() {
  const own = PropsModule.forRoot({ overrides: { 'server.host': 'own' }, isGlobal: false });
  const app = await boot(root({ classes: [Db] }), moduleOf({ imports: [own] }));
  return { get: (type) => app.get(LoadedProps).get(type) };
}

function rootAfterGet(type) {
  const props = loadProps({ file: 'app.properties' });
  props.get(type);
  return PropsModule.forRoot(props);
}
class Hooked extends Db {
  onModuleInit() {
    console.log('hook ran');
  }
}
const replica = () =>
  moduleOf(
    { providers: [{ provide: Db, useFactory: async () => ({ host: 'replica' }) }], exports: [Db] },
    Global(),
  );

const WAITS = /depends on a forFeature class/;
/** Each case, its exit status and what it prints. */
const CASES = {
  libraryFirst: [() => boot(library(), root(), feature()), 0, /^from-file\n$/],
  libraryLast: [() => boot(feature(), root(), library()), 0, /^from-file\n$/],
  libraryAlone: [() => boot(library(), feature()), 0, /^localhost\n$/],
  librarySharesClass: [
    () => boot(PropsModule.forRoot({}), sharingLibrary(), moduleOf({ providers: [user] })),
    0,
    /^from-file\n$/,
  ],
  noRoot: [() => boot(feature()), 1, /needs a global root/],
  strictBeforeHooks: [
    () => boot(hooked(), root({ strict: true }), feature()),
    1,
    /^(?![^]*hook ran)[^]*is not read/,
  ],
  lazyRoot: [() => lazily(moduleOf({ imports: [root({ strict: true })] })), 1, /is not read/],
  lazyLocalRoot: [
    () => lazily(moduleOf({ imports: [root({ strict: true, isGlobal: false })] })),
    1,
    /is not read/,
  ],
  cycle: [() => boot(waitingRoot([PropsModule.forFeature([Db])], Db)), 1, WAITS],
  longCycle: [() => boot(waitingRoot([vault()], 'vault')), 1, WAITS],
  longCycleBesideFeature: [() => boot(feature(), waitingRoot([vault()], 'vault')), 1, WAITS],
  underProviders: [() => boot(inProviders(), root()), 1, /Made has Db under providers/],
  underProvidersBesideLibrary: [
    () => boot(inProviders(), root({ isGlobal: false })),
    1,
    /Made has Db under providers/,
  ],
  requestScope: [() => boot(waitingRoot([perRequest()], 'user')), 1, /request-scoped provider/],
  lastRoot: [askLastRoot, 0, /^from-file\n$/],
  testDouble: [
    () => beside({ provide: Required, useClass: class Fake extends Required {} }),
    0,
    /^from-file\n$/,
  ],
  scopedSubclasses: [scopedSubclasses, 0, /^tenant\ntenant\nfrom-file\n$/],
  fillsItself: [() => beside(FillsItself), 0, /^from-file\n$/],
  ownInstanceBesideLibrary: [
    () => boot(library(), feature(), moduleOf({ providers: [Required] })),
    0,
    /^localhost\n$/,
  ],
  libraryWithOwnValues: [libraryWithOwnValues, 0, /^own\n$/],
  globalModuleWins: [() => boot(replica(), rootAfterGet(Db)), 0, /^replica\n$/],
  hookRunsOnce: [
    () => boot(rootAfterGet(Hooked), PropsModule.forFeature([Hooked, Db])),
    0,
    /^hook ran\nfrom-file\n$/,
  ],
  endlessFactory: [
    () => boot(PropsModule.forRootAsync({ classes: [], useFactory: () => new Promise(() => {}) })),
    1,
    /never settles/,
  ],
};
module.exports = CASES;

if (require.main === module)
  CASES[process.argv[2]][0]().then((app) => console.log(app.get(Db).host));
