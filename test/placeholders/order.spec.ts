import fc from 'fast-check';
import { loadProps, PropsError, t, toPlain } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';
import { runs } from '../support/seed';

const env = { DIR: 'C:\\new', QUOTE: 'a"b', BLANK: '', PIN_FILE: fileWith('4711') };

it.each([[{ list: { type: [String] }, text: {} }], [{ text: {}, list: { type: [String] } }]])(
  'a list and a string that read one JSON text each get their own: %#',
  (fields) =>
    expect(load(fields, 'raw=["${DIR}"]\nlist=${raw}\ntext=${raw}', { env }).values).toEqual({
      list: ['C:\\new'],
      text: '["C:\\new"]',
    }),
);

const Section = classOf({ host: { default: 'h' } });
const TYPES = [
  {},
  { secret: true },
  { type: [String] },
  { type: t.list(String, { separator: ';' }) },
  { type: t.json },
  { type: [t.json] },
  { type: t.int },
  { type: t.record(String) },
  { type: Section },
  { type: t.variant({ key: 'kind', default: 'one' }, { one: Section }) },
];
const FIELDS = ['a', 'b', 'c', 'd'];
/** Each key names only the keys before it, so that no placeholders form a circle. */
const KEYS = ['a.spare', 'a', 'more', 'b.host', 'b', 'raw', 'c', 'd'];
function lineAt(index: number) {
  const names = fc.oneof(fc.constantFrom(...Object.keys(env), 'PIN'), {
    weight: 2,
    arbitrary: fc.constantFrom('DIR', ...KEYS.slice(0, index)),
  });
  const text = fc.oneof(
    fc.constantFrom('1', 'x,y', ''),
    names.map((name) => `\${${name}:}`),
    names.map((name) => `\${${name}:2}`),
    names.map((name) => `["\${${name}:}"]`),
    names.map((name) => `{"host":"\${${name}:}"}`),
  );
  return fc.option(
    text.map((value) => `${KEYS[index]}=${value}`),
    { nil: '', freq: 3 },
  );
}
const file = fc.tuple(...KEYS.map((_, index) => lineAt(index))).map((lines) => lines.join('\n'));
const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });

/** The value of each field, with the fields in this order, and their classes in that order too. */
function valuesOf(path, types, inSecondClass, indexes) {
  const classes = [...new Set(indexes.map((index) => inSecondClass[index]))].map((which) => {
    const own = indexes.filter((index) => inSecondClass[index] === which);
    return classOf(
      Object.fromEntries(own.map((index) => [FIELDS[index], { ...types[index], optional: true }])),
    );
  });
  try {
    const props = loadProps({ file: path, classes, env, logger: false });
    return Object.assign({}, ...classes.map((type) => toPlain(props.get(type))));
  } catch (error) {
    if (error instanceof PropsError) return 'refused';
    throw error;
  }
}

it('no value depends on the order of the fields or of the classes', () => {
  const four = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 4, maxLength: 4 });
  let loaded = 0;
  fc.assert(
    fc.property(
      file,
      four(fc.constantFrom(...TYPES)),
      four(fc.boolean()),
      order,
      (content, types, split, shuffled) => {
        const path = fileWith(content);
        const values = valuesOf(path, types, split, [0, 1, 2, 3]);
        if (values !== 'refused') loaded++;
        expect(valuesOf(path, types, split, shuffled)).toEqual(values);
      },
    ),
    { numRuns: runs(5000) },
  );
  expect(loaded).toBeGreaterThan(50);
}, 200_000);
