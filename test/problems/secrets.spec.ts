import { inspect } from 'node:util';
import { Transform } from 'class-transformer';
import { Equals, MaxLength } from 'class-validator';
import fc from 'fast-check';
import { fromMap, loadProps, Prop, PropsError, t } from 'nestjs-props';
import * as v from 'valibot';
import { classOf, load } from '../support/classes';
import { fileWith, folderWith } from '../support/files';
import { errorOf, problemOf, recorder } from '../support/problems';
import { runs } from '../support/seed';

describe('an instance', () => {
  class Login {
    @Prop() readonly user!: string;
    @Prop({ secret: true }) readonly pin!: string;
    @Prop({ secret: true, optional: true }) readonly spare?: string;
  }
  const values = { user: 'u', pin: 'hunter2' };

  it('reads and spreads its secret, but does not print it', () => {
    const login = fromMap(Login, values);
    expect({ ...login }).toEqual(values);
    expect(inspect(login)).toBe("Login { user: 'u', pin: '[redacted]', spare: undefined }");
    expect(JSON.stringify({ login })).toBe('{"login":{"user":"u","pin":"[redacted]"}}');
  });

  it('hides the secrets of a nested class, and all of a secret one', () => {
    const { config } = load(
      { a: { type: [Login] }, b: { type: classOf({ c: {} }), secret: true } },
      'a[0].user=u\na[0].pin=hunter2\nb.c=hunter2',
    );
    expect(
      inspect([config, config.b], { depth: 9 }) + JSON.stringify([config, config.b]),
    ).not.toContain('hunter2');
  });

  it("gives the class's own toJSON no secret", () => {
    class Custom extends Login {
      toJSON() {
        return `${this.user}:${this.pin}`;
      }
    }
    expect(JSON.stringify(fromMap(Custom, values))).toBe('"u:[redacted]"');
  });
});

describe('explain', () => {
  const shown = (key, text, options = {}) =>
    load({ a: { key, ...options } }, '', { overrides: { [key]: text } }).props.explain()[0]!.value;

  it.each([
    'db.password',
    'clientSecret',
    'auth.TOKEN',
    'credentials.file',
    'private-key',
    'api_key',
    'api.key',
    'db.pass',
  ])('masks %s by its name, unless secret: false', (key) => {
    expect([shown(key, 'x'), shown(key, 'x', { secret: false })]).toEqual(['[redacted]', 'x']);
  });

  it.each(['cache.key', 'bypass', 'passive'])('shows %s', (key) =>
    expect(shown(key, 'x')).toBe('x'),
  );

  it.each([
    ['postgres://u:p@ss/#@h/db', 'postgres://u:[redacted]@h/db'],
    ['redis://:p@a,redis://:q@b', 'redis://:[redacted]@a,redis://:[redacted]@b'],
    ['jdbc:mysql://h/db?password=p&ssl=1', 'jdbc:mysql://h/db?password=[redacted]&ssl=1'],
    ['{"apiKey": "a\\"b", "n": 1}', '{"apiKey": [redacted], "n": 1}'],
    ['https://h:8080/a', 'https://h:8080/a'],
    ['mailto:ops@example.com', 'mailto:ops@example.com'],
  ])('shows %s as %s', (text, expected) => expect(shown('a', text)).toBe(expected));

  it('lets secret: false on a nested class excuse only the outer name', () => {
    const type = classOf({ host: {}, password: {} });
    const { props } = load(
      { tokenService: { type, secret: false } },
      'tokenService.host=h\ntokenService.password=p',
    );
    expect(props.explain().map(({ value }) => value)).toEqual(['h', '[redacted]']);
  });

  it('masks what is built from a secret that only a later class declares', () => {
    const { props } = load({ link: {} }, 'link=x/${pin}\npin=1234');
    props.get(classOf({ pin: { secret: true } }));
    expect(props.explain().map(({ value }) => value)).toEqual(['[redacted]', '[redacted]']);
  });

  it('masks it from then on, though it has been shown before', () => {
    const { props } = load({ link: {} }, 'link=x/${pin}\npin=1234');
    expect(props.explain()[0]!.value).toBe('x/1234');
    props.get(classOf({ pin: { secret: true } }));
    expect(props.explain()[0]!.value).toBe('[redacted]');
  });

  it("masks another use of a secret's variable", () => {
    const { props } = load(
      { a: {}, b: {}, pin: { secret: true }, code: { secret: true, env: 'C' } },
      'a=x${P}\nb=x${C}\npin=${P}',
      { env: { P: '1', C: '2' } },
    );
    expect(props.explain().map(({ value }) => value)).toEqual(Array(4).fill('[redacted]'));
  });
});

