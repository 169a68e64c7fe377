import { generateKeyPairSync } from 'node:crypto';
import { parse } from 'dotenv';
import fc from 'fast-check';
import * as library from 'nestjs-props';
import { generate as draft } from '../support/draft';
import { runs } from '../support/seed';

const PEM = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
const SQUEEZED = String(PEM).trim().replaceAll('\n', '\\n');

/** Each variable's value, as the draft of some files loads them under a stage. */
function valuesOf({ optionsUnder, folder }, stage?: string) {
  const options = { ...optionsUnder(stage), baseDir: folder, env: false, failOnWarning: true };
  const props = library.loadProps(options);
  return Object.assign({}, ...options.classes.map((type) => props.get(type)));
}

it('never stacks the files of several stages', () => {
  const made = draft({
    '.env.development': 'DATABASE=dev',
    '.env.production': 'DATABASE=prod',
    '.env.test': 'DATABASE=test',
  });
  expect(made.code).toContain('envFile: true,');
  expect(
    ['development', 'production', 'test'].map((stage) => valuesOf(made, stage).database),
  ).toEqual(['dev', 'prod', 'test']);
});

it.each([
  [['prod.env', 'test.env'], 'prod', 'prod.env'],
  [['.env.blue', '.env.green'], 'blue', '.env.blue'],
  [['.env.production.local', '.env.test.local'], 'production', '.env.production.local'],
  [['.env.local', '.env', '.env.test'], 'test', '.env.test'],
  [['.env.local', '.env'], 'development', '.env.local'],
  [['.env', '.env.defaults'], undefined, '.env'],
])('of %j, under the stage %s, lets %s win', (names, stage, winner) => {
  const made = draft(Object.fromEntries(names.map((name) => [name, `WHO=${name}`])));
  expect(valuesOf(made, stage).who).toBe(winner);
});

it('converts no unit, and offers the type that would', () => {
  const made = draft({ '.env': 'AUTH_EXPIRES_IN=15m\nTHROTTLER_TTL=1m\nUPLOAD_LIMIT=10MB' });
  expect(Object.values(valuesOf(made))).toEqual(['15m', '1m', '10MB']);
  expect(made.code.match(/(?<=\/\/ .*type: )t\.\w+/g)).toEqual([
    't.seconds',
    't.duration',
    't.bytes',
  ]);
});

it('keeps the units of a properties file', () => {
  const made = draft({ 'app.properties': 'token-ttl=15m\ntimeout=1m\nupload-limit=1KB' });
  expect(Object.values(valuesOf(made))).toEqual([900, 60_000, 1024]);
});

it('loads a copy of its example, and asks about each blank', () => {
  const example = 'MAIL_USER=\nMAIL_PASSWORD=\nMAIL_HOST=localhost';
  const made = draft({ '.env.example': example }, { '.env': example });
  expect(valuesOf(made)).toEqual({ host: 'localhost' });
  expect(made.code.match(/\/\/ .*Make it required/g)).toHaveLength(1);
});

it('reads a key on one line as PEM, and a phone number as text', () => {
  const made = draft({ '.env': `KEY=${SQUEEZED}\nSMS_SENDER=1234567890\nHOTLINE=4930123456` });
  expect(valuesOf(made)).toEqual({
    key: String(PEM).trim(),
    smsSender: '1234567890',
    hotline: '4930123456',
  });
});

it.each([
  ['SUBJECT=Hello ${name}', {}],
  ['SUBJECT=Hello ${name}\nNAME=shop', { name: 'shop' }],
  ['SUBJECT=Hello ${name}\nHOST=a\nLINK=${HOST}/b', { host: 'a', link: 'a/b' }],
])("keeps the application's own placeholder in %j", (text, others) =>
  expect(valuesOf(draft({ '.env': text }))).toEqual({ subject: 'Hello ${name}', ...others }),
);

const NAMES = [
  ...[
    'PORT',
    'DB_HOST',
    'DB_PORT',
    'DB_PASSWORD',
    'DB_URL',
    'DB',
    'JWT_EXPIRES_IN',
    'JWT_KEY',
    'db_host',
  ],
  ...[
    'CACHE_TTL',
    'MAX_SIZE',
    'ORIGINS',
    'DEBUG',
    'SMS_SENDER',
    'DB_PASSWORD_FILE',
    'PASSWORD',
    'PASSWORD_FILE',
  ],
];
const TEXTS = [
  ...[
    '',
    '',
    'text',
    '0',
    '80',
    '007',
    '1.5',
    '1.10',
    '70000',
    '15m',
    '10MB',
    'true',
    'false',
    'yes',
    '+15550100',
  ],
  ...['a,b', '80,443', '["a","b"]', '"two words"', 'https://a.test/x', 'pg://u:p@h/db', '{a}'],
  ...[
    SQUEEZED,
    '-----BEGIN KEY-----\\n...\\n-----END KEY-----',
    'pg://u:${BLANK}@h',
    '${UNSET:-5}',
    '${UNSET:-}',
  ],
];
const file = fc
  .dictionary(fc.constantFrom(...NAMES), fc.constantFrom(...TEXTS), { maxKeys: 8 })
  .map((pairs) => ['BLANK=', ...Object.entries(pairs).map((pair) => pair.join('='))].join('\n'));
const STAGES = ['development', 'production', 'test'];

it('loads every file that it was made from, with no warning and no changed text', () => {
  const files = fc.dictionary(
    fc.constantFrom('.env', ...STAGES.map((name) => `.env.${name}`)),
    file,
    { minKeys: 1, maxKeys: 3 },
  );
  fc.assert(
    fc.property(files, (given) => {
      const made = draft(given);
      for (const stage of STAGES) {
        const texts = [given['.env'], given[`.env.${stage}`]].filter((text) => text !== undefined);
        if (texts.length === 0) continue;
        const options = { ...made.optionsUnder(stage), baseDir: made.folder, env: false };
        const props = library.loadProps({ ...options, failOnWarning: true });
        const written = texts.flatMap((text) => Object.values(parse(text)));
        const numbers = options.classes
          .flatMap((type) => Object.values(props.get(type)))
          .filter((value) => typeof value === 'number');
        // A number is the number that was written: no unit was converted, and no zero was dropped.
        for (const number of numbers) expect([...written, '5']).toContain(String(number));
      }
    }),
    { numRuns: runs(200) },
  );
}, 200_000);
