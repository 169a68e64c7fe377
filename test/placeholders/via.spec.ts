import { t } from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf, load } from '../support/classes';
import { errorOf } from '../support/problems';
import { cli } from '../support/processes';

const PORT = { source: 'env PORT' };
const line = (number) => ({ source: expect.stringMatching(/app\.properties$/), line: number });
const env = { PORT: '80', JSON: '{"port":"80"}' };

it.each([
  ['a variable', {}, 'a=${PORT:1}', [PORT]],
  ['a key, through any depth', {}, 'a=${b}\nb=${c}\nc=${PORT}', [line(2), line(3), PORT]],
  ['each origin once', {}, 'a=${b}${PORT}${b}\nb=${PORT}', [line(2), PORT]],
  ['what a fallback reads', {}, 'a=${UNSET:${PORT}}', [PORT]],
  ['what a default reads', { a: { default: '${PORT}' } }, '', [PORT]],
  ["another field's default", { b: { default: '1' } }, 'a=${b}', [{ source: 'default' }]],
  ['the items of a list', { b: { type: [String] } }, 'a=${b}\nb[0]=x\nb[1]=y', [line(2), line(3)]],
  ['a JSON text', { a: { type: classOf({ port: {} }) } }, 'a=${JSON}', [{ source: 'env JSON' }]],
])('via names %s', (_, fields, text, via) =>
  expect(load({ a: {}, ...fields }, text, { env }).props.explain()[0]!.via).toEqual(via),
);

it.each([
  ['plain text', {}, 'a=1'],
  ['a fallback', {}, 'a=${UNSET:1}'],
  ['defaultFrom', { a: { defaultFrom: ({ b }) => b }, b: {} }, 'b=${PORT}'],
])('via is absent for %s', (_, fields, text) =>
  expect(load({ a: {}, ...fields }, text, { env }).props.explain()[0]).not.toHaveProperty('via'),
);

it.each(['abc', ''])('the report names the variable behind the bad value %j', (text) => {
  const fields = { port: { type: t.port } };
  const error = errorOf(() => load(fields, 'port=${PORT}', { env: { PORT: text } }));
  expect(error.problems).toMatchObject([{ origin: line(1), via: [PORT] }]);
  expect(error.message).toMatch(/at \S+app\.properties:1, via env PORT$/m);
});

it("the command's table names the variable, and masks its secret", () => {
  const folder = compiled({
    'app.properties': 'url=pg://${DB_PASSWORD}',
    'app.js': `class A { @Prop() url!: string } export default { classes: [A], file: 'app.properties' };`,
  });
  expect(cli(['explain', 'app.js'], folder, { DB_PASSWORD: 'hunter2' }).stdout).toMatch(
    /^url +\[redacted] +app\.properties:1, via env DB_PASSWORD$/m,
  );
});