it('names the variable that a secret is waiting for', () => {
  expect(problemOf(() => load({ password: {} }, 'password=${DB_PASSWORD}')).message).toContain(
    '${DB_PASSWORD}',
  );
});

it('takes a secret out of a reason that is about another field', () => {
  class Config {
    @Prop({ secret: true }) readonly pin!: string;
    @Prop()
    @Transform(({ obj }) => {
      throw new Error(`clashes with ${obj.pin}`);
    })
    readonly other!: string;
  }
  expect(problemOf(() => fromMap(Config, { pin: 'hunter2', other: 'x' })).message).toContain(
    'clashes with [redacted]',
  );
});

it('does not name a stray key that is a piece of a secret', () => {
  const { message } = errorOf(() =>
    load({ a: { optional: true } }, 'password hunter2=x\nTUlJRXZRSUJBREFOQmdrcQ==', {
      strict: true,
    }),
  );
  expect(message).not.toMatch(/hunter2|TUlJ/);
  expect(
    problemOf(() => load({ a: {} }, 'a=1\nconnectionTimeoutMillis=', { strict: true })).key,
  ).toBe('connectionTimeoutMillis');
});

it('lets no marker out, whatever the source, the type and the failure', () => {
  const fail = (say) => (text) => {
    throw new Error(say(text), { cause: text });
  };
  const types = [
    String,
    Number,
    Boolean,
    URL,
    Date,
    t.json,
    t.duration,
    [Number],
    [URL],
    [String],
    t.oneOf(['a']),
    t.custom(fail(String)),
    t.custom(fail((text) => text.toUpperCase().slice(1, -1))),
    v.pipe(v.string(), v.email()),
  ];
  const decorators = [
    () => undefined,
    MaxLength(1, { message: 'not $value' }),
    Equals(0, { message: ({ value }) => `not ${inspect(value)}` }),
    Transform(({ value }) => fail(String)(value)),
    Transform(({ value }) => `${value}!`),
  ];
  const texts = [
    (m) => m,
    (m) => `"${m}"`,
    (m) => `1,${m},2`,
    (m) => `{"a":${m}}`,
    (m) => `${m} # c`,
    (m) => `a\${${m}}`,
    (m) => `\${N}${m}`,
    (m) => `${m}\\n\\d`,
    (m) => `a\${${m}:-1}`,
    (m) => `\${N:?${m}}`,
    (m) => `a\${${m}:=x}`,
    (m) => `\${sm://${m}}`,
    (m) => `\\\${N:${m}}`,
    (m) => `${m}\n`,
    (m) => `${m}#${m}`,
    (m) => `"${m}`,
    (m) => `$(N)${m}<nil>@a.${m}@$A`,
    (m) => `[${m}, b]`,
    (m) => `db://u:1#${m}@h`,
    (m) => `-----BEGIN KEY-----\\n${m}`,
  ];
  const file = (text) => ({ file: fileWith(text) });
  /** Each way of being secret: the field's options, and the load's. */
  const routes = [
    (s) => [{ secret: true }, file(`a=${s}`)],
    (s) => [{ secret: true }, file(`a=${s}1\na=${s}2\nA=${s}3`)],
    (s) => [{ secret: true }, file(`a ${s}\n${s.replace(/[:=]/g, '')}`)],
    (s) => [{ secret: true, aliases: ['old'] }, file(`old=${s}`)],
    (s) => [{ secret: true }, file(`a[0]=${s}\na[2]=${s}`)],
    (s) => [{ secret: true, default: s }, {}],
    (s) => [{ secret: true, env: 'A' }, { env: { A: s } }],
    (s) => [{ secret: true, env: 'A' }, { env: { A_FILE: fileWith(s) } }],
    (s) => [{ secret: true, env: 'A' }, { envFile: fileWith(`A=${s}1\n${s}\nA=${s}`) }],
    (s) => [{ secret: true, env: 'ABC' }, { envFile: fileWith(`ABD=${s}`) }],
    (s) => [
      { secret: true, key: 'pin' },
      { envPrefix: 'A_', env: { A_PNI: s, A__PIN: s } },
    ],
    (s) => [{ key: 'db.user' }, { directory: folderWith({ db_user: s, 'db.usre': s }) }],
    (s) => [{ secret: true }, { overrides: { a: s } }],
    (s) => [{ key: 'db.password' }, file(`db.password=${s}`)],
    (s) => [{ env: 'API_TOKEN' }, { env: { API_TOKEN: s } }],
    (s) => [{}, { directory: folderWith({ a: s }) }],
    (s) => [{}, { sources: [{ name: 'vault', values: { a: s } }] }],
    (s) => [{}, file(`a=x\${b}\nb=\${api-key}\napi-key=${s}`)],
    (s) => [{}, { ...file('a=${${b}}'), sources: [{ name: 'vault', values: { b: s } }] }],
    (s) => [{ default: 'x${MY_SECRET}' }, { env: { MY_SECRET: s } }],
    (s) => [{}, file(`a=x://user:${s}@bad host/`)],
  ];
  const pick = (items: unknown[]) => fc.nat(items.length - 1);

  fc.assert(
    fc.property(
      fc.stringMatching(/^zq[a-z]{10}$/),
      pick(types),
      pick(decorators),
      pick(texts),
      pick(routes),
      (marker, type, decorator, text, route) => {
        const [field, options] = routes[route]!(texts[text]!(marker));
        const Config = classOf({ a: { type: types[type] as never, ...field } });
        decorators[decorator]!(Config.prototype, 'a');
        const logger = recorder();
        let outcome: unknown[];
        try {
          const props = loadProps({ classes: [Config], env: false, logger, ...options });
          outcome = [props, props.warnings, props.explain(), JSON.stringify(props)];
        } catch (error) {
          expect(error).toBeInstanceOf(PropsError);
          outcome = [error];
        }
        const everything = inspect([outcome, logger.lines], {
          depth: 20,
          showHidden: true,
          getters: true,
          maxStringLength: null,
        });
        expect(everything.toLowerCase()).not.toContain(marker.slice(2, 9));
      },
    ),
    { numRuns: runs(5000) },
  );
});

