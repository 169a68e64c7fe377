import { Expose, Transform, Type } from 'class-transformer';
import * as cv from 'class-validator';
import fc from 'fast-check';
import { fromMap, Prop, PropsError, Secret, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { problemOf } from '../support/problems';
import { runs } from '../support/seed';

const ON_TEXT = {
  MinLength: (options) => cv.MinLength(3, options),
  IsIn: (options) => cv.IsIn(['a', 'changeme'], options),
  NotEquals: (options) => cv.NotEquals('changeme', options),
  Matches: (options) => cv.Matches(/^\d+$/, options),
  IsString: (options) => cv.IsString(options),
};
const ON_LIST = {
  ArrayUnique: () => cv.ArrayUnique(),
  ArrayNotContains: () => cv.ArrayNotContains(['changeme']),
  ArrayContains: () => cv.ArrayContains(['a']),
  ArrayMinSize: () => cv.ArrayMinSize(2),
};

const text = fc.constantFrom('a', 'abc', '123', 'changeme');
const rulesOf = (table) => fc.subarray(Object.keys(table), { maxLength: 2 });
const { fields } = fc.letrec((tie) => ({
  field: fc.oneof(
    { maxDepth: 2 },
    fc.record({ kind: fc.constant('text'), value: text }),
    fc.record({
      kind: fc.constant('list'),
      value: fc.array(text, { maxLength: 3 }),
      onList: rulesOf(ON_LIST),
    }),
    fc.record({
      kind: fc.constant('record'),
      value: fc.dictionary(fc.constantFrom('x', 'y'), text),
    }),
    fc.record({ kind: fc.constant('class'), value: tie('fields') }),
  ),
  fields: fc.dictionary(
    fc.constantFrom('p', 'q', 'r'),
    fc.record({ field: tie('field'), isSecret: fc.boolean(), onText: rulesOf(ON_TEXT) }),
    { minKeys: 1 },
  ),
}));

/** A config class with these rules, its values, and an instance that holds them as plain text. */
function make(declared) {
  class Config {}
  const [values, revealed] = [{}, new Config()];
  for (const [name, { field, isSecret, onText }] of Object.entries<never>(declared)) {
    const { kind, value, onList = [] } = field;
    const item = isSecret ? Secret : String;
    const nested = kind === 'class' ? make(value) : undefined;
    const type = nested?.type ?? { text: item, list: [item], record: t.record(item) }[kind];
    const rules = nested
      ? [cv.ValidateNested()]
      : [
          ...onText.map((rule) => ON_TEXT[rule]({ each: kind !== 'text' })),
          ...onList.map((rule) => ON_LIST[rule]()),
        ];
    for (const decorate of [Prop({ type }), cv.Allow(), ...rules]) decorate(Config.prototype, name);
    values[name] = nested?.values ?? value;
    revealed[name] =
      nested?.revealed ?? (kind === 'record' ? new Map(Object.entries(value)) : value);
  }
  return { type: Config, values, revealed };
}

const pathsIn = (errors, prefix = '') =>
  errors.flatMap(({ property, constraints, children }) => [
    ...(constraints ? [prefix + property] : []),
    ...pathsIn(children, `${prefix}${property}.`),
  ]);

it('refuses the fields that validateSync refuses in the revealed values', () => {
  const verdicts = new Set();
  fc.assert(
    fc.property(fields, (declared) => {
      const { type, values, revealed } = make(declared);
      let refused: string[] = [];
      try {
        fromMap(type, values, { env: false, logger: false });
      } catch (error) {
        if (!(error instanceof PropsError)) throw error;
        refused = error.problems.map(({ key }) => key!.replace(/\[\d\]$|\.[xy]$/, ''));
      }
      expect(new Set(refused)).toEqual(new Set(pathsIn(cv.validateSync(revealed))));
      verdicts.add(refused.length > 0);
    }),
    { numRuns: runs(1000) },
  );
  expect(verdicts.size).toBe(2);
});

function decorated(options, ...decorators) {
  const type = classOf({ a: options });
  for (const decorate of decorators) decorate(type.prototype, 'a');
  return type;
}

it.each([
  [cv.ArrayNotContains(['changeme']), 'k1,changeme'],
  [cv.ArrayUnique(), 'k1,k1'],
])('a rule on a list of secrets sees their texts, and shows none: %#', (rule, a) => {
  const type = decorated({ type: [Secret] }, rule);
  const { code, message } = problemOf(() => fromMap(type, { a }));
  expect([code, message]).toEqual(['invalid', expect.not.stringMatching(/k1|changeme/)]);
  expect(fromMap(type, { a: 'k1,k2' }).a[1].reveal()).toBe('k2');
});

it('@ValidateNested on JSON is a definition error until @Type names a class', () => {
  class Pool {
    @cv.Max(1) size!: number;
  }
  const codeWith = (...more) =>
    problemOf(() =>
      fromMap(decorated({ type: t.json }, cv.ValidateNested(), ...more), { a: '{"size":2}' }),
    ).code;
  expect([codeWith(), codeWith(Type(() => Pool))]).toEqual(['definition', 'invalid']);
});

it.each([
  ['@Expose', {}, [Expose({ name: 'FLAG' })], { FLAG: 'true' }],
  ['key', { key: 'FLAG' }, [], { FLAG: 'true' }],
  ['env', { env: 'FLAG' }, [], {}],
])("a @Transform finds a text in obj by the field's %s", (_, options, more, values) => {
  const type = decorated(
    { type: Boolean, ...options },
    ...more,
    Transform(({ obj }) => obj.FLAG === 'true'),
  );
  expect(fromMap(type, values, { env: { FLAG: 'true' } }).a).toBe(true);
});

it.each([
  [
    'parseInt',
    decorated(
      { type: Number },
      Transform(({ value }) => parseInt(value)),
    ),
  ],
  [
    'a list',
    decorated(
      { type: [Number] },
      Transform(({ value }) => value.split(',').map(Number)),
    ),
  ],
  [
    'new Date',
    decorated(
      { type: Date },
      Transform(({ value }) => new Date(value)),
    ),
  ],
  ['t.custom', decorated({ type: t.custom(Number) })],
])("refuses the NaN of the application's own conversion: %s", (_, type) => {
  expect(problemOf(() => fromMap(type, { a: 'abc' }))).toMatchObject({ code: 'invalid', key: 'a' });
  expect(fromMap(type, { a: '2000' }).a).toBeDefined();
});
