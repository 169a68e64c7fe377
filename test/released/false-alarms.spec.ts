import { hostname } from 'node:os';
import { loadProps, type LoadOptions, Prop } from 'nestjs-props';
import { classOf } from '../support/classes';
import { folderWith, ROOT } from '../support/files';
import { improved } from './improved';

// Each correct set-up is quiet with no option. The mistake next to it still gets its warning.

afterEach(() => process.chdir(ROOT));

function warningsOf(classes, files: Record<string, string>, options: LoadOptions) {
  process.chdir(folderWith(files));
  return loadProps({ classes: [classes].flat(), env: {}, logger: false, ...options }).warnings;
}

type SetUp = Parameters<typeof warningsOf>;
const quiet = (name: string, ...setUp: SetUp) =>
  it(`is quiet: ${name}`, () => expect(warningsOf(...setUp)).toEqual([]));
const warns = (name: string, rule: string, ...setUp: SetUp) =>
  improved(`warns: ${name}`, () => expect(warningsOf(...setUp)).toMatchObject([{ rule }]));

const Db = classOf({ host: { env: 'DB_HOST', default: 'localhost' } }, 'db');
const envFile = '.env';

describe('a stage that a .env file names', () => {
  const production = 'NODE_ENV=production\nDB_HOST=prod';
  const files = { '.env': 'NODE_ENV=production\nDB_HOST=dev', '.env.production': production };

  quiet('after cp .env.production .env', Db, { ...files, '.env': production }, { envFile });
  quiet(
    'in a listed .env.staging',
    Db,
    { '.env.staging': 'NODE_ENV=production\nDB_HOST=staging', '.env.production': production },
    { envFile: '.env.staging' },
  );
  quiet(
    'whose file sets nothing that is read',
    Db,
    { '.env': 'NODE_ENV=development', '.env.development': 'VITE_URL=/' },
    { envFile },
  );
  quiet('once Compose has exported the file', Db, files, {
    envFile,
    env: { NODE_ENV: 'production', DB_HOST: 'dev' },
  });
  warns('whose file would change a value', 'unread-file', Db, files, { envFile });
});

describe('.env.dev under development', () => {
  const files = { '.env': 'DB_HOST=dev', '.env.dev': 'DB_HOST=dev' };
  const options = { envFile: { path: '.env', profiles: true }, profile: 'development' };

  quiet('after cp .env.dev .env', Db, files, { ...options, envFile });
  improved('is quiet: the same with profiles: true', () =>
    expect(warningsOf(Db, files, options)).toEqual([]),
  );
  warns('if it would change a value', 'unread-file', Db, { ...files, '.env': 'A=1' }, options);
});

describe('a file that another tool has copied into process.env', () => {
  const env = { DB_HOST: 'mine' };
  const copied = 'DB_HOST=mine';

  quiet(
    '.env.local over .env',
    Db,
    { '.env': 'DB_HOST=a', '.env.local': copied },
    { envFile, env },
  );
  quiet(
    '.env over .env.defaults',
    Db,
    { '.env.defaults': 'DB_HOST=a', '.env': copied },
    { envFile: '.env.defaults', env },
  );
  warns(
    '.env over .env.test',
    'copied-variable',
    Db,
    { '.env.test': 'DB_HOST=a', '.env': copied },
    { envFile: '.env.test', env },
  );
});

describe("a variable with a name of the system's", () => {
  const reading = (env) => classOf({ instance: { env } });
  const asHost = { HOSTNAME: hostname() };

  quiet(
    'over a value in app.yaml',
    reading('HOSTNAME'),
    { 'app.yaml': 'instance: local' },
    { file: 'app.yaml', env: asHost },
  );
  for (const [name, text] of Object.entries({
    HOSTNAME: '0.0.0.0',
    BASE_URL: '/',
    USERNAME: 'me',
  })) {
    if (name === 'USERNAME' && process.platform === 'win32') continue;
    const env = { [name]: text };
    quiet(`${name}=${text}`, reading(name), { '.env': `${name}=other` }, { envFile, env });
  }
  quiet(
    '${HOME} beside a key home',
    classOf({ home: {}, data: {} }),
    { 'app.properties': 'home=/start\ndata=${HOME}/data' },
    { file: 'app.properties', env: { HOME: '/home/ada' } },
  );
  warns(
    'over a line of .env',
    'system-variable',
    reading('HOSTNAME'),
    { '.env': 'HOSTNAME=0.0.0.0' },
    { envFile, env: asHost },
  );
});

