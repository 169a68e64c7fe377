import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Test } from '@nestjs/testing';
import { LoadedProps, loadProps, PropsModule } from 'nestjs-props';
import { classOf } from '../support/classes';
import { fileWith, projectWith, ROOT } from '../support/files';
import { boot, moduleOf } from '../support/nest';
import { node } from '../support/processes';
import { cpSync } from 'node:fs';

// `npm run test:setups` runs the same cases on Nest 10 and 11.
const folder = projectWith({});
cpSync(join(ROOT, 'test/package/consumer'), folder, { recursive: true });
const listing =
  'JSON.stringify(Object.entries(require("./boots.cjs")).map(([name, [, status, output]]) => [name, status, output.source]))';

it.each(JSON.parse(node(['-p', listing], folder).stdout) as [string, number, string][])(
  '%s',
  (name, status, output) => {
    expect(node(['boots.cjs', name], folder)).toMatchObject({
      status,
      output: expect.stringMatching(output),
    });
  },
);

it('counts the keys of a feature that a test has replaced', async () => {
  const Mail = classOf({ from: {} });
  const imports = [
    PropsModule.forRoot({ file: fileWith('from=f'), strict: true }),
    PropsModule.forFeature([Mail]),
  ];
  const app = await Test.createTestingModule({ imports })
    .overrideProvider(Mail)
    .useValue({ from: 'mock' })
    .compile();
  expect(app.get(Mail).from).toBe('mock');
});

it('boots under fake timers', async () => {
  const Mail = classOf({ from: { default: 'f' } });
  jest.useFakeTimers();
  const app = await boot({ imports: [PropsModule.forRoot({ classes: [Mail] })] }).finally(() =>
    jest.useRealTimers(),
  );
  expect(app.get(Mail).from).toBe('f');
});

describe('under strict, a class that is not listed', () => {
  const Late = classOf({ late: {} });
  const bootWith = (text, useFactory) =>
    boot({
      imports: [PropsModule.forRoot({ file: fileWith(text), strict: true })],
      providers: [{ provide: 'late', inject: [LoadedProps], useFactory }],
    });
  const slowly = (props) => setTimeout(5).then(() => props.get(Late));

  it('counts if a slow provider asks for it', async () =>
    expect((await bootWith('late=1', slowly)).get('late').late).toBe('1'));

  it('does not count if none does', () =>
    expect(bootWith('late=1', () => 0)).rejects.toMatchObject({ problems: [{ key: 'late' }] }));

  it('does not hold up the refusal of a typo', () =>
    expect(bootWith('late=1\nlaet=2', () => new Promise(() => {}))).rejects.toMatchObject({
      problems: [{ key: 'laet' }],
    }));
});

describe('a feature with no root', () => {
  const Mail = classOf({ from: {} });
  const props = loadProps({ overrides: { from: 'own' } });

  it("reads the application's own LoadedProps", async () => {
    const providers = [{ provide: LoadedProps, useValue: props }];
    const own = { module: moduleOf({}), global: true, providers, exports: [LoadedProps] };
    expect((await boot({ imports: [own, PropsModule.forFeature([Mail])] })).get(Mail).from).toBe(
      'own',
    );
  });

  it.each([
    ['that alone', (token) => (token === LoadedProps ? props : undefined)],
    ['everything', () => ({ get: () => ({ from: 'own' }) })],
  ])('reads LoadedProps from a mocker of %s', async (_name, mocker) => {
    const builder = Test.createTestingModule({ imports: [PropsModule.forFeature([Mail])] });
    expect((await builder.useMocker(mocker).compile()).get(Mail).from).toBe('own');
  });

  it('reads a root that is not global, if a global module exports it', async () => {
    const imports = [
      PropsModule.forRoot({ file: fileWith('from=library'), strict: true, isGlobal: false }),
    ];
    const library = { module: moduleOf({}), global: true, imports, exports: [PropsModule] };
    const app = await boot({ imports: [library, PropsModule.forFeature([Mail])] });
    expect(app.get(Mail).from).toBe('library');
  });
});

it('boots under timers that were faked before it was imported', async () => {
  jest.useFakeTimers();
  try {
    await jest.isolateModulesAsync(async () => {
      const fresh = jest.requireActual('nestjs-props');
      const app = await boot({ imports: [fresh.PropsModule.forRoot({})] });
      expect(app.get(fresh.LoadedProps).warnings).toEqual([]);
    });
  } finally {
    jest.useRealTimers();
  }
}, 20_000);
