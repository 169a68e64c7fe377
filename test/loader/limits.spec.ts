import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { projectWith } from '../support/files';

/** Loads a generated file in a 512 MiB heap. Work that is not linear would never finish. */
async function outcomeOf(fields: string, text: string, options = '{}', name = 'big.properties') {
  const script = `
    const { loadProps, Prop, t } = require('nestjs-props');
    const MIB = 2 ** 20;
    const lines = (count, line, end = '\\n') => Array.from({ length: count }, (_, n) => line(n)).join(end) + end;
    const classOf = (fields, type = class {}) => {
      for (const [name, options] of Object.entries(fields(type))) Prop({ type: String, ...options })(type.prototype, name);
      return type;
    };
    const many = (count, options) => Object.fromEntries(Array.from({ length: count }, (_, n) => ['field' + n, options]));
    require('node:fs').writeFileSync('${name}', ${text});
    try {
      const props = loadProps({ file: '${name}', classes: [classOf((Self) => (${fields}))], env: false, logger: false, ...${options} });
      console.log('loads', props.warnings.length);
    } catch ({ problems, message }) {
      console.log(problems.at(-1).code, problems.length, message.split(' ')[0]);
    }`;
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--max-old-space-size=512', '-e', script],
    { cwd: projectWith({}), timeout: 50_000 },
  );
  return stdout.trim();
}

const RECORD = '{ r: { type: t.record(String) } }';

it.each([
  [
    'an alias at each of 18 levels',
    "{ name: { optional: true }, next: { type: Self, optional: true, aliases: ['old'] } }",
    "'next.'.repeat(18) + 'name=x'",
    'loads 0',
  ],
  [
    '550 values of nearly 1 MiB',
    RECORD,
    "'big=' + 'x'.repeat(MIB - 9) + '\\n' + lines(550, (n) => `r.k${n}=${n}\\${big}`)",
    'limit 1 1',
  ],
  [
    '5,000 readers of 5,000 placeholders',
    RECORD,
    "'all=' + lines(5000, (n) => `\\${N${n}:}`, '') + '\\n' + lines(5000, (n) => `r.k${n}=\\${X:\\${all}}`)",
    'loads 0',
  ],
  ['4,000,000 malformed lines', RECORD, "'x\\n'.repeat(4e6)", 'limit 10001 4000000'],
  ['4,000,000 duplicates', RECORD, "'a=1\\na=2\\n'.repeat(2e6)", 'loads 10001'],
  [
    '10,000 items with an unread key',
    '{ l: { type: [classOf(() => ({ host: {}, port: { default: "1" } }))] } }',
    'lines(1e4, (n) => `l[${n}].host=h\\nl[${n}].extra=x`)',
    'loads 0',
  ],
  [
    '20,000 unset fields and unread keys',
    'many(2e4, { optional: true })',
    'lines(2e4, (n) => `other${n}=x`)',
    'loads 0',
  ],
  [
    'a record at the limit',
    RECORD,
    'lines(374_000, (n) => `r.key-number-${n}=some value`)',
    'loads 0',
  ],
  [
    'a full file of the shortest keys',
    RECORD,
    'lines(24e5, (n) => `${(n + 5e4).toString(36)}=`)',
    'loads 0',
  ],
  ['a record of a full file', RECORD, 'lines(13e5, (n) => `r.k${n}=1`)', 'limit 1 1'],
  [
    'a list of a full file',
    '{ l: { type: [Number] } }',
    "'l=' + '1,'.repeat(8 * MIB - 1)",
    'loads 0',
  ],
  ['URLs of a full file', '{ l: { type: [URL] } }', "'l=' + 'ab:c,'.repeat(3 * MIB)", 'limit 1 1'],
  [
    'JSON of a full file',
    '{ j: { type: t.json } }',
    "'j=[' + '{},'.repeat(5 * MIB) + '1]'",
    'limit 1 1',
  ],
  ['placeholders of a full file', '{ a: {} }', "'a=' + '${b:}'.repeat(3 * MIB)", 'limit 1 1'],
  ['20,000 very deep keys', RECORD, "lines(2e4, (n) => `r.${'a.'.repeat(140)}${n}=1`)", 'loads 0'],
])('%s', async (_name, fields, text, outcome) =>
  expect(await outcomeOf(fields, text)).toBe(outcome),
);

it.each([
  ['big.yaml', 'lines(45e4, (n) => `key-number-${n}: some more text`)', 'loads 0'],
  ['big.yaml', 'lines(14e5, (n) => `k${n}: 1`)', 'limit 1 1'],
  ['big.yaml', "'a: [' + 'x,'.repeat(7 * MIB) + ']'", 'limit 1 1'],
  ['big.yaml', "'a: [' + '{a},'.repeat(37e4) + ']'", 'limit 1 1'],
  ['big.json', "'{\"a\": [' + '{},'.repeat(5 * MIB) + '1]}'", 'limit 1 1'],
])('a large %s (%#)', async (name, text, outcome) =>
  expect(await outcomeOf(RECORD, text, '{}', name)).toBe(outcome),
);
