import { Inject, Injectable, Module, Scope } from '@nestjs/common';
import { NestFactory, REQUEST } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import {
  fromMap,
  LoadedProps,
  loadProps,
  Prop,
  Properties,
  PropsModule,
  toMap,
} from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { fileWith } from '../support/files';
import { boot, moduleOf } from '../support/nest';
import { recorder } from '../support/problems';
import { cli } from '../support/processes';

@Properties({ prefix: 'db' })
class DbConfig {
  @Prop() readonly host!: string;
}

@Properties({ prefix: 'pool' })
class PoolConfig {
  @Prop() readonly size: number = 5;
}

@Injectable()
class DbService {
  readonly host: string;
  constructor(config: DbConfig) {
    this.host = config.host.toUpperCase();
  }
}

const file = fileWith('db.host=pg\npool.size=50');
const definition = (words) => ({
  problems: [{ code: 'definition', message: expect.stringMatching(words) }],
});

describe('a config class under providers', () => {
  @Module({ providers: [DbService, DbConfig] })
  class DbModule {}

  it.each([
    ['that does not list it', PropsModule.forRoot({ file })],
    ['that lists it', PropsModule.forRoot({ file, classes: [DbConfig] })],
    ['that is not global', PropsModule.forRoot({ file, isGlobal: false })],
    ['from loadProps', PropsModule.forRoot(loadProps({ file }))],
    ['with a factory', PropsModule.forRootAsync({ classes: [], useFactory: () => ({ file }) })],
  ])('is an error before a constructor trips over it, beside a root %s', (_, root) =>
    expect(boot({ imports: [DbModule, root] })).rejects.toMatchObject(
      definition(
        /^DbModule has DbConfig under providers.* host undefined\n.*classes: \[DbConfig\]/,
      ),
    ),
  );

  it("is an error as useClass, and where the root's own factory needs it", async () => {
    const providers = [{ provide: 'db', useClass: DbConfig }];
    const imports = [moduleOf({ providers, exports: ['db'] })];
    const root = PropsModule.forRootAsync({
      classes: [],
      imports,
      inject: ['db'],
      useFactory: () => ({}),
    });
    await expect(boot({ imports: [root] })).rejects.toMatchObject(definition('under providers'));
  });

  it('is an error under imports too', () =>
    expect(boot({ imports: [PropsModule.forRoot({}), DbConfig] })).rejects.toMatchObject(
      definition('^a module has DbConfig under imports'),
    ));

  async function warningsFor(provider, text = 'db.host=pg\npool.size=50') {
    const logger = recorder();
    await boot({
      imports: [PropsModule.forRoot({ file: fileWith(text), logger })],
      providers: [provider],
    });
    return logger.lines;
  }

  it('is a warning if it has all its values, and a source sets another', async () =>
    expect(await warningsFor(PoolConfig)).toEqual([
      expect.stringMatching(
        /^pool\.size .*TestModule has PoolConfig under providers.*:2\) \[second-instance]$/,
      ),
    ]));

  class FakeDb extends DbConfig {
    override readonly host: string = 'fake';
  }

  it.each([
    ['no source sets another value', PoolConfig, 'pool.size=5'],
    ['it is a test double', { provide: DbConfig, useClass: FakeDb }, undefined],
    ['it is a value', { provide: DbConfig, useValue: new DbConfig() }, undefined],
    ['a factory makes it', { provide: DbConfig, useFactory: () => new DbConfig() }, undefined],
  ])('is silent if %s', async (_, provider, text) =>
    expect(await warningsFor(provider, text)).toEqual([]),
  );

  it('is left alone in a test module with no root, also under a mocker', async () => {
    const builder = () => Test.createTestingModule({ providers: [DbConfig] });
    expect((await builder().compile()).get(DbConfig)).toEqual(new DbConfig());
    const mocked = await builder()
      .useMocker(() => ({}))
      .compile();
    expect(Object.keys(mocked.get(DbConfig))).toEqual(Object.keys(new DbConfig()));
  });

  it('keeps its own property injections', async () => {
    class Mixed {
      @Inject('clock') readonly clock!: string;
      @Prop() readonly zone: string = 'UTC';
    }
    const providers = [Mixed, { provide: 'clock', useValue: 'tick' }];
    const app = await boot({ imports: [PropsModule.forRoot({})], providers });
    expect(app.get(Mixed)).toEqual({ clock: 'tick', zone: 'UTC' });
  });

  it.each([
    ['a!: number', 1, 'AppModule has A under providers'],
    ['a: number = 1', 1, 'does not reach the field'],
    ['a: number = 2', 0, 'is valid'],
  ])('is found by check: %s', (field, status, words) => {
    const folder = compiled({
      'app.js': `class A { @Prop() ${field} }
        @Module({ imports: [PropsModule.forRoot({ overrides: { a: 2 } })], providers: [A] })
        export class AppModule {}`,
    });
    expect(cli(['check', 'app.js', '--fail-on-warning'], folder)).toMatchObject({
      status,
      stdout: expect.stringContaining(words),
    });
  });
});

