import { fromConfig, fromMap, loadProps, Prop, Properties, t, toMap } from 'nestjs-props';
import { classOf, load, type Values } from '../support/classes';
import { errorOf, problemOf, problemsOf } from '../support/problems';

@Properties({
  prefix: 'pool',
  check(pool: Pool, fail) {
    if (pool.min > pool.max) fail('min', 'must not be greater than max');
  },
})
class Pool {
  @Prop({ type: t.int, defaultFrom: (pool: Pool) => pool.min * 4 }) readonly max!: number;
  @Prop({ default: 1 }) readonly min!: number;
  @Prop({ requiredIf: (pool: Pool) => pool.tls }) readonly certificate?: string;
  @Prop({ default: false }) readonly tls!: boolean;
}
const summary = (action) => problemsOf(action).map(({ code, key }) => `${code} ${key}`);

describe.each([
  ['nested', Pool, 'a'],
  ['inherited', class extends Pool {}, 'a'],
  ['in a list', [Pool], 'a[0]'],
  ['in a record', t.record(Pool), 'a.x'],
])('a class with rules, %s', (_name, type, key) => {
  const read = (...lines) =>
    load({ a: { type: type as never } }, lines.map((line) => `${key}.${line}`).join('\n'));

  it('derives a default, whose origin is the default, and keeps it through text', () => {
    const { props, config, type: Config } = read('min=2');
    expect(props.explain()[0]).toMatchObject({
      key: `${key}.max`,
      value: '8',
      origin: { source: 'default' },
    });
    expect([fromMap(Config, toMap(config)), fromConfig(Config, config)]).toEqual([config, config]);
  });

  it('requires a field that is unset or blank, if asked', () => {
    expect(summary(() => read('tls=on'))).toEqual([`missing ${key}.certificate`]);
    expect(summary(() => read('tls=on', 'certificate='))).toEqual([`missing ${key}.certificate`]);
    expect(toMap(read('tls=on', 'certificate=c').config).get(`${key}.certificate`)).toBe('c');
  });

  it("reports a check with the field's key and line", () => {
    expect(problemOf(() => read('max=1', 'min=2'))).toMatchObject({
      code: 'invalid',
      key: `${key}.min`,
      origin: { line: 2 },
      message: '"2" must not be greater than max',
    });
  });

  it('runs no rule on a value that failed, and all the others', () => {
    expect(summary(() => read('min=x', 'tls=on'))).toEqual([
      `invalid ${key}.min`,
      `missing ${key}.certificate`,
    ]);
  });
});

describe('defaultFrom', () => {
  it('gives text as a default would, also to placeholders, and is not called for a value that is set', () => {
    const fields = {
      link: { default: 'x:${wait}' },
      wait: { type: t.duration, defaultFrom: (c: Values) => `${c.n}s` },
      n: { default: '2' },
      set: { defaultFrom: () => JSON.parse('{') },
    };
    expect(load(fields, 'set=1').values).toEqual({ link: 'x:2s', wait: 2000, n: '2', set: '1' });
  });

  it('gives a nested class or a record its default', () => {
    const Db = classOf({ host: {}, port: { default: '1' } });
    const fields = {
      main: { type: Db },
      replica: { type: Db, defaultFrom: (c: Values) => c.main },
      tags: { type: t.record(String), defaultFrom: (c: Values) => ({ a: c.replica.host }) },
    };
    expect(load(fields, 'main.host=h\nreplica.port=2\ntags.b=x').values).toMatchObject({
      replica: { host: 'h', port: '2' },
      tags: { a: 'h', b: 'x' },
    });
    expect(
      load({ o: { type: classOf(fields), optional: true } }, 'o.main.host=').values.o,
    ).toBeDefined();
  });

  it.each([
    [{ a: { defaultFrom: (c: Values) => c.b }, b: { defaultFrom: () => 'x' } }],
    [{ a: { defaultFrom: (c: Values) => c.a } }],
    [{ a: { defaultFrom: (c: Values) => c.b }, b: { default: '${a}' } }],
    [{ a: { defaultFrom: async () => 'x' } }],
    [{ a: { defaultFrom: () => 'x', default: 'y' } }],
  ])('that cannot work is a definition error (%#)', (fields) => {
    expect(problemOf(() => load(fields, ''))).toMatchObject({
      code: 'definition',
      field: 'Config.a',
    });
  });

  it('masks what it makes of a secret inside other text', () => {
    const fields = { url: {}, part: { defaultFrom: (c: Values) => new URL(c.url).password } };
    expect(load(fields, 'url=db://u:hunter2@h').props.explain()[1]!.value).toBe('[redacted]');
  });

  it('masks what it makes of a secret, and does not expand it', () => {
    const { props, values } = load(
      { pin: { secret: true }, link: { defaultFrom: (c: Values) => `x/${c.pin}` } },
      '',
      { overrides: { pin: '${a}' } },
    );
    expect([values.link, props.explain()[1]!.value]).toEqual(['x/${a}', '[redacted]']);
  });
});

it('requires an optional nested class, and names its keys', () => {
  const fields = { smtp: { type: classOf({ host: {} }), requiredIf: () => true } };
  expect(problemOf(() => load(fields, ''))).toMatchObject({
    code: 'missing',
    key: 'smtp',
    message: expect.stringContaining('smtp.host'),
  });
});

it("runs a parent's check and the subclass's own", () => {
  @Properties({ check: (pool: Small, fail) => void (pool.max > 2 && fail('max', 'is too large')) })
  class Small extends Pool {}
  expect(summary(() => fromMap(Small, { 'pool.min': '9', 'pool.max': '3' }))).toEqual([
    'invalid pool.min',
    'invalid pool.max',
  ]);
});

it.each(['hunter2', 'h2'])('keeps the secret %s out of what a rule says or throws', (pin) => {
  const leak = (c: Values) => {
    throw new Error(c.pin.toUpperCase());
  };
  const Checked = classOf({ pin: { secret: true }, url: { default: `db://u:${pin}x@h` } });
  Properties({
    check: (c: Values, fail) => fail('url', `clashes with ${c.pin} and ${new URL(c.url).password}`),
  })(Checked);
  const Throwing = classOf({ pin: { secret: true } });
  Properties({ check: leak })(Throwing);
  const Fields = classOf({
    pin: { secret: true },
    a: { defaultFrom: leak },
    b: { requiredIf: leak },
  });

  const { message, problems } = errorOf(() =>
    loadProps({ classes: [Checked, Throwing, Fields], overrides: { pin } }),
  );
  expect(problems).toHaveLength(4);
  expect(message).toContain('clashes with [redacted] and [redacted]');
  expect(message.toLowerCase()).not.toContain(pin);
});

it('refuses a derived default that is no number', () => {
  const fields = {
    min: { type: Number, optional: true },
    max: { type: Number, defaultFrom: (pool: Values) => pool.min * 4 },
  };
  expect(summary(() => load(fields, ''))).toEqual(['invalid max']);
});
