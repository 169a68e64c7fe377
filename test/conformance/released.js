// Usage: node test/conformance/released.js BUILD [FOLDER]
//
// Compares this build with another, such as a built checkout of the last release: on seeded random
// classes and sources, and on the .properties files in FOLDER. It prints each difference in values,
// problem codes, origins or masking. SEED and RUNS choose the inputs. With WORDS=1 it also compares
// the wording of the messages, `via`, and the warnings of a load that fails.
require('reflect-metadata');
const {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} = require('node:fs');
const { tmpdir } = require('node:os');
const { join, resolve } = require('node:path');
const { inspect, isDeepStrictEqual } = require('node:util');
const fc = require('fast-check');
const { stringify } = require('yaml');

const [build, corpus] = process.argv.slice(2);
const builds = [require(resolve(build)), require('nestjs-props')];
const scratch = mkdtempSync(join(tmpdir(), 'nestjs-props-released-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

const NAMES = ['a', 'b', 'host', 'token', 'poolSize'];
const TEXTS = [
  ...[
    'x',
    '1',
    '1',
    '2',
    '30s',
    'true',
    '',
    'a,b',
    '"q"',
    'db://u:pw@h',
    'longwordlongword',
    '0640',
    'one',
  ],
  ...[
    '${a}',
    '${b:2}',
    '${V}',
    '${V:1}',
    'x${W:-w}',
    '${a.host:h}',
    '${token:t}',
    '${MY_SECRET:s}',
    '$${a}',
  ],
  ...[
    '${b[0]:3}',
    '${spare}',
    '${V:?no}',
    '{"a":1,"host":"h"}',
    '[{"a":"1"}]',
    '["1","2"]',
    '{"a":${V:1}}',
  ],
];
const SCALARS = ['String', 'String', 'String', 'Number', 'Boolean', 'duration', 'json', 'Secret'];
const pick = (items) => fc.constantFrom(...items);
const sometimes = (arbitrary, weight = 4) =>
  fc.oneof({ arbitrary: fc.constant(undefined), weight }, { arbitrary, weight: 1 });
const text = pick(TEXTS);

const { fields } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 2 },
    { arbitrary: pick(SCALARS), weight: 5 },
    ...['list', 'record'].map((kind) => fc.record({ [kind]: tie('type') })),
    ...['nested', 'variant'].map((kind) => fc.record({ [kind]: tie('fields') })),
  ),
  fields: fc.dictionary(
    pick(NAMES),
    fc.record({
      type: tie('type'),
      optional: pick([true, true, undefined]),
      secret: sometimes(fc.boolean()),
      env: sometimes(pick(['V', 'W', 'MY_SECRET']), 9),
      default: sometimes(text, 6),
      aliases: sometimes(fc.constant(['old']), 12),
      derivedFrom: sometimes(pick(NAMES), 14),
    }),
    { minKeys: 1, maxKeys: 3 },
  ),
}));

/** A key that the fields read, or one like it. */
function keyIn(declared, [choice = 0, ...more]) {
  const names = Object.keys(declared);
  const name =
    choice % 11 === 10
      ? ['old', 'spare', 'hots', 'POOL_SIZE'][choice % 4]
      : names[choice % names.length];
  return [name, ...pathIn(declared[name]?.type, more)];
}

function pathIn(type, [choice = 0, ...more]) {
  if (typeof type !== 'object' || choice % 7 === 6) return [];
  if (type.list) return [Number(choice % 5 === 0), ...pathIn(type.list, more)];
  if (type.record) return [['k', 'K', 'k.l'][choice % 3], ...pathIn(type.record, more)];
  return type.variant && choice % 3 === 0 ? ['kind'] : keyIn(type.nested ?? type.variant, more);
}