describe('where Nest wraps every provider in a Proxy', () => {
  const instanceDecorator = (instance) =>
    typeof instance === 'object' && instance && !(instance instanceof Map)
      ? new Proxy(instance, {})
      : instance;
  const bootWrapped = (...imports) =>
    NestFactory.createApplicationContext(moduleOf({ imports }), {
      logger: false,
      abortOnError: false,
      instrument: { instanceDecorator },
    });

  it.each([
    ['forRoot', (options) => PropsModule.forRoot(options)],
    [
      'forRootAsync',
      (options) => PropsModule.forRootAsync({ classes: [], useFactory: () => options }),
    ],
  ])('strict refuses a typo under %s', (_, root) =>
    expect(
      bootWrapped(root({ file: fileWith('pool.szie=9'), strict: true, classes: [PoolConfig] })),
    ).rejects.toMatchObject({ problems: [{ code: 'unknown-key', key: 'pool.szie' }] }),
  );

  it('LoadedProps, features and the text of an instance all work', async () => {
    const listeners = process.listenerCount('beforeExit');
    const options = { file: fileWith('db.host=pg\npool.size=5e1'), strict: true };
    const app = await bootWrapped(
      PropsModule.forRootAsync({ classes: [DbConfig], useFactory: () => options }),
      PropsModule.forFeature([PoolConfig]),
    );
    const props = app.get(LoadedProps);
    expect([props.get(DbConfig).host, props.warnings, await props.reload()]).toEqual([
      'pg',
      [],
      [],
    ]);
    expect(toMap(app.get(PoolConfig)).get('pool.size')).toBe('5e1');
    expect(process.listenerCount('beforeExit')).toBe(listeners);
    await app.close();
  });

  it("an instance keeps its own application's text", async () => {
    const bootWith = (size) =>
      bootWrapped(PropsModule.forRoot({ classes: [PoolConfig], overrides: { 'pool.size': size } }));
    const apps = [await bootWith('5e1'), await bootWith('6e1')];
    expect(apps.map((app) => toMap(app.get(PoolConfig)).get('pool.size'))).toEqual(['5e1', '6e1']);
  });

  it('a second global root is still noticed', async () => {
    const logger = recorder();
    await bootWrapped(PropsModule.forRoot({ logger }), PropsModule.forRoot({ logger }));
    expect(logger.lines).toEqual([expect.stringContaining('more than one global')]);
  });
});

describe("beside a library's own root", () => {
  const Own = classOf({ size: { default: 'own' } }, 'pool');
  const library = moduleOf({ imports: [PropsModule.forRoot({ classes: [Own], isGlobal: false })] });

  it("app.get(LoadedProps) gives the global root's instance, and its changes", async () => {
    const options = { overrides: { 'pool.size': '50' } };
    const root = PropsModule.forRootAsync({
      classes: [PoolConfig],
      imports: [library],
      useFactory: () => options,
    });
    const app = await boot({ imports: [root] });
    const props = app.get(LoadedProps);
    expect([props.get(PoolConfig).size, props.get(Own).size]).toEqual([50, 'own']);

    const listener = jest.fn();
    props.onChange(PoolConfig, listener);
    options.overrides = { 'pool.size': '60' };
    await Promise.all(app.get(LoadedProps, { each: true }).map((each) => each.reload()));
    expect(listener).toHaveBeenCalledWith({ size: 60 }, { size: 50 });
  });
});

