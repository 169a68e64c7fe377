import { hostname } from 'node:os';
import { join } from 'node:path';
import {
  fromMap,
  loadProps,
  type LoadOptions,
  Prop,
  Properties,
  PropsModule,
  t,
} from 'nestjs-props';
import { classOf } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { errorOf, problemOf, problemsOf, recorder } from '../support/problems';

const envFileWith = (text) => join(folderWith({ '.env': text }), '.env');
const loadWith = (classes, options: LoadOptions) =>
  loadProps({ classes, env: false, logger: false, ...options });
const saying = (words) => ({ message: expect.stringContaining(words) });

describe('a name that spells a field with no variable', () => {
  const Throttle = classOf({ limit: { type: Number, default: 10 } }, 'throttle');
  const Required = classOf({ limit: { type: Number } }, 'throttle');

  it('is a warning in .env, which shows the option to add', () => {
    const props = loadWith([Throttle], { envFile: envFileWith('A=1\nTHROTTLE_LIMIT=99') });
    expect(props.get(Throttle).limit).toBe(10);
    expect(props.warnings).toMatchObject([
      { key: 'THROTTLE_LIMIT', origin: { line: 2 }, ...saying("add env: 'THROTTLE_LIMIT'") },
    ]);
  });

  it('is a warning for a field of an optional class that it would have switched on', () => {
    const App = classOf({ smtp: { type: classOf({ host: {} }), optional: true } });
    expect(loadWith([App], { envFile: envFileWith('SMTP_HOST=a') }).warnings).toMatchObject([
      { key: 'SMTP_HOST' },
    ]);
  });

  it.each([
    ['the field has that value', { envFile: envFileWith('THROTTLE_LIMIT=10.0') }],
    ['it is blank', { envFile: envFileWith('THROTTLE_LIMIT=') }],
    ['it is a real variable', { env: { THROTTLE_LIMIT: '99' } }],
    ['it is only a part of the key', { envFile: envFileWith('LIMIT=99') }],
    [
      'a placeholder reads it',
      {
        envFile: envFileWith('THROTTLE_LIMIT=9'),
        file: fileWith('throttle.limit=${THROTTLE_LIMIT}0'),
      },
    ],
  ])('is silent if %s', (_, options) => expect(loadWith([Throttle], options).warnings).toEqual([]));

  it('is a hint with its line, and no warning, if the field is missing', () => {
    const [envFile, logger] = [envFileWith('THROTTLE_LIMIT=99'), recorder()];
    const { message } = problemOf(() => loadWith([Required], { envFile, logger }));
    expect(message).toContain(`THROTTLE_LIMIT is set at ${envFile}:1`);
    expect(message).toContain("add env: 'THROTTLE_LIMIT'");
    expect(logger.lines).toEqual([]);
  });

  it('is a hint for a real variable of one word, unless the system sets it', () => {
    const env = { PORT: '80', USER: 'root' };
    const [port, user] = problemsOf(() => loadWith([classOf({ port: {}, user: {} })], { env }));
    expect(port!.message).toContain("add env: 'PORT'");
    expect(user!.message).not.toContain('USER');
  });
});

describe('a property with no @Prop', () => {
  class App {
    @Prop() readonly name: string = 'a';
    readonly greeting: string | undefined = undefined; // As ES2022 compiles `greeting!: string`.
    readonly retries = 3;
  }

  it.each([
    [
      { envFile: envFileWith('GREETING=hi') },
      "App.greeting has no @Prop: add @Prop({ env: 'GREETING' })",
    ],
    [{ envFile: envFileWith('APP_GREETING=hi'), envPrefix: 'APP_' }, 'App.greeting has no @Prop'],
    [{ file: fileWith('greeting=hi') }, 'App.greeting has no @Prop: add @Prop()'],
  ])('gets a warning where something spells it: %#', (options, words) =>
    expect(loadWith([App], options).warnings).toMatchObject([saying(words)]),
  );

  it.each([
    ['nothing spells it', [], { envFile: envFileWith('OTHER=1') }],
    ['it has a value', [], { file: fileWith('retries=5') }],
    ['another class reads the key', [classOf({ greeting: {} })], { file: fileWith('greeting=hi') }],
  ])('is silent if %s', (_, others, options) =>
    expect(loadWith([App, ...others], options).warnings).toEqual([]),
  );
});

