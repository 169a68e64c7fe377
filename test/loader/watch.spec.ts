import { randomUUID } from 'node:crypto';
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LazyModuleLoader } from '@nestjs/core';
import fc from 'fast-check';
import { LoadedProps, loadProps, Prop, PropsModule, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { folderWith, projectWith } from '../support/files';
import { boot, moduleOf } from '../support/nest';
import { problemOf, recorder } from '../support/problems';
import { node } from '../support/processes';
import { runs } from '../support/seed';

const watch = { interval: 100 };
const pass = (intervals) => jest.advanceTimersByTimeAsync(intervals * watch.interval);

beforeEach(() => void jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] }));
afterEach(() => void jest.useRealTimers());

/** Writes a new generation of a Kubernetes volume, swaps it in and deletes the old one. */
function publish(mount, generation, files) {
  const dated = join(mount, `..${generation}`);
  mkdirSync(dated, { recursive: true });
  for (const [name, text] of Object.entries<string>(files)) writeFileSync(join(dated, name), text);
  symlinkSync(`..${generation}`, join(mount, '..next'));
  renameSync(join(mount, '..next'), join(mount, '..data'));
  if (generation > 0) rmSync(join(mount, `..${generation - 1}`), { recursive: true });
  else for (const name in files) symlinkSync(`..data/${name}`, join(mount, name));
}

function watching(files, fields, options) {
  const baseDir = folderWith(files);
  const [type, logger] = [classOf(fields), recorder()];
  const own = typeof options === 'function' ? options(baseDir) : options;
  const props = loadProps({ baseDir, classes: [type], env: {}, watch, logger, ...own });
  return { props, logger, at: (name) => join(baseDir, name), now: () => props.get(type).value };
}

describe('a loss', () => {
  const write = (name, text) => (at) => writeFileSync(at(name), text);
  const remove = (name) => (at) => rmSync(at(name), { recursive: true });
  const mount = { directory: { path: 'm', optional: true } };
  const [plain, secret] = [{ default: 'd' }, { default: 'd', secret: true }];

  it.each<[string, object, object, object, (at) => void, string]>([
    ['an emptied file', { a: 'value=good' }, plain, { file: 'a' }, write('a', '# none'), 'd'],
    [
      'an emptied .env',
      { a: 'V=good' },
      { ...plain, env: 'V' },
      { envFile: 'a' },
      write('a', ''),
      'd',
    ],
    [
      "a profile's file",
      { a: 'value=base', 'a-p': 'value=good' },
      plain,
      { file: 'a', profile: 'p' },
      remove('a-p'),
      'base',
    ],
    ['a mount', { 'm/value': 'good' }, plain, mount, remove('m'), 'd'],
    ["a mount's files", { 'm/value': 'good' }, plain, mount, remove('m/value'), 'd'],
    ['a cut file of a mount', { 'm/value': 'good' }, plain, mount, write('m/value', ''), ''],
    [
      'a cut NAME_FILE',
      { v: 'good' },
      { ...secret, env: 'V' },
      (folder) => ({ env: { V_FILE: join(folder, 'v') } }),
      write('v', '\n'),
      '',
    ],
    ['a blank secret', { a: 'value=good' }, secret, { file: 'a' }, write('a', 'value='), ''],
    [
      'a blank secret that means "not set"',
      { a: 'value=good' },
      { ...secret, type: t.oneOf(['good', 'd']) },
      { file: 'a' },
      write('a', 'value='),
      'd',
    ],
    [
      'a blank secret in a placeholder',
      { a: 'value=g${token}\ntoken=ood' },
      plain,
      { file: 'a' },
      write('a', 'value=g${token}\ntoken='),
      'g',
    ],
  ])(
    'of %s is logged once, and taken only by hand',
    async (_, files, value, options, lose, taken) => {
      const { props, logger, at, now } = watching(files, { value }, options);
      lose(at);
      await pass(20);
      expect([now(), logger.lines]).toEqual([
        'good',
        [expect.stringContaining('kept the last good')],
      ]);
      await props.reload();
      expect(now()).toBe(taken);
    },
  );

  it('is not the removal of an optional file, even with a secret in it', async () => {
    const options = { file: 'a', envFile: { path: 'e', optional: true } };
    const { at, now } = watching({ a: 'value=${V:}', e: 'V=good' }, { value: secret }, options);
    rmSync(at('e'));
    await pass(2);
    expect(now()).toBe('');
  });
});

it('is not held up, or set off, by an unread file that keeps changing', async () => {
  const { at, now, logger } = watching(
    { 'm/value': '1', 'm/beat': '' },
    { value: {} },
    { directory: 'm' },
  );
  writeFileSync(at('m/value'), '22');
  for (let beat = 0; beat < 5; beat++) {
    writeFileSync(at('m/next'), String(beat));
    renameSync(at('m/next'), at('m/beat'));
    await pass(1);
  }
  expect([now(), logger.lines.length]).toEqual(['22', 1]);
});