describe('forRootAsync with a request-scoped dependency', () => {
  it.each([
    ['its own scope', { provide: 'user', scope: Scope.REQUEST, useFactory: () => 1 }],
    ['the scope of a dependency', { provide: 'user', inject: [REQUEST], useFactory: () => 1 }],
  ])('names %s', (_, provider) => {
    const imports = [moduleOf({ providers: [provider], exports: ['user'] })];
    const root = PropsModule.forRootAsync({
      classes: [],
      imports,
      inject: ['user'],
      useFactory: () => ({}),
    });
    return expect(
      boot({ imports: [root, PropsModule.forFeature([PoolConfig])] }),
    ).rejects.toMatchObject(definition('request-scoped'));
  });

  it('is not suspected of a slow or a transient provider', async () => {
    const providers = [
      { provide: 'slow', useFactory: () => new Promise((resolve) => setTimeout(resolve, 20)) },
      { provide: 'transient', scope: Scope.TRANSIENT, useFactory: () => 1 },
    ];
    const inject = ['slow', 'transient'];
    const imports = [moduleOf({ providers, exports: inject })];
    const root = PropsModule.forRootAsync({
      classes: [PoolConfig],
      imports,
      inject,
      useFactory: () => ({ file }),
    });
    expect((await boot({ imports: [root] })).get(PoolConfig).size).toBe(50);
  });
});

it('forFeature says that it needs a root, also where a mocker gives empty objects', () =>
  expect(
    Test.createTestingModule({ imports: [PropsModule.forFeature([PoolConfig])] })
      .useMocker(() => ({}))
      .compile(),
  ).rejects.toMatchObject(definition('needs a global root')));

it('forRoot(props) provides a class that props.get has built', async () => {
  const props = loadProps({ file });
  const db = props.get(DbConfig);
  const app = await boot({ imports: [PropsModule.forRoot(props)], providers: [DbService] });
  expect([app.get(DbConfig) === db, app.get(DbService).host]).toEqual([true, 'PG']);
});

describe('two copies of the package', () => {
  let other;
  jest.isolateModules(() => {
    other = jest.requireActual('nestjs-props');
  });

  class Parent {}
  class Nested {}
  other.Prop({ type: other.t.duration })(Nested.prototype, 'wait');
  other.Prop({ type: other.t.record(other.t.list(other.t.port)) })(Parent.prototype, 'ports');
  other.Prop({ type: other.Secret })(Parent.prototype, 'key');
  other.Prop({ type: Nested })(Parent.prototype, 'nested');
  class Child extends Parent {
    @Prop() readonly name!: string;
  }
  const values = { 'ports.web': '80,443', key: 'k', 'nested.wait': '2s', name: 'n' };

  it("read each other's classes, subclasses, types and secrets", () => {
    expect(other.Prop).not.toBe(Prop);
    for (const child of [fromMap(Child, values), other.fromMap(Child, values)]) {
      expect(other.toPlain(child)).toEqual({
        ports: { web: [80, 443] },
        key: 'k',
        nested: { wait: 2000 },
        name: 'n',
      });
      expect(child.key).toBeInstanceOf(other.Secret);
    }
  });

  it("serve each other's forFeature and LoadedProps", async () => {
    const app = await boot({
      imports: [
        PropsModule.forRoot({ overrides: values, strict: true }),
        other.PropsModule.forFeature([Child]),
      ],
      providers: [{ provide: 'props', inject: [other.LoadedProps], useFactory: (props) => props }],
    });
    expect([app.get(Child).name, app.get('props').get(Child).name]).toEqual(['n', 'n']);
  });

  it("say so where forRoot gets the other's loadProps", () =>
    expect(() => PropsModule.forRoot(other.loadProps({}))).toThrow('two copies'));
});
