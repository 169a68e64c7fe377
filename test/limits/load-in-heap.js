// Usage: node --max-old-space-size=512 load-in-heap.js NAME
//
// Loads the large file of one case, and prints what became of it.
const { writeFileSync } = require('node:fs');
const { loadProps, Prop, PropsError, t } = require('nestjs-props');

const MIB = 2 ** 20;

const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const lines = (count, lineOf) => `${times(count, lineOf).join('\n')}\n`;

function classOf(fields, type = class {}) {
  for (const [name, options] of Object.entries(fields)) {
    Prop({ type: String, ...options })(type.prototype, name);
  }
  return type;
}

const LOADS = { warnings: 0 };
const PAST_THE_LIMIT = { lastCode: 'limit', kept: 1, counted: 1 };

/** Unless a case has `fields`, its class has one record of strings, `r`. */
const CASES = {
  'an alias at each of 18 levels': {
    fields: (Self) => ({
      name: { optional: true },
      next: { type: Self, optional: true, aliases: ['old'] },
    }),
    text: () => `${'next.'.repeat(18)}name=x`,
    outcome: LOADS,
  },
  '550 values of nearly 1 MiB': {
    text: () => `big=${'x'.repeat(MIB - 9)}\n${lines(550, (n) => `r.k${n}=${n}\${big}`)}`,
    outcome: PAST_THE_LIMIT,
  },
  '5,000 readers of 5,000 placeholders': {
    text: () =>
      `all=${times(5000, (n) => `\${N${n}:}`).join('')}\n${lines(5000, (n) => `r.k${n}=\${X:\${all}}`)}`,
    outcome: LOADS,
  },
  '4,000,000 malformed lines': {
    text: () => 'x\n'.repeat(4_000_000),
    outcome: { lastCode: 'limit', kept: 10_001, counted: 4_000_000 },
  },
  '4,000,000 duplicates': {
    text: () => 'a=1\na=2\n'.repeat(2_000_000),
    outcome: { warnings: 10_001 },
  },
  '10,000 items with an unread key': {
    fields: () => ({ l: { type: [classOf({ host: {}, port: { default: '1' } })] } }),
    text: () => lines(10_000, (n) => `l[${n}].host=h\nl[${n}].extra=x`),
    outcome: LOADS,
  },
  '20,000 unset fields and unread keys': {
    fields: () => Object.fromEntries(times(20_000, (n) => [`field${n}`, { optional: true }])),
    text: () => lines(20_000, (n) => `other${n}=x`),
    outcome: LOADS,
  },
  'a record at the limit': {
    text: () => lines(374_000, (n) => `r.key-number-${n}=some value`),
    outcome: LOADS,
  },
  'a full file of the shortest keys': {
    text: () => lines(2_400_000, (n) => `${(n + 50_000).toString(36)}=`),
    outcome: LOADS,
  },
  'the shortest keys under strict': {
    options: { strict: true },
    text: () => lines(2_300_000, (n) => `${(n + 50_000).toString(36)}=`),
    outcome: { lastCode: 'limit', kept: 10_001, counted: 100_000 },
  },
  'the shortest keys beside a missing field': {
    fields: () => ({ host: { key: 'db.host' } }),
    text: () => lines(2_300_000, (n) => `${(n + 50_000).toString(36)}=`),
    outcome: { lastCode: 'missing', kept: 1, counted: 1 },
  },
  'the shortest keys beside a JSON field': {
    fields: () => ({ json: { key: 'the.json', type: t.json, optional: true } }),
    text: () => lines(2_300_000, (n) => `${(n + 50_000).toString(36)}=`),
    outcome: LOADS,
  },
  'the shortest keys under a JSON field': {
    fields: () => ({ j: { type: t.json, optional: true } }),
    text: () => lines(2_040_000, (n) => `j.${n.toString(36)}=`),
    outcome: { warnings: 10_001 },
  },
  'the shortest keys under a nested class': {
    fields: () => ({ j: { type: classOf({ a: {} }), optional: true } }),
    text: () => lines(2_040_000, (n) => `j.${n.toString(36)}=`),
    outcome: PAST_THE_LIMIT,
  },
  'a record of a full file': {
    text: () => lines(1_300_000, (n) => `r.k${n}=1`),
    outcome: PAST_THE_LIMIT,
  },
  'a list of a full file': {
    fields: () => ({ l: { type: [Number] } }),
    text: () => `l=${'1,'.repeat(8 * MIB - 1)}`,
    outcome: LOADS,
  },
  'URLs of a full file': {
    fields: () => ({ l: { type: [URL] } }),
    text: () => `l=${'ab:c,'.repeat(3 * MIB)}`,
    outcome: PAST_THE_LIMIT,
  },
  'JSON of a full file': {
    fields: () => ({ j: { type: t.json } }),
    text: () => `j=[${'{},'.repeat(5 * MIB)}1]`,
    outcome: PAST_THE_LIMIT,
  },
  'placeholders of a full file': {
    fields: () => ({ a: {} }),
    text: () => `a=${'${b:}'.repeat(3 * MIB)}`,
    outcome: PAST_THE_LIMIT,
  },
  '20,000 very deep keys': {
    text: () => lines(20_000, (n) => `r.${'a.'.repeat(140)}${n}=1`),
    outcome: LOADS,
  },
  'YAML of 450,000 keys': {
    file: 'big.yaml',
    text: () => lines(450_000, (n) => `key-number-${n}: some more text`),
    outcome: LOADS,
  },
  'YAML of 1,400,000 keys': {
    file: 'big.yaml',
    text: () => lines(1_400_000, (n) => `k${n}: 1`),
    outcome: PAST_THE_LIMIT,
  },
  'a YAML list of a full file': {
    file: 'big.yaml',
    text: () => `a: [${'x,'.repeat(7 * MIB)}]`,
    outcome: PAST_THE_LIMIT,
  },
  'a YAML list of 370,000 mappings': {
    file: 'big.yaml',
    text: () => `a: [${'{a},'.repeat(370_000)}]`,
    outcome: PAST_THE_LIMIT,
  },
  'a JSON file full of objects': {
    file: 'big.json',
    text: () => `{"a": [${'{},'.repeat(5 * MIB)}1]}`,
    outcome: PAST_THE_LIMIT,
  },
};

function outcomeOf({
  file = 'big.properties',
  fields = () => ({ r: { type: t.record(String) } }),
  text,
  options,
}) {
  class Config {}
  writeFileSync(file, text());
  try {
    const classes = [classOf(fields(Config), Config)];
    const props = loadProps({ file, classes, env: false, logger: false, ...options });
    return { warnings: props.warnings.length };
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    const { problems, message } = error;
    return { lastCode: problems.at(-1).code, kept: problems.length, counted: parseInt(message) };
  }
}

module.exports = CASES;
if (require.main === module) console.log(JSON.stringify(outcomeOf(CASES[process.argv[2]])));
