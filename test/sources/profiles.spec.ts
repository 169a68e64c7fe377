import { parseProperties } from 'nestjs-props';
import { load } from '../support/classes';
import { folderWith } from '../support/files';
import { problemOf } from '../support/problems';

const ON = 'spring.config.activate.on-profile';
const read = (text, profile?, options = {}, field = {}) => {
  const { values, props } = load({ a: field }, text, { profile, strict: true, ...options });
  return props.warnings.length > 0 ? props.warnings : values.a;
};

it.each([
  ['prod', undefined, 'base'],
  ['prod', 'prod', 'doc'],
  ['dev, prod', 'prod', 'doc'],
  ['!prod', undefined, 'doc'],
  ['!prod', 'prod', 'base'],
  ['prod & eu', 'prod', 'base'],
  ['prod & (eu | us)', 'us,prod', 'doc'],
  ['default', undefined, 'doc'],
])('a document on %j, under %j, gives %s', (expression, profile, value) => {
  expect(read(`a=base\n#---\n${ON}=${expression}\na=doc`, profile)).toBe(value);
  expect(read(`a=base\n!---\na=doc\nspring.profiles=${expression}`, profile)).toBe(value);
  const baseDir = folderWith({
    'a.yml': `a: base\n---\nspring:\n  config.activate.on-profile: ["${expression}"]\na: doc`,
  });
  expect(read('', profile, { baseDir, file: 'a.yml' })).toBe(value);
});

it.each([
  [undefined, '1'],
  ['prod', '2'],
  ['test', '3'],
  ['prod,dev', '3'],
])('keys of a profile, under %j, give %s', (profile, value) => {
  expect(read('%prod.a=2\n%dev,test.a=3\na=1\n%other.unknown=x', profile)).toBe(value);
});

it.each(['%prod.a=alone\n%dev,prod.a=shared', '%dev,prod.a=shared\n%prod.a=alone'])(
  'a key of one profile beats a key of several, in %j',
  (text) => expect(read(text, 'prod')).toBe('alone'),
);

it('a later document wins without a warning, and replaces a list whole', () => {
  expect(read('a=1\n#---\na=2')).toBe('2');
  expect(read('a[0]=x\na[1]=y\n#---\na[0]=z', undefined, {}, { type: [String] })).toEqual(['z']);
  expect(read('a[0]=x\n#---\na[1]=y', undefined, {}, { type: [String] })).toEqual(['x', 'y']);
});

it('works with placeholders, profile files and a field that declares such a key', () => {
  expect(read('a=1\nspare=s\n%prod.a=${a}${spare}')).toBe('1');
  expect(read('a=1\nspare=s\n%prod.a=${a}${spare}', 'prod')).toBe('1s');
  expect(
    read('', 'prod', { baseDir: folderWith({ a: '%prod.a=1', 'a-prod': 'a=2' }), file: 'a' }),
  ).toBe('2');
  expect(read('%prod.a=1', 'prod', {}, { key: '%prod.a' })).toBe('1');
  expect(problemOf(() => read('a=1\n%prod.b=1', 'prod'))).toMatchObject({
    code: 'unknown-key',
    origin: { line: 2 },
  });
});

it("is not for parseProperties or 'plain'", () => {
  const text = `a=1\n#---\n${ON}=prod\na=2`;
  expect(parseProperties(text, { logger: false }).get('a')).toBe('2');
  expect(load({ a: {} }, text, { syntax: 'plain' }).values.a).toBe('2');
});

it.each([
  ['a=1\n#---\nspring.config.activate.on-cloud-platform=kubernetes\na=2', 'is skipped'],
  [`${ON}=prod\na=1`, 'always read'],
  ['a=1\nspring.profiles.active=dev', 'profile option'],
  ['a=1\nspring.config.import=b', 'file option'],
])('warns of %j', (text, message) => {
  const { values, props } = load({ a: {} }, text);
  expect([values.a, props.warnings]).toMatchObject([
    '1',
    [{ message: expect.stringContaining(message) }],
  ]);
});

it.each(['a &', '(a', 'a b', '${P}'])('refuses the expression %j', (expression) => {
  expect(problemOf(() => read(`a=1\n#---\n${ON}=${expression}`))).toMatchObject({
    code: 'syntax',
    origin: { line: 3 },
  });
});

it('skips a first document that a #--- opens', () => {
  const text = `# Only for production\n#---\n${ON}=prod\na=doc`;
  expect(read(text, undefined, {}, { default: 'none' })).toBe('none');
  expect(read(text, 'prod')).toBe('doc');
});

it('warns of a mistyped condition, which would let its document win everywhere', () => {
  const text = 'a=base\n#---\nspring.config.active.on-profile=prod\na=doc';
  expect(read(text, undefined, { strict: false })).toMatchObject([
    { code: 'unknown-key', message: expect.stringContaining(ON), origin: { line: 3 } },
  ]);
});