function classOf(library, declared) {
  const { Prop, Secret, t } = library;
  const typeOf = (type) => {
    if (typeof type === 'string') return { String, Number, Boolean, Secret }[type] ?? t[type];
    if (type.list) return [typeOf(type.list)];
    if (type.record)
      return t.record(typeOf(type.record), { fromEnv: typeof type.record === 'string' });
    if (type.nested) return classOf(library, type.nested);
    return t.variant(
      { key: 'kind', default: 'x' },
      { x: classOf(library, type.variant), one: class {} },
    );
  };
  class Config {}
  for (const [name, { derivedFrom, ...options }] of Object.entries(declared)) {
    const isScalar = typeof options.type === 'string' || /^[[{$]/.test(options.default);
    const byDefault = derivedFrom
      ? { default: undefined, defaultFrom: (config) => config[derivedFrom] }
      : { default: isScalar ? options.default : undefined };
    Prop({ ...options, ...byDefault, type: typeOf(options.type) })(Config.prototype, name);
  }
  return Config;
}

function optionsOf({ declared, settings, env, flags }) {
  const pairsIn = (source) =>
    settings
      .filter((each) => each.source === source)
      .map(({ path, text }) => [keyIn(declared, path), text]);
  const dotted = (path) =>
    path
      .map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`))
      .join('')
      .slice(1);
  const variable = (path) => `P_${path.join('_').replace('.', '_').toUpperCase()}`;
  const named = (source, nameOf) => pairsIn(source).map(([path, text]) => [nameOf(path), text]);
  const lines = (pairs) => pairs.map((pair) => pair.join('=')).join('\n');
  const nested = (source) => {
    const set = (node, [step, ...rest], text) => {
      if (step === undefined) return text;
      const own = typeof node === 'object' ? node : typeof step === 'number' ? [] : {};
      const at = Array.isArray(own) && typeof step === 'number' ? Math.min(step, own.length) : step;
      return Object.assign(own, { [at]: set(own[at], rest, text) });
    };
    return pairsIn(source).reduce((root, [path, text]) => set(root, path, text), {});
  };

  const files = {
    'low.properties': lines(named('low', dotted)),
    'app.yaml': stringify(nested('yaml')),
    'high.properties': lines(named('high', dotted)),
    '.env': lines([...named('.env', variable), ['OTHER', '1']]),
    ...Object.fromEntries(named('mount', (path) => `mount/${dotted(path)}`)),
  };
  rmSync(join(scratch, 'mount'), { recursive: true, force: true });
  mkdirSync(join(scratch, 'mount'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(scratch, name), content);
  const data = {
    env: { ...env, ...Object.fromEntries(named('env', variable)) },
    overrides: nested('overrides'),
  };
  const file = Object.keys(files).slice(0, 3);
  return {
    options: {
      baseDir: scratch,
      file,
      envFile: '.env',
      directory: 'mount',
      envPrefix: 'P_',
      ...data,
      ...flags,
    },
    shown: { declared, files, ...data, flags },
  };
}

function outcomeOf(library, declared, options) {
  const summary = (problems) =>
    problems
      .map(({ code, key, origin, message }) =>
        JSON.stringify([
          code,
          key,
          origin,
          process.env.WORDS ? message : message.includes('[redacted]'),
        ]),
      )
      .sort();
  const logged = [];
  const logger = { warn: (line) => process.env.WORDS && logged.push(line) };
  try {
    const type = classOf(library, declared);
    const props = library.loadProps({ ...options, classes: [type], logger });
    const config = props.get(type);
    const [values, map] = [library.toPlain(config), [...library.toMap(config)]];
    const rows = props
      .explain()
      .map((row) => (process.env.WORDS ? row : { ...row, via: undefined }));
    return { values, map, rows, warnings: summary(props.warnings) };
  } catch (error) {
    return {
      problems: error.problems ? summary(error.problems) : String(error),
      logged: logged.sort(),
    };
  }
}

const counts = { compared: 0, loaded: 0, different: 0 };
function compare(declared, options, shown) {
  const [theirs, ours] = builds.map((library) => outcomeOf(library, declared, options));
  counts.compared++;
  if (!ours.problems) counts.loaded++;
  const parts = Object.keys({ ...theirs, ...ours }).filter(
    (part) => !isDeepStrictEqual(theirs[part], ours[part]),
  );
  if (parts.length === 0) return;
  counts.different++;
  const differences = parts.map((part) => ({ part, theirs: theirs[part], ours: ours[part] }));
  const plain = JSON.parse(JSON.stringify([shown, ...differences]).replaceAll(`${scratch}/`, ''));
  console.log(inspect(plain, { depth: 12, breakLength: Infinity, compact: true }));
}

const source = pick(['low', 'low', 'high', 'yaml', 'yaml', '.env', 'env', 'mount', 'overrides']);
const cases = fc.record({
  declared: fields,
  settings: fc.array(
    fc.record({ source, path: fc.array(fc.nat(999), { minLength: 8, maxLength: 8 }), text }),
    { maxLength: 6 },
  ),
  env: fc.dictionary(pick(['V', 'W', 'MY_SECRET']), text),
  flags: fc.record({ strict: sometimes(fc.constant(true)), emptyAsUnset: sometimes(fc.boolean()) }),
});
for (const each of fc.sample(cases, {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 5000),
})) {
  const { options, shown } = optionsOf(each);
  compare(each.declared, options, shown);
}

for (const name of corpus ? readdirSync(corpus, { recursive: true }) : []) {
  if (!name.endsWith('.properties')) continue;
  const file = join(corpus, name);
  const keys = readFileSync(file, 'latin1').match(/^[\w.-]+(?=\s*[=:])/gm) ?? ['none'];
  const declared = keys.map((key, index) => [`f${index}`, { key, type: 'String', optional: true }]);
  compare(Object.fromEntries(declared), { file, env: false }, name);
}
console.log(counts);
process.exitCode = counts.different > 0 ? 1 : 0;