it('masks what a constructor throws while a type is being learnt from an initializer', () => {
  class Config {
    @Prop() readonly size = 1;
    constructor() {
      throw new Error('cannot reach db://u:hunter2@h');
    }
  }
  const { message } = errorOf(() => fromMap(Config, {}));
  expect(message).toContain('threw: cannot reach db://u:[redacted]@h');
  expect(message).not.toContain('hunter2');
});

describe('a secret field inside a larger text', () => {
  const PIN = 'hunter2Zq9';
  const Card = classOf({ pin: { secret: true, optional: true }, holder: { default: 'me' } });
  const yaml = (text) => ({ file: { path: fileWith(text), format: 'yaml' as const } });

  it.each([
    ['an object for a list', { l: { type: [Card] } }, `l={"pin":"${PIN}"}`, {}],
    ['a word for a list', { l: { type: [Card] } }, `l=${PIN}`, {}],
    [
      'a value that YAML takes for a mapping',
      { c: { type: Card } },
      '',
      { ...yaml(`c:\n  pin: {${PIN}}`), strict: true },
    ],
  ])('is not in the report of %s', (_name, fields, text, options) => {
    const { message } = errorOf(() => load(fields, text, options));
    expect(message).toContain('[redacted]');
    expect(message).not.toContain(PIN);
  });

  it.each([
    [
      'a placeholder of the JSON',
      'copy=${CARD}',
      { env: { CARD: `{"pin":"${PIN}","holder":"you"}` } },
    ],
    ['an alias', '', yaml(`c:\n  pin: &pin ${PIN}\n  holder: you\ncopy: *pin`)],
  ])('is masked in %s, and its neighbour is not', (_name, text, options) => {
    const { props } = load({ c: { type: Card, env: 'CARD' }, copy: {} }, text, options);
    expect(props.explain().map(({ value }) => value)).toEqual(['[redacted]', 'you', '[redacted]']);
  });
});
