import { folderWith } from '../support/files';
import { cli } from '../support/processes';

const generate = (files) => cli(['generate', ...Object.keys(files)], folderWith(files)).stdout;
/** The options and the declaration of the field that reads a variable. */
const fieldOf = (code, name) =>
  code.split('@Prop(').find((field) => field.includes(`env: '${name}'`));

it.each(['.env.example', '.env.dist', 'env-example', '.env.test.template', '.env.local', './.env'])(
  'for %s, the options say envFile: true',
  (given) => expect(generate({ [given]: 'A=1' })).toContain('{\n  envFile: true,\n  classes:'),
);

it('for a file in another folder, the options name its .env and its profiles', () =>
  expect(generate({ 'api/.env.sample': 'A=1' })).toContain(
    "envFile: { path: 'api/.env', optional: true, profiles: true },\n  profile: process.env.NODE_ENV,\n  emptyAsUnset: true,",
  ));

describe('an example beside its .env', () => {
  const example = `
    # Optional
    SAID=1
    # Lifetime of a token, default is 30m
    ACCESS_TOKEN_EXPIRED=30m
    # Default: 5
    NAMED=5
    INLINE=1 # optional
    # The default language
    LANGUAGE=en
    # SMTP_PORT=587
    JWT_SECRET=
    # optional
    SENTRY_DSN=
    BLANK=
    MAX_SIZE=1
    MAX_AGE=1
    JWT_EXP=3600
    SESSIONTTL=7d
    SESSION_TTL_MS=60000
    HTTP_TIMEOUT=5s
  `.replace(/^ +/gm, '');
  const code = generate({ '.env.example': `${example}ONLY_HERE=1`, '.env': example });

  it.each([
    ['SAID', '?'],
    ['ACCESS_TOKEN_EXPIRED', '?'],
    ['NAMED', '?'],
    ['INLINE', '?'],
    ['SMTP_PORT', '?'],
    ['SENTRY_DSN', '?'],
    ['BLANK', '?'],
    ['ONLY_HERE', '?'],
    ['LANGUAGE', '!'],
    ['JWT_SECRET', '?'],
  ])('declares %s with %s', (name, mark) => expect(fieldOf(code, name)).toContain(`${mark}: `));

  it.each([
    ['JWT_EXP', 't.int'],
    ['SESSION_TTL_MS', 't.int'],
    ['SMTP_PORT', 't.port'],
  ])('reads %s as %s', (name, type) => expect(fieldOf(code, name)).toContain(`type: ${type},`));

  it.each(['ACCESS_TOKEN_EXPIRED', 'SESSIONTTL', 'HTTP_TIMEOUT'])('keeps %s as text', (name) =>
    expect(fieldOf(code, name)).toMatch(/^(?![^;]*type:)[^;]*: string;/),
  );

  it('makes classes only of things that several names share', () => {
    expect(code).toContain('classes: [JwtConfig, AppConfig]');
  });

  it('names .env once, and keeps a lifetime in a description', () => {
    expect(code.match(/envFile: true/g)).toHaveLength(1);
    expect(code).toContain('default is 30m');
  });
});

it.each([
  ['.env', '# hunter2 was here\nHOST=h'],
  [
    '.env',
    'KEY=-----BEGIN PRIVATE KEY-----\nMIIEhunter2\nhunter2=\n-----END PRIVATE KEY-----\nHOST=h',
  ],
  ['.env', '# KEY=-----BEGIN PRIVATE KEY-----\n# HUNTER2=\nHOST=h'],
  ['.env.example', '# old password: hunter2\nHOST=h'],
  ['.env.example', '# try hunter2 here\nPASSWORD=x\nHOST=h'],
  ['.env.example', '# --- hunter2 things ---\nHOST=h'],
  ['.env.example', '# Hunter2 settings\nHOST=h'],
  ['a.yaml', '# password: hunter2 # prod\nhost: h'],
  ['a.yaml', '# log in with hunter2\nhost: h\nurl: pg://u:hunter2@h'],
  ['a.properties', '# log in with hunter2\nhost=h\ndb.password=${PW:hunter2}'],
])('prints no secret and no heading of %s with %j', (name, text) => {
  const code = generate({ [name]: text });
  expect(code).toContain('readonly host');
  expect(code).not.toMatch(/hunter|description/i);
});

it("prints no comment that holds another file's secret", () => {
  const code = generate({
    '.env.example': '# such as hunter2\nHOST=h',
    '.env': 'HOST=h\nTOKEN=hunter2',
  });
  expect(code).toMatch(/^(?![^]*hunter)[^]*readonly host/);
});
