import { projectWith } from '../support/files';
import { node } from '../support/processes';

// V8 stops optimizing regular expressions in a process that has compiled many. A careless one then
// runs out of stack on a long run of like characters. The flag makes that state certain.

/** What becomes of a file in which each `«x»` is that text nine million times. */
function outcomeOf(name: string, text: string, type = 'String', options = '{}') {
  const script = `
    const { loadProps, Prop, PropsError, t } = require('nestjs-props');
    const [, name, text] = process.argv;
    require('node:fs').writeFileSync(name, text.replace(/«(.*?)»/g, (_, run) => run.repeat(9e6 / run.length)), 'latin1');
    class Config {}
    Prop({ type: ${type}, env: 'A', optional: true })(Config.prototype, 'a');
    try {
      const props = loadProps({ [name === '.env' ? 'envFile' : 'file']: name, classes: [Config], logger: false, ...${options} });
      console.log(props.explain()[0].value?.slice(0, 24) ?? 'unset', ...props.warnings.map(({ code }) => code));
    } catch (error) {
      console.log(error instanceof PropsError ? error.problems[0].message.replace(/^".*?" /, '').slice(0, 24) : error.message);
    }`;
  const flags = ['--no-regexp-optimization', '--max-old-space-size=512'];
  return node([...flags, '-e', script, name, text], projectWith({})).output.trim();
}

it.each([
  ['a.properties', 'a=«x»', 'x'.repeat(24)],
  ['a.properties', 'a=«x» #b', `${'x'.repeat(24)} ambiguous`],
  ['a.properties', 'a=Bearer «x»', 'Bearer [redacted]'],
  ['a.properties', 'a=ghp_«x»', '[redacted]'],
  ['a.properties', 'a=https://«x»@host', 'https://[redacted]@host'],
  ['a.properties', 'a=\\\\«x»\\y', `\\\\${'x'.repeat(22)}`],
  ['a.properties', '#«\xe9»\na=1', '1 ambiguous'],
  ['a.properties', '%«x».a=2\na=1', '1'],
  ['.env', '«X»=2\nexport A=1', '1'],
  ['.env', 'export« »A=1', '1'],
  ['a.yaml', '«x»: 2\na: 1', '1'],
  ['a.yaml', 'a: 1.«0»', `1.${'0'.repeat(22)}`],
  ['a.yaml', 'a: !«x» 1', 'has a tag or a name that'],
  ['a.json', '{"a": 1.«0»}', `1.${'0'.repeat(22)}`],
])('reads %s with %j', (name, text, outcome) => expect(outcomeOf(name, text)).toBe(outcome));

it.each([
  ['Number', '1.«0»', `1.${'0'.repeat(22)}`],
  ['t.int', '«0»', '0'.repeat(24)],
  ['t.duration', '«1»', 'is not a duration, such'],
  ['t.pem', '-----BEGIN A-----\\n«A»\\n-----END A-----', '-----BEGIN A-----\nAAAAAA'],
  ['t.url', '«x»', 'is not an absolute URL,'],
])('converts to %s: %j', (type, text, outcome) =>
  expect(outcomeOf('a.properties', `a=${text}`, type)).toBe(outcome),
);

it.each(['«x»=', '«-»=', 'export« »x='])('reports the unknown key of %j', (text) =>
  expect(outcomeOf('a.properties', text, 'String', '{ strict: true }')).toBe(
    'is not read by any class',
  ),
);

it("reads a record's name of millions of words", () =>
  expect(outcomeOf('a.properties', 'a.«aB»=1', 't.record(String)', "{ envPrefix: 'APP' }")).toBe(
    '1',
  ));

it("finds a schema's reason for a secret of millions of characters", () => {
  const schema = "{ '~standard': { validate: () => ({ issues: [{ message: 'no' }] }) } }";
  expect(outcomeOf('a.properties', 'a=token=«y»', schema)).toBe('does not fit its schema:');
});
