import { Transform } from 'class-transformer';
import fc from 'fast-check';
import { fromConfig, fromDefaults, fromMap, Prop, t, toMap } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';

const layered = (fields, texts, options = {}) =>
  load(fields, '', { file: texts.map(fileWith), ...options });
const word = fc.stringMatching(/^[a-z][a-z0-9:./-]{0,6}$/);
const items = fc.array(word, { minLength: 1, maxLength: 4 });
const spelling = fc.record({
  key: fc.constantFrom('servers', 'hosts', 'SERVERS'),
  indexed: fc.boolean(),
});
const write = ({ key, indexed }, all: string[]) =>
  indexed ? all.map((item, n) => `${key}[${n}]=${item}`).join('\n') : `${key}=${all.join()}`;
const list = { servers: { type: [String], aliases: ['hosts'] } } as const;

describe('equivalent spellings give equal values', () => {
  it('a list by commas or indexes, by key or alias, replaced or built on', () => {
    fc.assert(
      fc.property(items, items, spelling, spelling, (low, high, a, b) => {
        expect(
          layered(list, [write(a, low), write(b, high)], { strict: true }).values.servers,
        ).toEqual(high);
        const building = write({ ...b, indexed: false }, [
          b.indexed ? '${servers}' : '${hosts}',
          ...high,
        ]);
        expect(layered(list, [write(a, low), building], { strict: true }).values.servers).toEqual([
          ...low,
          ...high,
        ]);
      }),
    );
  });

  it('a key beats its alias in one file, and their items never mix', () => {
    fc.assert(
      fc.property(items, items, fc.boolean(), fc.boolean(), (old, own, a, b) => {
        const text = `${write({ key: 'hosts', indexed: a }, old)}\n${write({ key: 'servers', indexed: b }, own)}`;
        expect(load(list, text, { strict: true }).values.servers).toEqual(own);
      }),
    );
  });

  it('a variable by env or by a placeholder', () => {
    const text = fc.constantFrom(undefined, '', ' ', '7', 'x', 'tcp://10.0.0.7:1');
    const outcome = (action) => {
      try {
        return action().values.a;
      } catch (error) {
        return (error as { problems: { code: string }[] }).problems.map(({ code }) => code);
      }
    };
    fc.assert(
      fc.property(
        fc.constantFrom(String, Number, [String]),
        text,
        fc.boolean(),
        fc.boolean(),
        (type, given, secret, inFile) => {
          const options = { env: inFile && given ? { V_FILE: fileWith(given) } : { V: given } };
          expect(
            outcome(() => load({ a: { type: type as never, secret } }, 'a=${V:1}', options)),
          ).toEqual(
            outcome(() => load({ a: { type: type as never, secret, env: 'V' } }, 'a=1', options)),
          );
        },
      ),
    );
  });

  it('a value, and its round trip through toMap and fromConfig', () => {
    class Timed {
      @Prop({ default: new Set(['a']) })
      @Transform(({ value }) => new Set(value.split('|')))
      readonly roles!: Set<string>;
      @Prop({ default: 60_000 })
      @Transform(({ value }) => Number(value) * 1000)
      readonly wait!: number;
      @Prop({ type: t.custom((text) => new RegExp(text)), default: /a/ }) readonly pattern!: RegExp;
      @Prop({ key: 'name', optional: true }) readonly label?: string;
      @Prop({ key: 'title', optional: true }) readonly name?: string;
      @Prop({ key: 'b', type: t.record(String) }) readonly a!: object;
      @Prop({ key: 'c', type: t.record(String) }) readonly b!: object;
    }
    const values = fc.record(
      {
        roles: word,
        wait: fc.nat(9).map(String),
        pattern: word,
        name: word,
        title: word,
        'b.x': word,
        'c.y': word,
      },
      { requiredKeys: [] },
    );
    fc.assert(
      fc.property(values, (given) => {
        const config = fromMap(Timed, given);
        expect(fromMap(Timed, toMap(config))).toEqual(config);
        expect(fromConfig(Timed, config)).toEqual(config);
      }),
    );
  });
});