it('survives a logger and a listener that throw', async () => {
  const fail = () => {
    throw new Error('no');
  };
  const Config = classOf({ value: { type: Number } });
  const { props, at } = watching(
    { a: 'value=1' },
    {},
    { file: 'a', classes: [Config], logger: { warn: fail } },
  );
  props.onChange(Config, fail);
  for (const text of ['value=bad', 'value=1\nvalue=22']) {
    writeFileSync(at('a'), text);
    await pass(3);
  }
  expect(props.get(Config).value).toBe(22);
});

it('keeps what an initializer gave, while nothing sets it', async () => {
  class Inner {
    @Prop() readonly id: string = randomUUID();
  }
  class Outer extends Inner {
    @Prop({ type: Inner }) readonly inner!: Inner;
    @Prop({ defaultFrom: ({ n }: Outer) => n + 1 }) readonly next!: number;
    @Prop() readonly n: number = 0;
  }
  const { props, at } = watching({ a: 'n=1' }, {}, { file: 'a', classes: [Outer] });
  const { id, inner } = props.get(Outer);
  expect([await props.reload(), await props.reload()]).toEqual([[], []]);
  writeFileSync(at('a'), 'n=2');
  await props.reload();
  expect(props.get(Outer)).toEqual({ id, inner, n: 2, next: 3 });
});

describe('a volume that is swapped between two reads', () => {
  const pair = (n) => ({ user: `u${n}`, password: `p${n}` });
  function swapping(swaps) {
    const mount = folderWith();
    let generation = 0;
    publish(mount, generation, pair(generation));
    // `sources` are read after `directory`, and before any `NAME_FILE`.
    const values = {
      get other() {
        if (swaps.left-- > 0) publish(mount, ++generation, pair(generation));
        return 'x';
      },
    };
    const type = classOf({ user: {}, password: { secret: true, env: 'P' } });
    const env = { P_FILE: join(mount, 'password') };
    return {
      type,
      props: loadProps({
        classes: [type],
        directory: mount,
        sources: [{ name: 's', values }],
        env,
      }),
    };
  }

  it('gives one generation, at boot and by hand', async () => {
    const swaps = { left: 1 };
    const { type, props } = swapping(swaps);
    expect({ ...props.get(type) }).toEqual(pair(1));
    swaps.left = 1;
    await props.reload();
    expect({ ...props.get(type) }).toEqual(pair(2));
  });

  it('is an error if that never ends', () => {
    expect(problemOf(() => swapping({ left: Infinity })).message).toContain('swapped');
  });
});

