import { Type } from 'class-transformer';
import * as cv from 'class-validator';
import fc from 'fast-check';
import { fromMap, loadProps, Prop, PropsError, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';
import { problemOf, problemsOf } from '../support/problems';
import { runs } from '../support/seed';

const decorated = (fields, decorators: Record<string, PropertyDecorator[]>) => {
  const type = classOf(fields);
  for (const [name, all] of Object.entries(decorators))
    all.forEach((each) => each(type.prototype, name));
  return type;
};

describe('an unset optional field', () => {
  it.each([
    ['@ValidateIf', [cv.ValidateIf((c) => c.tls), cv.IsNotEmpty(), cv.IsString()]],
    ['the validateIf option', [cv.IsNotEmpty({ validateIf: (c) => c.tls })]],
    ['@IsDefined', [cv.ValidateIf((c) => c.tls), cv.IsDefined()]],
  ])('is missing where %s asks for it', (_name, cert) => {
    const type = decorated(
      { tls: { type: Boolean }, cert: { optional: true, env: 'CERT' } },
      { cert },
    );
    expect(fromMap(type, { tls: 'off' }).cert).toBeUndefined();
    expect(problemOf(() => fromMap(type, { tls: 'on' }))).toMatchObject({
      code: 'missing',
      key: 'cert',
      message: expect.stringContaining('CERT'),
    });
    expect(problemOf(() => fromMap(type, { tls: 'maybe' })).key).toBe('tls');
  });

  it('is missing under @IsDefined alone, and unchecked under other rules', () => {
    const optional = { optional: true };
    const type = decorated(
      { a: optional, b: optional },
      { a: [cv.IsDefined()], b: [cv.IsEmail()] },
    );
    expect(problemOf(() => fromMap(type, {}))).toMatchObject({ code: 'missing', key: 'a' });
  });
});

it('hints that @IsOptional does not make a field optional', () => {
  expect(
    problemOf(() => fromMap(decorated({ a: {} }, { a: [cv.IsOptional()] }), {})).message,
  ).toMatch(/^is required[^]*optional: true/);
});

it.each([
  ['a', (type) => type, 'a.n'],
  ['a list of', (type) => [type], 'a[0].n'],
  ['a record of', (type) => t.record(type), 'a.x.n'],
])('@ValidateIf decides whether %s nested class is checked', (_name, wrap, key) => {
  const inner = decorated({ n: { type: Number } }, { n: [cv.Max(1)] });
  const type = decorated(
    { a: { type: wrap(inner) }, on: { type: Boolean } },
    { a: [cv.ValidateIf((c) => c.on), cv.ValidateNested()] },
  );
  expect(fromMap(type, { [key]: '2', on: 'no' }).on).toBe(false);
  expect(problemOf(() => fromMap(type, { [key]: '2', on: 'yes' })).key).toBe(key);
});

describe('@ValidateNested', () => {
  class Mail {
    @cv.IsEmail() address = '';
    static fromString = (address: string) => Object.assign(new Mail(), { address });
  }
  it.each([
    [[Mail], 'to'],
    [[Mail], 'to[0]'],
    [t.record(Mail), 'to.ops'],
    [t.record([Mail]), 'to.ops[0]'],
  ])('looks into a fromString class in every form (%#)', (shape, key) => {
    const type = decorated({ to: { type: shape } }, { to: [cv.ValidateNested({ each: true })] });
    expect(problemOf(() => fromMap(type, { [key]: 'nobody' }))).toMatchObject({
      key,
      message: expect.stringContaining('must be an email'),
    });
    expect(fromMap(type, { [key]: 'a@b.test' }).to).toBeDefined();
  });

  class Retry {
    @cv.Max(5) attempts = 1;
  }
  class Config {
    @Prop({ type: t.json, default: { attempts: 2 } })
    @Type(() => Retry)
    @cv.ValidateNested()
    readonly retry!: Retry;
  }
  it('checks JSON, of which @Type makes an instance', () => {
    expect(problemOf(() => fromMap(Config, { retry: '{"attempts":99}' })).key).toBe('retry');
    expect(problemOf(() => fromMap(Config, { retry: '[{"attempts":99}]' })).key).toBe('retry');
    expect(fromMap(Config, { retry: '{"attempts":3}' }).retry).toBeInstanceOf(Retry);
    expect(fromMap(Config, {}).retry).toBeInstanceOf(Retry);
  });
});

it('applies each: true to the entries of a record', () => {
  const type = decorated({ n: { type: t.record(Number) } }, { n: [cv.Max(5, { each: true })] });
  expect(
    problemsOf(() => fromMap(type, { 'n.a': '6', 'n.b': '1', 'n.c': '7' })).map(({ key }) => key),
  ).toEqual(['n.a', 'n.c']);
});

it("names each entry whose getter's rule fails", () => {
  class Range {
    @Prop() readonly n!: number;
    @cv.IsPositive() get size() {
      return this.n;
    }
  }
  expect(
    problemsOf(() => load({ r: { type: t.record(Range) } }, 'r.a.n=0\nr.b.n=0')).map(
      ({ key }) => key,
    ),
  ).toEqual(['r.a', 'r.b']);
});

it('warns of a decorated property that lacks @Prop', () => {
  class Config {
    @Prop({ default: '' }) readonly host!: string;
    @cv.IsInt() readonly port!: number;
    @cv.IsInt() readonly size!: number;
    @Type(() => Number) readonly wait: number = 1;
    @cv.IsInt() readonly constant: number = 1;
  }
  const { warnings } = loadProps({
    classes: [Config],
    file: fileWith('port=1\nwait=2'),
    logger: false,
  });
  expect(warnings.map(({ field, origin }) => [field, origin?.line])).toEqual([
    ['Config.port', 1],
    ['Config.size', undefined],
    ['Config.wait', 2],
  ]);
  expect(warnings[0]!.message).toContain('@Prop');
});

it("gives validateSync's verdict and messages on generated classes", () => {
  const KINDS = {
    text: { type: String, value: fc.constantFrom('a', 'abcd', 'a@b.test', '') },
    number: { type: Number, value: fc.integer({ min: -2, max: 9 }) },
    list: { type: [Number], value: fc.array(fc.integer({ min: -2, max: 9 }), { maxLength: 3 }) },
  };
  const RULES = [
    () => cv.IsEmail(),
    () => cv.Length(2, 5),
    () => cv.IsNotEmpty(),
    () => cv.Max(5),
    () => cv.Min(0, { each: true }),
    () => cv.IsIn(['a', 1]),
    () => cv.ArrayMinSize(2),
    () => cv.IsInt({ groups: ['g'] }),
    () => cv.IsString({ message: '$target.$property is $value' }),
    () => cv.IsOptional(),
    () => cv.IsDefined(),
    () => cv.Allow(),
    () => cv.ValidateIf((c) => c.on),
    () => cv.IsPositive({ validateIf: (c) => c.on }),
  ];
  const rules = fc.uniqueArray(fc.nat(RULES.length - 1), { maxLength: 3 });
  const field = fc.constantFrom(...Object.values(KINDS)).chain(({ type, value }) =>
    fc.record({
      type: fc.constant(type),
      value: fc.option<unknown, undefined>(value, { nil: undefined }),
      own: rules,
      inherited: rules,
    }),
  );

  fc.assert(
    fc.property(fc.array(field, { minLength: 1, maxLength: 3 }), fc.boolean(), (fields, on) => {
      const Parent = classOf({
        on: { type: Boolean },
        ...Object.fromEntries(fields.map(({ type }, n) => [`f${n}`, { type, optional: true }])),
      });
      class Child extends Parent {}
      const byHand = Object.assign(new Child(), { on });
      const values = { on: String(on) };
      fields.forEach(({ value, own, inherited }, n) => {
        inherited.forEach((rule) => RULES[rule]!()(Parent.prototype, `f${n}`));
        own.forEach((rule) => RULES[rule]!()(Child.prototype, `f${n}`));
        // The one stated difference: an unset field is checked only if a rule is about being set.
        if (value === undefined) cv.ValidateIf(() => true)(Child.prototype, `f${n}`);
        else values[`f${n}`] = String(value);
        byHand[`f${n}`] = value;
      });

      let problems: PropsError['problems'] = [];
      try {
        fromMap(Child, values);
      } catch (error) {
        problems = (error as PropsError).problems;
      }
      const theirs = cv.validateSync(byHand, { forbidUnknownValues: false });
      expect(new Set(problems.map(({ key }) => key))).toEqual(
        new Set(theirs.map(({ property }) => property)),
      );
      for (const { constraints, value } of theirs) {
        for (const message of value === undefined ? [] : Object.values(constraints!)) {
          expect(problems.map((each) => each.message).join()).toContain(message);
        }
      }
    }),
    { numRuns: runs(600) },
  );
});