describe('NAME_FILE', () => {
  const env = { DB_PASSWORD_FILE: fileWith('real\n') };
  it.each([
    ['a=${DB_PASSWORD:dev}', 'real'],
    ['a=db://u:${DB_PASSWORD}@h', 'db://u:real@h'],
    ['a=${pw}\npw=${DB_PASSWORD:dev}', 'real'],
  ])('reaches a secret through %j', (text, value) => {
    expect(load({ a: { secret: true } }, text, { env }).values.a).toBe(value);
  });

  it('reaches only the secret, of two fields that read one key', () => {
    const fields = { a: {}, b: { secret: true }, c: {} };
    const text = 'a=${pw}\nb=${pw}\nc=${pw}\npw=${DB_PASSWORD:dev}';
    expect(load(fields, text, { env }).values).toEqual({ a: 'dev', b: 'real', c: 'dev' });
  });

  it('loses to NAME in a placeholder, with a warning', () => {
    const { values, props } = load({ a: { secret: true } }, 'a=${DB_PASSWORD}', {
      env: { ...env, DB_PASSWORD: 'p' },
    });
    expect([values.a, props.warnings.length]).toEqual(['p', 1]);
  });

  it.each(['keyFile', 'key.file'])(
    'is left to %s, also where the secret has its own env',
    (key) => {
      const type = classOf(
        { key: { secret: true, env: 'KEY', optional: true }, other: { key } },
        'tls',
      );
      expect({
        ...fromDefaults(type, { envPrefix: 'APP_', env: { APP_TLS_KEY_FILE: '/k' } }),
      }).toEqual({ other: '/k' });
    },
  );
});

describe('an item in which no field is set', () => {
  const Broker = classOf({ host: { default: 'localhost' } });
  it.each([
    [[Broker], 'b[0]=k1:9093', {}],
    [[Broker], 'b[0].hots=k1', {}],
    [[Broker], 'b[0].address=k1', {}],
    [[Broker], '', { env: { A_B_0: 'k1' } }],
    [[Broker], '', { env: { A_B_0_ADDRESS: 'k1' } }],
    [[Broker], '', { overrides: { 'b[0].address': 'k1' } }],
    [t.record(Broker), 'b.main.address=k1', {}],
    [t.record(Broker), 'b.main=k1', {}],
  ])('gets one warning (%#)', (type, text, options) => {
    expect(
      load({ b: { type: type as never } }, text, { envPrefix: 'A_', ...options }).props.warnings,
    ).toMatchObject([{ code: 'unknown-key' }]);
  });

  it('gets none where it is written as its bare key', () => {
    expect(load({ b: { type: [Broker] } }, 'b[0]=').props.warnings).toEqual([]);
  });
});

it("a placeholder takes the record's entry of its exact name, and another only with a warning", () => {
  const fields = { m: { type: t.record(String) }, a: {} };
  expect(load(fields, 'm.Foo=1\na=${m.Foo}', { overrides: { 'm.foo': '2' } }).values.a).toBe('1');
  expect(load(fields, 'm.Foo=1\nm.foo=${m.Foo}!\na=${m.foo}').values.a).toBe('1!');
  const { values, props } = load(fields, 'm.foo=1\na=${m.Foo}');
  expect([values.a, props.warnings]).toMatchObject([
    '1',
    [{ code: 'ambiguous', key: 'a', origin: { line: 2 } }],
  ]);
});

it.each([
  [t.json, () => ({ retries: [3] }), (value) => (value.retries[0] = 9)],
  [URL, () => new URL('http://a/'), (value) => (value.pathname = '/b')],
  [[Date], () => [new Date(0)], (value) => value[0].setFullYear(2000)],
  [t.custom(() => new Set()), () => new Set([1]), (value) => value.add(2)],
])('loads share no default (%#)', (type, make, change) => {
  const own = make();
  const Config = classOf({ a: { type: type as never, default: own } });
  change(fromDefaults(Config).a);
  expect([fromDefaults(Config).a, own]).toEqual([make(), make()]);
});
