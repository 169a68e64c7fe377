import { Global, Inject, Injectable, Module, Scope } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { LoadedProps, loadProps, Prop, Properties, PropsModule } from 'nestjs-props';
import { fileWith } from '../support/files';
import { boot, moduleOf } from '../support/nest';
import { improved } from './improved';

@Properties({ prefix: 'db' })
class Db {
  @Prop() host!: string;
  @Prop() port!: number;
  @Prop() name!: string;

  address() {
    return `${this.host}:${this.port}`;
  }
}

@Injectable()
class Orders {
  constructor(readonly db: Db) {}
}

const file = fileWith('db.host=pg\ndb.port=5432\ndb.name=shop');
const options = { file, env: false, failOnWarning: true } as const;
const root = () => PropsModule.forRoot({ ...options, classes: [Db] });

describe('a test double under useClass', () => {
  class SetsOneField extends Db {
    override host = 'fake:';
    override address() {
      return this.host;
    }
  }
  class OverridesMethod extends Db {
    override address() {
      return 'fake:';
    }
  }
  class FillsItself extends Db {
    onModuleInit() {
      Object.assign(this, { host: 'fake', port: 1, name: 'test' });
    }
  }

  it.each([SetsOneField, OverridesMethod, FillsItself])('%p is injected', async (FakeDb) => {
    const app = await Test.createTestingModule({ imports: [root()], providers: [Orders] })
      .overrideProvider(Db)
      .useClass(FakeDb)
      .compile();
    await app.init();
    expect(app.get(Orders).db.address()).toMatch(/^fake:/);
  });
});

describe.each([
  ['request-scoped', Scope.REQUEST],
  ['transient', Scope.TRANSIENT],
])('a %s subclass', (_, scope) => {
  @Injectable({ scope })
  class TenantDb extends Db {
    constructor() {
      super();
      Object.assign(this, { host: 'tenant', port: 1, name: 'one' });
    }
  }
  @Properties({ prefix: 'tenant' })
  class DecoratedTenantDb extends TenantDb {}

  it.each([TenantDb, DecoratedTenantDb])(
    'sets every field in its constructor: %p',
    async (type) => {
      const app = await boot({ imports: [root()], providers: [type] });
      expect((await app.resolve(type)).address()).toBe('tenant:1');
    },
  );
});

it('a getter of a subclass reads an injected property', async () => {
  @Injectable()
  class RegionalDb extends Db {
    @Inject('region') region!: { host: string };
    constructor() {
      super();
      Object.defineProperty(this, 'host', { get: () => this.region.host });
    }
  }
  const providers = [RegionalDb, { provide: 'region', useValue: { host: 'eu' } }];
  expect((await boot({ imports: [root()], providers })).get(RegionalDb).host).toBe('eu');
});

it('a service with @Prop fields fills itself in onModuleInit', async () => {
  @Injectable()
  class Mailer {
    @Prop('db.host') host!: string;
    constructor(private readonly props: LoadedProps) {}
    onModuleInit() {
      this.host = this.props.get(Db).host;
    }
  }
  @Injectable()
  class Clock {
    @Prop() zone!: string;
    onModuleInit() {
      this.zone = 'UTC';
    }
  }
  const app = await boot({ imports: [root()], providers: [Mailer, Clock] });
  expect([app.get(Mailer).host, app.get(Clock).zone]).toEqual(['pg', 'UTC']);
});

it("a unit test fills its own instance, beside an imported library's root", async () => {
  class Metrics {
    @Prop() readonly path: string = '/metrics';
  }
  @Module({ imports: [PropsModule.forRoot({ classes: [Metrics], isGlobal: false })] })
  class MetricsModule {}

  const app = await Test.createTestingModule({
    imports: [MetricsModule],
    providers: [Db, Orders],
  }).compile();
  Object.assign(app.get(Db), { host: 'test', port: 1 });
  await app.init();
  expect(app.get(Orders).db.address()).toBe('test:1');
});

describe("a library's root, which is asked in a hook for a class that the application lists too", () => {
  const env = { REPORTS_DB_HOST: 'reports', REPORTS_DB_PORT: '1', REPORTS_DB_NAME: 'r' };

  it.each([
    ['an envPrefix', { envPrefix: 'REPORTS_', env }],
    ['a file', { file: fileWith('db.host=reports\ndb.port=1\ndb.name=r') }],
  ])('answers with the values of %s of its own', async (_, own) => {
    @Injectable()
    class Reports {
      host?: string;
      constructor(private readonly props: LoadedProps) {}
      onModuleInit() {
        this.host = this.props.get(Db).host;
      }
    }
    const library = moduleOf({
      imports: [PropsModule.forRoot({ ...own, isGlobal: false })],
      providers: [Reports],
    });
    const app = await boot({ imports: [root(), library] });
    expect(app.get(Reports).host).toBe('reports');
  });
});

describe('forRoot(props), after props.get has built a class', () => {
  const rootAfterGet = (type) => {
    const props = loadProps(options);
    props.get(type);
    return PropsModule.forRoot(props);
  };

  it.each([
    ['before', (own, other) => [other, own]],
    ['after', (own, other) => [own, other]],
  ])('leaves the class to a global module %s it', async (_, inOrder) => {
    const replica = { host: 'replica', onModuleInit: jest.fn() };
    @Global()
    @Module({
      providers: [{ provide: Db, useFactory: () => Promise.resolve(replica) }],
      exports: [Db],
    })
    class ReplicaModule {}

    const app = await boot({
      imports: [...inOrder(rootAfterGet(Db), ReplicaModule), moduleOf({ providers: [Orders] })],
      providers: [{ provide: 'db', inject: [Db], useFactory: (db) => db.host }],
    });
    expect([app.get(Orders).db, app.get(Db), app.get('db')]).toEqual([replica, replica, 'replica']);
    expect(replica.onModuleInit).toHaveBeenCalledTimes(1);
  });

  function classWithHook() {
    const hook = jest.fn();
    class Hooked extends Db {
      onModuleInit() {
        hook();
      }
    }
    return { Hooked, hook };
  }

  it('runs the hook of a forFeature class once', async () => {
    const { Hooked, hook } = classWithHook();
    const feature = moduleOf({ imports: [PropsModule.forFeature([Hooked])] });
    await boot({ imports: [rootAfterGet(Hooked), feature] });
    expect(hook).toHaveBeenCalledTimes(1);
  });

  improved('provides a class that nobody else provides, and runs its hook', async () => {
    const { Hooked, hook } = classWithHook();
    const app = await boot({ imports: [rootAfterGet(Hooked)] });
    expect([app.get(Hooked).host, hook.mock.calls.length]).toEqual(['pg', 1]);
  });
});
