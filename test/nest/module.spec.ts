import { rmSync, writeFileSync } from 'node:fs';
import { Injectable, Logger, Module } from '@nestjs/common';
import { LazyModuleLoader } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { LoadedProps, loadProps, Prop, Properties, PropsModule, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { fileWith } from '../support/files';
import { boot, moduleOf } from '../support/nest';

@Properties({ prefix: 'server' })
class ServerConfig {
  @Prop({ type: t.port, env: 'SERVER_PORT' }) readonly port!: number;
  started = 0;

  onModuleInit() {
    this.started++;
  }
}

@Properties({ prefix: 'mail' })
class MailConfig {
  @Prop() readonly from!: string;
}

@Injectable()
class Service {
  constructor(readonly server: ServerConfig) {}
}

const file = fileWith('server.port=1\nmail.from=f');
const classes = [ServerConfig];
const ServiceModule = moduleOf({ providers: [Service] });
const MailModule = moduleOf({ imports: [PropsModule.forFeature([MailConfig])] });
const failure = (booting: Promise<unknown>) =>
  booting.then(
    () => [],
    (error) => error.problems ?? error,
  );

describe('forRoot', () => {
  it.each([
    ['options', () => PropsModule.forRoot({ file, classes })],
    ['the shorthand', () => PropsModule.forRoot(file, classes)],
    ['loaded props', () => PropsModule.forRoot(loadProps({ file, classes }))],
  ])('with %s provides the classes to every module, and runs their hooks', async (_name, root) => {
    const app = await boot({ imports: [root(), ServiceModule] });
    expect(app.get(Service).server).toEqual({ port: 1, started: 1 });
    expect(app.get(Service).server).toBe(app.get(LoadedProps).get(ServerConfig));
  });

  it('with loaded props gives the same instances and reads nothing', async () => {
    const gone = fileWith('server.port=2\nmail.from=m');
    const props = loadProps({ file: gone, classes });
    rmSync(gone);
    const app = await boot({ imports: [PropsModule.forRoot(props), MailModule] });
    expect(app.get(ServerConfig)).toBe(props.get(ServerConfig));
    expect(app.get(MailConfig).from).toBe('m');
  });

  it('reads when each application is built, and two share nothing', async () => {
    const changing = fileWith('');
    const root = PropsModule.forRoot(changing, classes);
    writeFileSync(changing, 'server.port=2');
    const first = await boot({ imports: [root] });
    writeFileSync(changing, 'server.port=3');
    const second = await boot({ imports: [root] });
    const third = await boot({
      imports: [PropsModule.forRoot({ file, classes, env: { SERVER_PORT: '4' } })],
    });
    expect([first, second, third].map((app) => app.get(ServerConfig).port)).toEqual([2, 3, 4]);
  });

  it('reads a file once, however many classes there are', async () => {
    const open = jest.spyOn(jest.requireActual('node:fs'), 'openSync');
    await boot({
      imports: [
        PropsModule.forRoot([file, file], [ServerConfig, classOf({ a: { default: '' } })]),
        MailModule,
      ],
    });
    expect(open.mock.calls.filter(([path]) => path === file)).toHaveLength(1);
    open.mockRestore();
  });

  it('with isGlobal: false stays in its module, beside a global root', async () => {
    const local = PropsModule.forRoot({
      overrides: { 'server.port': '9' },
      classes,
      isGlobal: false,
    });
    await expect(
      boot({ imports: [moduleOf({ imports: [local] }), ServiceModule] }),
    ).rejects.toThrow(/can't resolve/);
    const app = await boot({
      imports: [
        PropsModule.forRoot(file, []),
        moduleOf({ imports: [local], providers: [Service] }),
        MailModule,
      ],
    });
    expect([app.get(Service).server.port, app.get(MailConfig).from]).toEqual([9, 'f']);
  });

  it('leaves a wrong option to the boot, not to the import', async () => {
    const root = PropsModule.forRoot({ file, profile: '../x' });
    expect(await failure(boot({ imports: [root] }))).toMatchObject([{ code: 'definition' }]);
  });

  it("logs warnings through Nest's Logger", async () => {
    const warn = jest.spyOn(Logger.prototype, 'warn');
    await boot({
      imports: [PropsModule.forRoot(fileWith('server.port=1\nserver.port=2'), classes)],
    });
    expect(warn.mock.calls).toEqual([[expect.stringContaining('server.port: is set again')]]);
    warn.mockRestore();
  });

  it('twice as global is a warning, and an error where forFeature would have to choose', async () => {
    const roots = [
      PropsModule.forRoot({ file, classes, logger: false }),
      PropsModule.forRoot({ file, logger: false }),
    ];
    const app = await boot({ imports: roots });
    expect(app.get(LoadedProps, { each: true }).flatMap(({ warnings }) => warnings)).toMatchObject([
      { code: 'ambiguous' },
    ]);
    expect(await failure(boot({ imports: [...roots, MailModule] }))).toMatchObject([
      { code: 'definition' },
    ]);
  });
});

describe('forRootAsync', () => {
  it('takes its options from a factory with dependencies', async () => {
    const VaultModule = moduleOf({
      providers: [{ provide: 'vault', useValue: { 'server.port': '7' } }],
      exports: ['vault'],
    });
    const root = PropsModule.forRootAsync({
      classes,
      imports: [VaultModule],
      inject: ['vault'],
      useFactory: async (values) => ({ file, sources: [{ name: 'vault', values }] }),
    });
    const app = await boot({ imports: [root, ServiceModule, MailModule] });
    expect([app.get(Service).server.port, app.get(MailConfig).from]).toEqual([7, 'f']);
  });

  it("fails the boot with its factory's error", async () => {
    const root = PropsModule.forRootAsync({
      classes,
      useFactory: () => Promise.reject(new Error('sealed')),
    });
    await expect(boot({ imports: [MailModule, root] })).rejects.toThrow('sealed');
  });

  it('says so when its factory waits for a feature', async () => {
    const imports = [PropsModule.forFeature([MailConfig])];
    const root = PropsModule.forRootAsync({
      classes,
      imports,
      inject: [MailConfig],
      useFactory: () => ({}),
    });
    expect(await failure(boot({ imports: [root] }))).toMatchObject([
      { code: 'definition', message: expect.stringContaining('isGlobal: false') },
    ]);
  });

  it('with isGlobal: false stays in its module', async () => {
    const local = PropsModule.forRootAsync({
      classes,
      isGlobal: false,
      useFactory: () => ({ file }),
    });
    await expect(
      boot({ imports: [moduleOf({ imports: [local] }), ServiceModule] }),
    ).rejects.toThrow(/can't resolve/);
    expect((await boot({ imports: [local], providers: [Service] })).get(Service).server.port).toBe(
      1,
    );
  });

  it('needs its classes and its factory', () => {
    expect(() => PropsModule.forRootAsync({ classes } as never)).toThrow('useFactory');
    expect(() =>
      PropsModule.forRootAsync({ classes: undefined as never, useFactory: () => ({}) }),
    ).toThrow('classes');
  });
});

it("injects a class into another module's forRootAsync, beside a bare PropsModule", async () => {
  @Module({})
  class ClientModule {}
  const client = {
    module: ClientModule,
    imports: [PropsModule],
    providers: [{ provide: 'port', inject: [ServerConfig], useFactory: ({ port }) => port }],
  };
  expect((await boot({ imports: [client, PropsModule.forRoot(file, classes)] })).get('port')).toBe(
    1,
  );
});

describe('forFeature', () => {
  it('can be re-exported, and used by a lazily loaded module', async () => {
    const Exporting = moduleOf({
      imports: [PropsModule.forFeature(classes)],
      exports: [PropsModule],
    });
    const app = await boot({
      imports: [
        PropsModule.forRoot({ file }),
        moduleOf({ imports: [Exporting], providers: [Service] }),
      ],
    });
    const lazy = await app.get(LazyModuleLoader).load(() => MailModule);
    expect([app.get(Service).server.port, lazy.get(MailConfig, { strict: false }).from]).toEqual([
      1,
      'f',
    ]);
  });

  it.each([[[]], [[PropsModule.forRoot({ file, isGlobal: false })]]])(
    'without a global root is a definition error',
    async (roots) => {
      expect(await failure(boot({ imports: [...roots, MailModule] }))).toMatchObject([
        { code: 'definition', message: expect.stringContaining('global root') },
      ]);
    },
  );

  it('reports all its classes at once', async () => {
    const problems = await failure(
      boot({
        imports: [
          PropsModule.forRoot({ env: false }),
          PropsModule.forFeature([ServerConfig, MailConfig]),
        ],
      }),
    );
    expect(problems).toMatchObject([{ key: 'server.port' }, { key: 'mail.from' }]);
  });

  it('counts for strict', async () => {
    const root = PropsModule.forRoot({ file, classes, strict: true });
    expect(await failure(boot({ imports: [root, MailModule] }))).toEqual([]);
    expect(await failure(boot({ imports: [root] }))).toMatchObject([
      { code: 'unknown-key', key: 'mail.from' },
    ]);
  });

  it('counts for the unknown-key warning', async () => {
    const root = PropsModule.forRoot({
      file,
      classes: [classOf({ form: { optional: true } }, 'mail')],
      logger: false,
    });
    expect((await boot({ imports: [root] })).get(LoadedProps).warnings).toHaveLength(1);
    expect((await boot({ imports: [root, MailModule] })).get(LoadedProps).warnings).toEqual([]);
  });
});

describe('overrideProvider', () => {
  it("replaces a class, even a feature's that could not be built", async () => {
    const imports = [
      PropsModule.forRoot(fileWith('server.port=1'), classes),
      ServiceModule,
      MailModule,
    ];
    const app = await Test.createTestingModule({ imports })
      .overrideProvider(ServerConfig)
      .useValue({ port: 5 })
      .overrideProvider(MailConfig)
      .useValue({})
      .compile();
    expect(app.get(Service).server).toEqual({ port: 5 });
  });

  it.each([
    PropsModule.forRoot('no-such.properties', classes),
    PropsModule.forRootAsync({
      classes,
      useFactory: () => Promise.reject(new Error('must not run')),
    }),
  ])('replaces LoadedProps, and then the root reads nothing', async (root) => {
    const props = loadProps({ overrides: { 'server.port': '6', 'mail.from': 't' } });
    const app = await Test.createTestingModule({ imports: [root, ServiceModule, MailModule] })
      .overrideProvider(LoadedProps)
      .useValue(props)
      .compile();
    await app.init();
    expect([app.get(Service).server.port, app.get(MailConfig).from]).toEqual([6, 't']);
  });
});
