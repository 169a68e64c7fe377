import { loadProps } from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { folderWith } from '../support/files';
import { errorOf } from '../support/problems';
import { cli } from '../support/processes';

const PEM = '-----BEGIN PRIVATE KEY-----\nMIIEhunter2\n-----END PRIVATE KEY-----';
const CREDENTIAL = '{"private_key":"hunter2"}';
const URL_TEXT = 'postgres://app:hunter2@db/shop';

describe('NAME_FILE', () => {
  const messageFor = (TLS_KEY_FILE) => {
    const type = classOf({ key: { env: 'TLS_KEY', secret: true } });
    return errorOf(() => loadProps({ classes: [type], env: { TLS_KEY_FILE } })).message;
  };

  it.each([
    PEM,
    PEM.replaceAll('\n', '\\n'),
    CREDENTIAL,
    URL_TEXT,
    'hunter2',
    'wJalrhunter2FEMI/K7MDENG/bPxRfiCY',
    '/9j4AAQhunter2SkZJRg/ABAQ',
    `hunter2${'A'.repeat(5000)}`,
  ])('that holds a secret shows none of it: %#', (text) =>
    expect(messageFor(text)).toMatch(/^(?![^]*hunter2)[^]*TLS_KEY_FILE must hold the path/),
  );

  it.each(['/run/secrets/tls_key', 'certs/key', 'key.pem', './My Keys/a'])(
    'shows the path %s',
    (path) => expect(messageFor(path)).toContain(path.replace('./', '')),
  );
});

it.each([PEM, CREDENTIAL, URL_TEXT])(
  "a file's content in place of its path is not shown: %#",
  (text) => {
    const options = { file: text, envFile: { path: text, optional: true } };
    expect(errorOf(() => loadProps(options)).message).not.toContain('hunter2');
  },
);

it.each([URL_TEXT, 'sk_live_hunter2A9zQ81xTb7Lw0', 'hunter2 is it'])(
  'no command shows the env option %j',
  (text) => {
    const folder = compiled({
      '.env': 'THE_URL=1',
      'app.js': `class Db { @Prop({ env: process.env.TEXT }) url!: string }
        export default { classes: [Db], envFile: '.env' };`,
    });
    for (const args of [
      ['check'],
      ['check', '--json'],
      ['docs'],
      ['template'],
      ['template', '--env'],
    ]) {
      const { status, output } = cli([...args, 'app.js'], folder, { TEXT: text });
      expect([status, output]).toEqual([
        args[0] === 'check' ? 1 : 0,
        expect.not.stringContaining('hunter2'),
      ]);
    }
  },
);

it.each([
  'OAUTH2CLIENT_ID',
  'AWS_S3_BUCKET',
  '2FA_ISSUER',
  'npm_config_x',
  'app.port',
  'Db__ConnectionString',
  'X509_CERT',
])('the env option %s is shown', (env) =>
  expect(
    errorOf(() => loadProps({ classes: [classOf({ a: { env } })], env: {} })).message,
  ).toContain(`set ${env}`),
);

describe.each([
  ['.env', 'envFile'],
  ['app.properties', 'file'],
])('wrapped base64 in %s', (name, option) => {
  const FIRST = 'Zm9v+/9A'.repeat(8);
  const warningsFor = (next) => {
    const baseDir = folderWith({ [name]: `KEY=${FIRST}\n${next}\n` });
    const classes = [classOf({ KEY: { env: 'KEY' } })];
    return {
      baseDir,
      warnings: loadProps({ baseDir, [option]: name, classes, logger: false }).warnings,
    };
  };

  it.each(['HunterAbcdefGhijklMnop==', 'Hunter2xQ7w='])(
    'gets a warning, and no output shows %s',
    (line) => {
      const { baseDir, warnings } = warningsFor(line);
      expect(warnings).toMatchObject([{ rule: 'malformed-line', origin: { line: 2 } }]);
      expect(JSON.stringify(warnings) + cli(['generate', name], baseDir).output).not.toMatch(
        /hunter/i,
      );
    },
  );

  it.each(['VERBOSE=', 'logPath=', 'API=', 'A_1='])('is not suspected of the blank %s', (line) =>
    expect(warningsFor(line).warnings).toEqual([]),
  );
});