describe('a class that is nested and also listed alone', () => {
  function warningsFor(prefix, text) {
    const Pool = classOf({ size: { type: Number, default: 5 }, name: { default: '' } }, prefix);
    return loadWith([classOf({ pool: { type: Pool } }), Pool], { file: fileWith(text) }).warnings;
  }

  it('gets a warning that shows the prefix to give it', () =>
    expect(warningsFor('', 'pool.size=50')).toMatchObject([
      { key: 'pool.size', ...saying("@Properties({ prefix: 'pool' })") },
    ]));

  it.each([
    ['it has that prefix', 'pool', 'pool.size=50'],
    ['both have the same value', '', 'pool.size=5'],
    ['both are set', '', 'pool.size=50\nsize=7'],
    ['it is set under a prefix of its own', 'main', 'pool.size=50\nmain.name=m'],
  ])('is silent if %s', (_, prefix, text) => expect(warningsFor(prefix, text)).toEqual([]));

  it('is silent if the class holds its own kind', () => {
    class Link {
      @Prop() readonly name: string = '';
    }
    Prop({ type: Link, optional: true })(Link.prototype as never, 'next');
    expect(loadWith([Link], { file: fileWith('next.name=b') }).warnings).toEqual([]);
  });
});

describe("a subclass that inherits a field's env", () => {
  function loadSubclass(parentPrefix, prefix, text) {
    class Child extends classOf({ host: { env: 'DB_HOST' } }, parentPrefix) {}
    Properties({ prefix })(Child);
    const props = loadWith([Child], { file: fileWith(text), env: { DB_HOST: 'primary' } });
    return { host: props.get(Child).host, warnings: props.warnings };
  }

  it('keeps the value of the variable, with a warning at its own key', () =>
    expect(loadSubclass('db', 'replica', 'replica.host=far')).toMatchObject({
      host: 'primary',
      warnings: [{ key: 'replica.host', origin: { line: 1 }, ...saying("env: 'REPLICA_HOST'") }],
    }));

  it.each([
    ['its own key is not set', 'db', 'replica', ''],
    ['its own key agrees', 'db', 'replica', 'replica.host=primary'],
    ['it keeps the prefix', 'main', 'main', 'main.host=far'],
    ['the parent only lends its fields', '', 'database', 'database.host=far'],
  ])('is silent if %s', (_, parentPrefix, prefix, text) =>
    expect(loadSubclass(parentPrefix, prefix, text).warnings).toEqual([]),
  );
});

describe('a variable that the system sets', () => {
  function loadName(name, text, env) {
    const type = classOf({ value: { env: name } });
    const props = loadWith([type], { envFile: envFileWith(text), env });
    return { value: props.get(type).value, warnings: props.warnings };
  }

  it.each([
    ['USER', 'USER=app', { USER: 'ada' }, 'ada', 'APP_USER'],
    ['HOSTNAME', 'HOSTNAME=0.0.0.0', { HOSTNAME: hostname() }, hostname(), 'APP_HOSTNAME'],
    ['DB_URL', 'USER=app\nDB_URL=pg://${USER}@h', { USER: 'ada' }, 'pg://ada@h', 'APP_USER'],
    ['BASE_URL', 'BASE_URL=https://a.test', { BASE_URL: '/', VITEST: 'true' }, '/', 'APP_BASE_URL'],
  ])('still wins over %s in a file, with a warning', (name, text, env, value, suggested) =>
    expect(loadName(name, text, env)).toMatchObject({
      value,
      warnings: [{ code: 'ambiguous', origin: { line: 1 }, ...saying(suggested) }],
    }),
  );

  it.each([
    ['PORT', 'PORT=1', { PORT: '2' }],
    ['TZ', 'TZ=UTC', { TZ: 'CET' }],
    ['BASE_URL', 'BASE_URL=https://a.test', { BASE_URL: 'https://b.test' }],
    ['HOSTNAME', 'OTHER=1', { HOSTNAME: 'pod' }],
    ['USER', 'USER=ada', { USER: 'ada' }],
    ['PATH', 'PATH=${PATH}:/extra', { PATH: '/bin' }],
    ['DIR', 'DIR=${HOME}/data', { HOME: '/home/ada' }],
  ])('is silent for %s with %j and %j', (name, text, env) =>
    expect(loadName(name, text, env).warnings).toEqual([]),
  );
});

