import { Console } from 'node:console';
import { Writable } from 'node:stream';
import { inspect } from 'node:util';
import { ConsoleLogger } from '@nestjs/common';
import { instanceToPlain } from 'class-transformer';
import { MinLength } from 'class-validator';
import { fromConfig, fromMap, loadProps, Prop, Secret, t, toMap, toPlain } from 'nestjs-props';
import pino from 'pino';
import winston from 'winston';
import { load } from '../support/classes';
import { fileWith } from '../support/files';
import { problemOf } from '../support/problems';

class Config {
  @Prop({ env: 'A', secret: false }) @MinLength(5) readonly a!: Secret;
  @Prop({ type: [Secret], default: ['hunter2'] as never }) readonly all!: Secret[];
  @Prop({ type: t.record(Secret) }) readonly byName!: Record<string, Secret>;
}
const values = { a: 'hunter2', all: 'hunter2', 'byName.x': 'hunter2' };
const config = fromMap(Config, values);

function written(action: (stream: Writable) => unknown) {
  let text = '';
  action(new Writable({ write: (chunk, _encoding, done) => done(void (text += chunk)) }));
  return text;
}

it.each<[string, (value: object) => string]>([
  ['pino', (value) => written((stream) => pino(stream).info(value))],
  [
    'winston',
    (value) =>
      written((stream) =>
        winston
          .createLogger({ transports: new winston.transports.Stream({ stream }) })
          .info('x', value),
      ),
  ],
  [
    "Nest's logger",
    (value) =>
      written((stream) => {
        const write = jest
          .spyOn(process.stdout, 'write')
          .mockImplementation((chunk) => stream.write(chunk));
        new ConsoleLogger().log(value);
        write.mockRestore();
      }),
  ],
  [
    'console.dir',
    (value) => written((stream) => new Console(stream).dir(value, { depth: 9, showHidden: true })),
  ],
  ['instanceToPlain', (value) => inspect(instanceToPlain(value), { depth: 9 })],
  ['structuredClone', (value) => inspect(structuredClone(value), { depth: 9 })],
  [
    'a failing comparison',
    (value) => {
      try {
        expect(value).toEqual({ other: 1 });
      } catch (error) {
        return inspect(error, { depth: 9 });
      }
      return '';
    },
  ],
])('a Secret shows up in no output of %s', (_name, output) => {
  for (const value of [config, { ...config }]) {
    expect(output(value)).toContain('byName');
    expect(output(value)).not.toContain('hunter2');
  }
});

it('a Secret gives its text only through reveal', () => {
  expect(config.a.reveal()).toBe('hunter2');
  expect(fromMap(Config, { a: new Secret('hunter3') }).all[0]!.reveal()).toBe('hunter2');
  for (const misuse of [() => `${config.a}`, () => config.a + '', () => [config.a].join()])
    expect(misuse).toThrow('reveal()');
});

it('a Secret is treated as secret: true, and validated by its text', () => {
  const props = loadProps({ classes: [Config], env: { A_FILE: fileWith('hunter2') } });
  expect(props.explain().map(({ value }) => value)).toEqual([
    '[redacted]',
    '[redacted]',
    undefined,
  ]);
  expect(problemOf(() => fromMap(Config, { a: 'h2' })).message).toMatch(
    /^\[redacted\] .* 5 characters/,
  );
  expect(Object.fromEntries(toMap(fromConfig(Config, config)))).toEqual(values);
});

it('toPlain reveals, leaves out what is unset, and shares nothing', () => {
  expect(toPlain(config)).toStrictEqual({
    a: 'hunter2',
    all: ['hunter2'],
    byName: { x: 'hunter2' },
  });
  const { config: other } = load(
    { j: { type: t.json }, unset: { optional: true } },
    'j={"l": [2, 1]}',
  );
  const plain = toPlain(other);
  plain.j.l.sort();
  expect([plain, other.j.l]).toStrictEqual([{ j: { l: [1, 2] } }, [2, 1]]);
});

it('t.pem masks a private key and what may be one, but no certificate', () => {
  const pem = (label) => `-----BEGIN ${label}-----\nhunter2\n-----END ${label}-----`;
  const read = (a) => load({ a: { type: t.pem, secret: false } }, '', { overrides: { a } });
  const { config: own, props } = read(pem('PRIVATE KEY'));
  expect(
    inspect([own, props.explain()]) +
      JSON.stringify(own) +
      problemOf(() => read('hunter2')).message,
  ).not.toContain('hunter2');
  expect(JSON.stringify(read(pem('CERTIFICATE')).config)).toContain('hunter2');
});
