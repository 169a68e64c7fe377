import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { Controller, Get } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { LoadedProps, loadProps, PropsModule, Secret, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { boot, moduleOf } from '../support/nest';
import { recorder } from '../support/problems';

const A = classOf({ a: { type: Number } });
const B = classOf({ b: { default: 'd' } });
const watch = { interval: 5 };
const nextChange = (props, type) =>
  new Promise<Record<string, unknown>>((resolve) => props.onChange(type, resolve));

/** A logger whose next line can be awaited. */
function listening() {
  const lines: string[] = [];
  let heard = (line: string): unknown => line;
  return {
    lines,
    warn: (line) => void (lines.push(line), heard(line)),
    next: () => new Promise<string>((resolve) => (heard = resolve)),
  };
}

describe('reload', () => {
  it('swaps the classes that changed, and tells their listeners', async () => {
    const file = fileWith('a=1\nb=x');
    const props = loadProps({ file, classes: [A] });
    const [a, b] = [props.get(A), props.get(B)];
    const listener = jest.fn();
    for (const type of [A, B]) props.onChange(type, listener);
    props.onChange(A, listener)();

    writeFileSync(file, 'b=x\na=2');
    expect(await props.reload()).toEqual([
      { key: 'a', field: 'Config.a', origin: { source: file, line: 2 } },
    ]);
    expect([a.a, props.get(A).a, props.get(B) === b, listener.mock.calls]).toEqual([
      1,
      2,
      true,
      [[{ a: 2 }, a]],
    ]);
    expect(props.explain().map(({ origin }) => origin!.line)).toEqual([2, 1]);
  });

  it('is all or nothing', async () => {
    const file = fileWith('a=1\nb=x');
    const props = loadProps({ file, classes: [A, B] });
    writeFileSync(file, 'b=y\na=bad');
    await expect(props.reload()).rejects.toMatchObject({
      problems: [{ key: 'a', origin: { line: 2 } }],
    });
    expect([props.get(A).a, props.get(B).b]).toEqual([1, 'x']);
  });

  class Hidden {
    #text: string;
    constructor(text: string) {
      this.#text = text;
    }
    static fromString = (text) => new Hidden(text);
    toString = () => this.#text;
  }
  it.each([
    [t.duration, 'v=30s', 'v=30000', []],
    [[String], 'v=a,b', 'v[0]=a\nv[1]=b', []],
    [Secret, 'v=a', 'v=a', []],
    [Hidden, 'v=a', 'v=a', []],
    [Secret, 'v=a', 'v=b', ['v']],
    [Hidden, 'v=a', 'v=b', ['v']],
    [URL, 'v=http://a', 'v=http://b', ['v']],
    [t.record(String), 'v.a=1\nv.b=1', 'v.b=1\nv.c=1', ['v.c', 'v.a']],
    [B, '', 'v.b=d', ['v.b']],
    [[classOf({ o: { optional: true } })], 'v[0]=', 'v[0]=\nv[1]=', ['v[1]']],
  ])('compares values and not their text (%#)', async (type, before, after, keys) => {
    const { props, file } = load({ v: { type: type as never, optional: true } }, before);
    writeFileSync(file, after);
    expect((await props.reload()).map(({ key }) => key)).toEqual(keys);
  });

  it('logs a warning once for its cause, and a listener that fails', async () => {
    const logger = recorder();
    const { props, file, type } = load({ pin: { secret: true } }, 'pin=1\npin=hunter1', { logger });
    const last = jest.fn();
    props.onChange(type, ({ pin }, old) =>
      Promise.reject(new Error(`not ${pin} after ${old.pin}`)),
    );
    props.onChange(type, () => JSON.parse('{'));
    props.onChange(type, last);
    writeFileSync(file, '\npin=1\npin=hunter2');
    await props.reload();
    await props.reload();
    expect([logger.lines.length, last.mock.calls.length, props.warnings[0]!.origin!.line]).toEqual([
      3, 1, 3,
    ]);
    expect(logger.lines.join()).toContain('not [redacted] after [redacted]');
  });

  it("runs forRootAsync's factory again, one call after the other, and reloads features", async () => {
    const answers = ['1', new Error('sealed'), '2', '3'];
    let running = 0;
    const useFactory = async () => {
      const a = answers.shift();
      expect(++running).toBe(1);
      await new Promise(setImmediate);
      running--;
      if (a instanceof Error) throw a;
      return { overrides: { a, b: a }, strict: true };
    };
    const app = await boot({
      imports: [
        PropsModule.forRootAsync({ classes: [A], useFactory }),
        PropsModule.forFeature([B]),
      ],
    });
    const props = app.get(LoadedProps);
    await expect(props.reload()).rejects.toThrow('sealed');
    expect(props.get(A).a).toBe(1);
    await Promise.all([props.reload(), props.reload()]);
    expect([props.get(A).a, props.get(B).b, app.get(A).a]).toEqual([3, '3', 1]);
  });
});

describe('watch', () => {
  it.each<[string, (folder: string) => object, (folder: string) => void]>([
    [
      'a save by rename',
      (baseDir) => ({ baseDir, file: 'old' }),
      (folder) => renameSync(join(folder, 'new'), join(folder, 'old')),
    ],
    [
      'a file that appears',
      (baseDir) => ({ baseDir, file: ['old', { path: 'later', optional: true }] }),
      (folder) => renameSync(join(folder, 'new'), join(folder, 'later')),
    ],
    [
      'a profile file that appears',
      (baseDir) => ({ baseDir, file: 'old', profile: 'p' }),
      (folder) => renameSync(join(folder, 'new'), join(folder, 'old-p')),
    ],
    [
      'a rotated NAME_FILE',
      (folder) => ({ env: { PIN_FILE: join(folder, '..1/pin') } }),
      (folder) => writeFileSync(join(folder, '..1/pin'), '2'),
    ],
    [
      "Kubernetes' swap of ..data",
      (folder) => {
        mkdirSync(join(folder, 'mount'));
        symlinkSync('../..1', join(folder, 'mount/..data'));
        symlinkSync('..data/pin', join(folder, 'mount/pin'));
        return { directory: join(folder, 'mount') };
      },
      (folder) => {
        symlinkSync('../..2', join(folder, 'mount/..tmp'));
        renameSync(join(folder, 'mount/..tmp'), join(folder, 'mount/..data'));
      },
    ],
  ])('sees %s', async (_name, optionsFor, change) => {
    const Pin = classOf({ pin: { secret: true, env: 'PIN' } });
    const folder = folderWith({ old: 'pin=1', new: 'pin=2', '..1/pin': '1', '..2/pin': '2' });
    const props = loadProps({ classes: [Pin], watch, logger: false, ...optionsFor(folder) });
    const changing = nextChange(props, Pin);
    change(folder);
    expect((await changing).pin).toBe('2');
    props.close();
  });

  it('waits until a file has stayed the same for one interval', async () => {
    jest.useFakeTimers();
    const { props, file, type } = load({ a: {} }, 'a=old', { watch: { interval: 100 } });
    const seen: string[] = [];
    props.onChange(type, ({ a }) => seen.push(a));
    for (const text of ['a=n', 'a=ne', 'a=new value']) {
      writeFileSync(file, text);
      await jest.advanceTimersByTimeAsync(100);
    }
    await jest.advanceTimersByTimeAsync(100);
    props.close();
    jest.useRealTimers();
    expect(seen).toEqual(['new value']);
  });

  it('logs a failure once, with its line and no secret, and recovers', async () => {
    const logger = listening();
    const { props, file, type } = load({ pin: { secret: true, type: Number } }, 'pin=1', {
      watch,
      logger,
    });
    // Another watcher's change shows that this one has looked again since the failure.
    const other = load({ a: {} }, 'a=1', { watch: { interval: 20 } });
    writeFileSync(file, '\npin=hunter2');
    expect(await logger.next()).toMatch(/kept the last good[^]*\[redacted\][^]*app.properties:2/);
    writeFileSync(other.file, 'a=2');
    await nextChange(other.props, other.type);
    writeFileSync(file, 'pin=2');
    expect(await logger.next()).toBe('reloaded the configuration, with changes to pin');
    expect([props.get(type).pin, logger.lines.length]).toEqual([2, 2]);
    for (const each of [props, other.props]) each.close();
  });

  it.each([(options) => options, (options) => loadProps(options)])(
    'has a timer only if asked, and only until the application closes (%#)',
    async (given) => {
      jest.useFakeTimers({ doNotFake: ['nextTick', 'queueMicrotask'] });
      const counts: number[] = [];
      for (const options of [{}, { watch: true }]) {
        const app = await boot({
          imports: [PropsModule.forRoot(given({ classes: [B], ...options }))],
        });
        counts.push(jest.getTimerCount());
        await app.close();
      }
      counts.push(jest.getTimerCount());
      jest.useRealTimers();
      expect(counts).toEqual([0, 1, 0]);
    },
  );

  it('serves one whole good version at a time while its file is rewritten', async () => {
    const Version = classOf({
      first: { type: Number },
      last: { type: t.oneOf(['end']) },
      second: { type: Number },
    });
    const good = (n) => `first=${n}\nsecond=${n}\nlast=end`;
    const file = fileWith(good(0));
    @Controller()
    class Answer {
      constructor(private readonly props: LoadedProps) {}
      @Get() get() {
        return this.props.get(Version);
      }
    }
    const root = PropsModule.forRoot({
      file,
      classes: [Version],
      watch: { interval: 1 },
      logger: false,
    });
    const app = await NestFactory.create(moduleOf({ imports: [root], controllers: [Answer] }), {
      logger: false,
    });
    await app.listen(0, '127.0.0.1');
    const ask = async () =>
      (
        await fetch(`http://127.0.0.1:${(app.getHttpServer().address() as AddressInfo).port}`)
      ).json() as Promise<Record<string, number>>;

    for (let n = 1; n <= 300; n++) {
      if (n % 4 === 3) rmSync(file);
      else
        writeFileSync(
          file,
          [good(n), `first=${n}\nsecond=x\nlast=end`, good(n).slice(0, -(n % 17) - 1)][n % 4]!,
        );
      const { first, second } = await ask();
      expect([second, first! % 4]).toEqual([first, 0]);
    }
    const last = new Promise((resolve) =>
      app.get(LoadedProps).onChange(Version, ({ first }) => first === 1000 && resolve(first)),
    );
    writeFileSync(file, good(1000));
    await last;
    expect((await ask()).first).toBe(1000);
    await app.close();
  });
});