describe("a variable's name in a source that takes keys", () => {
  const values = { JWT_SECRET: 'swordfish' };
  const ways = [
    ['vault', (type, logger) => loadWith([type], { sources: [{ name: 'vault', values }], logger })],
    ['overrides', (type, logger) => loadWith([type], { overrides: values, logger })],
    ['map', (type, logger) => fromMap(type, values, { env: false, logger })],
  ] as const;
  const cure = (source) =>
    `${source} takes keys, not variables: write "auth.key", or pass variables in the env option`;

  it.each(ways)('is explained under the missing field: %s', (source, loadFrom) => {
    const { message } = errorOf(() =>
      loadFrom(classOf({ key: { env: 'JWT_SECRET' } }, 'auth'), false),
    );
    expect(message).toContain(cure(source));
    expect(message).not.toMatch(/did you mean|swordfish/);
  });

  it.each(ways)('is a warning if the field has a default: %s', (source, loadFrom) => {
    const logger = recorder();
    loadFrom(classOf({ key: { env: 'JWT_SECRET', default: 'd' } }, 'auth'), logger);
    expect(logger.lines).toEqual([expect.stringContaining(cure(source))]);
  });

  it('is silent if a higher source sets the field', () => {
    const type = classOf({ key: { env: 'JWT_SECRET' } }, 'auth');
    const options = { sources: [{ name: 'vault', values }], env: values };
    expect(loadWith([type], options).warnings).toEqual([]);
  });
});

describe("a class's prefix", () => {
  const file = fileWith('server.port=9');

  it("gets a warning if the field's key repeats it", () => {
    const type = classOf({ port: { key: 'server.port', default: '1' } }, 'server');
    expect(loadWith([type], { file }).warnings).toMatchObject([saying('"server.server.port"')]);
    expect(loadWith([type], { file: fileWith('server.server.port=9') }).warnings).toEqual([]);
  });

  it('is suggested for a missing field, and not for a field with a default', () => {
    const { message } = problemOf(() => loadWith([classOf({ port: {} })], { file }));
    expect(message).toContain("@Properties({ prefix: 'server' })");
    expect(loadWith([classOf({ port: { default: '1' } })], { file }).warnings).toEqual([]);
  });
});

it.each([
  ['3000', 1],
  ['postgres://app:hunter2@db', 1],
  ['2FA_ISSUER', 0],
  ['app.port', 0],
])('env: %j gets %i warnings, as it may be a value and no name', (env, count) => {
  const { warnings } = loadWith([classOf({ a: { env, default: '' } })], {});
  expect(warnings).toHaveLength(count);
  expect(JSON.stringify(warnings)).not.toContain(env);
});

describe('a hint on a declaration', () => {
  it('asks for the parentheses of @Prop, where the compiler checks no types', () =>
    expect(() => Reflect.apply(Prop, undefined, [class {}.prototype, 'a'])).toThrow('@Prop()'));

  it('asks for Joi 18, where a schema has only its own validate', () => {
    const type = classOf({ a: { type: { validate: () => ({}) } as never } });
    expect(problemOf(() => loadWith([type], {})).message).toContain('Joi 18');
  });

  it("says to write key and default for Spring's placeholder", () => {
    const type = classOf({ port: { key: '${server.port:8080}' } });
    expect(problemOf(() => loadWith([type], {})).message).toMatch(/key: .*default: /);
  });

  it('says to make a class of an interface', () => {
    interface Smtp {
      host: string;
    }
    class Mail {
      @Prop() readonly smtp!: Smtp;
    }
    expect(problemOf(() => loadWith([Mail], {})).message).toContain('make it a class');
  });

  it('says once in a report that a ? does not make a field optional', () => {
    class App {
      @Prop() readonly sentry?: string;
      @Prop({ type: t.port }) readonly port!: number;
    }
    expect(errorOf(() => loadWith([App], {})).message.match(/add optional: true/g)).toHaveLength(1);
  });

  it.each([
    ['envFilePath', 'write envFile'],
    ['envfile', 'write envFile'],
    ['files', 'write file'],
    ['expandVariables', 'leave it out'],
  ])('says what to write for the option %s', (name, cure) =>
    expect(problemOf(() => loadProps({ [name]: true })).message).toContain(`option: ${cure}`),
  );

  it('says where the options of forRootAsync go', () =>
    expect(() =>
      PropsModule.forRootAsync({ classes: [], useFactory: () => ({}), file: 'a' } as never),
    ).toThrow('return it from useFactory'));
});