describe('DB_PORT in .env, beside a field db.port that has no variable', () => {
  const Port = classOf({ port: { type: Number, default: 1 } }, 'db');
  const files = { '.env': 'DB_PORT=15432', 'app.yaml': 'db:\n  port: 5432' };

  quiet('if app.yaml sets the field', Port, files, { envFile, file: 'app.yaml' });
  warns('if the field has only its default', 'unread-variable', Port, files, { envFile });
});

describe('a property with no @Prop', () => {
  class Own {
    @Prop() readonly host: string = 'pg';
    readonly ssl: boolean | undefined = process.env.DB_SSL === '1';
  }
  class Forgotten extends Own {
    override readonly ssl = undefined;
  }

  quiet('that has a value of its own', Own, { '.env': 'SSL=1' }, { envFile });
  warns('that is undefined', 'unread-variable', Forgotten, { '.env': 'SSL=1' }, { envFile });
});

describe('the text of a variable', () => {
  const ARN = 'arn:aws:secretsmanager:eu-west-1:1:secret:db';
  const TEMPLATE = 'https://${tenant}.shop.test';
  const setUp = (field, name, text, more = {}): SetUp => [
    classOf({ [field]: { env: name } }),
    {},
    { env: { [name]: text, ...more } },
  ];

  quiet('an ARN in DB_SECRET_ARN', ...setUp('dbSecret', 'DB_SECRET_ARN', ARN));
  quiet("a template of the application's", ...setUp('url', 'URL', TEMPLATE));
  quiet('a prefix that ends in a space', ...setUp('auth', 'AUTH_PREFIX', 'Bearer '));
  quiet('the same for a token', ...setUp('tokenPrefix', 'TOKEN_PREFIX', 'Bearer '));
  quiet('a phrase that ends in a space', ...setUp('subject', 'SUBJECT', 'Your order '));
  quiet(
    'a mounted template',
    classOf({ greeting: {} }),
    { 'config/greeting': 'Hello ${NAME}' },
    { directory: 'config' },
  );
  warns('an ARN as a password', 'unresolved-value', ...setUp('password', 'DB_PASSWORD', ARN));
  warns(
    'a name that is set',
    'unresolved-value',
    ...setUp('url', 'URL', TEMPLATE, { tenant: 'a' }),
  );
  warns('a space after a host', 'stray-character', ...setUp('host', 'DB_HOST', 'pg.test '));
  warns('a space after a password', 'stray-character', ...setUp('password', 'PW', 'Hunter '));
});

describe('NAME_FILE beside a field that is no secret', () => {
  const Log = classOf({ level: { env: 'LOG_LEVEL', default: 'info' } });
  const options = { env: { LOG_LEVEL_FILE: 'debug' } };

  quiet('if it names no file', Log, {}, options);
  warns('if it names a file', 'unread-variable', Log, { debug: 'warn' }, options);
});

describe('a whole file in a directory', () => {
  const directory = 'config';

  quiet("a sidecar's", Db, { 'config/config.yaml': 'receivers: {}' }, { directory });
  quiet(
    'of a profile that is not active',
    Db,
    { 'config/app.yaml': 'a: 1', 'config/app-dev.yaml': 'db:\n  host: dev' },
    { directory, file: 'config/app.yaml' },
  );
  warns(
    'that sets a key which a field lacks',
    'unread-file',
    Db,
    { 'config/config.yaml': 'db:\n  host: pg' },
    { directory },
  );
});

describe('a class that is listed alone, and overridden in one nested use', () => {
  const setUp = (prefix): SetUp => {
    const Retry = classOf({ attempts: { type: Number, default: 3 } }, prefix);
    const Payments = classOf({ retry: { type: Retry } }, 'payments');
    const files = { 'app.properties': 'payments.retry.attempts=9' };
    return [[Retry, Payments], files, { file: 'app.properties' }];
  };

  quiet('if it has a prefix', ...setUp('retry'));
  warns('if it has no prefix', 'second-instance', ...setUp(''));
});