describe('under Nest', () => {
  it('stops when a forFeature class fails the boot', async () => {
    const feature = PropsModule.forFeature([classOf({ required: {} })]);
    await expect(boot({ imports: [PropsModule.forRoot({ watch }), feature] })).rejects.toThrow(
      'required',
    );
    expect(jest.getTimerCount()).toBe(0);
  });

  it('goes on when one fails in a lazily loaded module', async () => {
    const app = await boot({ imports: [PropsModule.forRoot({ watch })] });
    const lazy = moduleOf({ imports: [PropsModule.forFeature([classOf({ required: {} })])] });
    await expect(app.get(LazyModuleLoader).load(() => lazy)).rejects.toThrow('required');
    expect(jest.getTimerCount()).toBe(1);
  });

  // Jest fails a `require` after its test has ended, and a failed boot may leave a watcher running.
  it('requires nothing when it reloads and logs', () => {
    const script = `
      const { NestFactory } = require('@nestjs/core');
      const { LoadedProps, PropsModule } = require('nestjs-props');
      const imports = [PropsModule.forRoot({ file: 'a.yaml', watch: true })];
      NestFactory.createApplicationContext({ module: class {}, imports }, { logger: false }).then(async (app) => {
        require('node:fs').writeFileSync('a.yaml', 'a: 1\\na: 2');
        const required = [];
        const { prototype } = require('node:module');
        const real = prototype.require;
        prototype.require = function (name) { required.push(name); return real.call(this, name); };
        await app.get(LoadedProps).reload();
        console.log(app.get(LoadedProps).warnings.length, required);
      });`;
    expect(node(['-e', script], projectWith({ 'a.yaml': 'a: 1' })).stdout).toBe('1 []\n');
  });

  /** An application whose factory does as `vault.does` says, and gives `vault.token`. */
  async function application() {
    const baseDir = folderWith({ 'a.properties': 'first=0\nsecond=0' });
    publish(join(baseDir, 'm'), 0, { user: '0', password: '0' });
    const lost = { default: 'lost' };
    const type = classOf({
      first: lost,
      second: { type: t.int, default: -1 },
      user: lost,
      password: lost,
      token: {},
    });
    const vault = { does: 'answer', token: '0', calls: [] as number[], late: [] as (() => void)[] };
    const logger = recorder();
    const useFactory = async () => {
      const sources = [{ name: 'vault', values: { token: vault.token } }];
      vault.calls.push(Date.now());
      if (vault.does === 'throw') throw new Error('503');
      if (vault.does === 'hang') await new Promise<void>((resolve) => vault.late.push(resolve));
      return {
        baseDir,
        file: { path: 'a.properties' },
        directory: 'm',
        sources,
        env: {},
        watch,
        logger,
      };
    };
    const app = await boot({
      imports: [PropsModule.forRootAsync({ classes: [type], useFactory })],
    });
    const props = app.get(LoadedProps);
    return {
      app,
      props,
      vault,
      logger,
      at: (name) => join(baseDir, name),
      now: () => ({ ...props.get(type) }),
    };
  }

  it('tries a failing factory again, with a growing pause, and logs that once', async () => {
    const { vault, logger, at, now } = await application();
    vault.does = 'throw';
    writeFileSync(at('a.properties'), 'first=11\nsecond=11');
    await pass(20);
    const [, ...tries] = vault.calls;
    expect(tries.slice(1).map((time, n) => time - tries[n]!)).toEqual([100, 200, 400, 800]);
    expect(logger.lines).toEqual([expect.stringContaining('503')]);
    vault.does = 'answer';
    await pass(16);
    expect(now().first).toBe('11');
  });

  it('logs a factory that hangs, goes on, and drops its late answer', async () => {
    const { props, vault, logger, now } = await application();
    vault.does = 'hang';
    const hanging = props.reload();
    await pass(1);
    Object.assign(vault, { does: 'answer', token: 'new' });
    const later = props.reload();
    await pass(10);
    expect([(await later).length, logger.lines]).toEqual([
      1,
      [expect.stringContaining('has waited')],
    ]);
    vault.late[0]!();
    expect([await hanging, now().token]).toEqual([[], 'new']);
  });

  it('logs nothing of a factory that hangs once the application is closed', async () => {
    const { app, props, vault, logger } = await application();
    vault.does = 'hang';
    void props.reload();
    await pass(1);
    await app.close();
    await pass(12);
    expect([vault.late.length, logger.lines]).toEqual([1, []]);
  });

  it('holds one good generation through any sequence, and the newest in the end', async () => {
    const kinds = [
      'write',
      'rename',
      'half',
      'truncate',
      'delete',
      'invalid',
      'swap',
      'cut',
      'throw',
      'hang',
      'answer',
      'late',
    ];
    const steps = fc.array(fc.tuple(fc.constantFrom(...kinds), fc.nat(3)), {
      maxLength: 25,
      size: 'max',
    });
    const property = fc.asyncProperty(steps, async (sequence) => {
      const { app, vault, at, now } = await application();
      const file = at('a.properties');
      // Each text is longer than the last, so that no two differ in their time alone.
      let [n, generation] = [0, 0];
      const good = () => `first=${++n}\nsecond=${n}\n#${' '.repeat(n)}`;
      const swap = (password) =>
        publish(at('m'), ++generation, { user: `${generation}`, password });
      const act = {
        write: () => writeFileSync(file, good()),
        rename: () => (writeFileSync(at('next'), good()), renameSync(at('next'), file)),
        half: async () => (writeFileSync(file, `first=${n + 1}`), await pass(1), act.write()),
        truncate: () => writeFileSync(file, ''),
        delete: () => rmSync(file, { force: true }),
        invalid: () => writeFileSync(file, `first=${++n}\nsecond=x`),
        swap: () => swap(`${generation + 1}`),
        cut: () => swap(''),
        late: () => vault.late.shift()?.(),
      };

      let before = now();
      const passChecking = async (intervals) => {
        for (let passed = 0; passed < intervals; passed++) {
          await pass(1);
          const held = now();
          expect([`${held.second}`, held.password]).toEqual([held.first, held.user]);
          for (const key of ['second', 'user', 'token'])
            expect(+held[key]).toBeGreaterThanOrEqual(+before[key]);
          before = held;
        }
      };
      for (const [kind, intervals] of sequence) {
        vault.token = `${+vault.token + 1}`;
        if (act[kind]) await act[kind]();
        else vault.does = kind;
        await passChecking(intervals);
      }

      vault.does = 'answer';
      act.write();
      act.swap();
      await passChecking(14);
      expect(now()).toEqual({
        first: `${n}`,
        second: n,
        user: `${generation}`,
        password: `${generation}`,
        token: vault.token,
      });
      await app.close();
    });
    await fc.assert(property, { numRuns: runs(40) });
  });
});
