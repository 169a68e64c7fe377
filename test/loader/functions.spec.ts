import { writeFileSync } from 'node:fs';
import {
  fromConfig,
  fromDefaults,
  fromFile,
  fromMap,
  LoadedProps,
  loadProps,
  parseProperties,
  t,
  toMap,
} from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';
import { problemOf } from '../support/problems';

const Server = classOf(
  { host: { default: 'localhost', env: 'HOST' }, port: { type: t.port, default: 80 } },
  'server',
);

it('loadProps builds a class once, and an unlisted one later from the first read', () => {
  const file = fileWith('server.port=1\nlate=before');
  const props = loadProps({ file, classes: [Server], env: false });
  writeFileSync(file, 'late=after');
  const Late = classOf({ late: {} });
  expect(props.get(Server)).toBe(props.get(Server));
  expect(props.get(Late).late).toBe('before');
  expect(props.get(Late)).toBe(props.get(Late));
});

it('a class that fails on first use fails each time, and spoils no other', () => {
  const props = loadProps({ file: fileWith('a=${NOPE}'), env: false });
  const Bad = classOf({ a: {} });
  expect([problemOf(() => props.get(Bad)).code, problemOf(() => props.get(Bad)).code]).toEqual([
    'placeholder',
    'placeholder',
  ]);
  expect(props.get(Server).port).toBe(80);
  expect(props.explain()).toHaveLength(2);
});

it('the from functions all apply variables and defaults', () => {
  const options = { env: { HOST: 'env' } };
  const results = [
    fromFile(Server, fileWith('server.host=file'), options),
    fromMap(Server, new Map([['server.host', 'map']]), options),
    fromDefaults(Server, options),
    fromConfig(Server, fromDefaults(Server, { env: false }), options),
  ];
  expect(results).toEqual(Array(4).fill({ host: 'env', port: 80 }));
});

describe('fromConfig', () => {
  it("matches the source's keys, then its field names, and converts through text", () => {
    const source = load(
      { a: { key: 'b', type: Number }, b: { key: 'x' }, big: { key: 'y', type: t.u64 } },
      'b=007\nx=name\ny=18446744073709551615',
    ).config;
    expect(fromConfig(classOf({ b: {}, big: { type: BigInt } }), source)).toEqual({
      b: '007',
      big: 18446744073709551615n,
    });
  });

  it('sets the prefixes aside when nothing else matches', () => {
    expect(fromConfig(classOf({ port: {} }, 'client'), fromDefaults(Server)).port).toBe('80');
  });

  it("keeps a list's items whatever the separators", () => {
    const source = load({ a: { type: t.list(String, { separator: ';' }) } }, 'a=x,y;z').config;
    const target = fromConfig(classOf({ a: { type: [String] } }), source);
    expect(target.a).toEqual(['x,y', 'z']);
    expect(toMap(target).get('a')).toBe('x\\,y,z');
  });

  it('gives an indexed list to a field that is no list', () => {
    const source = load({ a: { type: [String] } }, 'a[0]=x\na[1]=y').config;
    expect(fromConfig(classOf({ a: { default: 'own' } }), source).a).toBe('x,y');
  });

  it("leaves the target its default where the source's optional is unset", () => {
    expect(
      fromConfig(
        classOf({ a: { default: 'own' } }),
        fromDefaults(classOf({ a: { optional: true } })),
      ).a,
    ).toBe('own');
  });

  it("keeps the source's secrets masked", () => {
    const source = fromMap(classOf({ pin: { secret: true } }), { pin: 'hunter2' });
    expect(problemOf(() => fromConfig(classOf({ pin: { type: Number } }), source)).message).toMatch(
      /^\[redacted\]/,
    );
  });
});

describe('toMap', () => {
  it("gives the text that was read, else the type's own spelling, secrets included", () => {
    const fields = {
      read: { type: t.duration },
      wait: { type: t.duration, default: 90_000 },
      pattern: {
        type: t.custom(
          (text) => new RegExp(text),
          (value) => value.source,
        ),
        default: /a+/,
      },
      commas: { type: [String], default: ['a,b', 'c'] },
      spaces: { type: [String], default: [' a', ''] },
      password: { secret: true },
      unset: { optional: true },
    } as const;
    expect(
      Object.fromEntries(
        toMap(load(fields, 'read=1.5 s\npassword=${P}', { env: { P: 'p' } }).config),
      ),
    ).toEqual({
      read: '1.5 s',
      wait: '90s',
      pattern: 'a+',
      commas: 'a\\,b,c',
      'spaces[0]': ' a',
      'spaces[1]': '',
      password: 'p',
    });
  });

  it('writes a fromString class with its toString', () => {
    class Version {
      constructor(readonly major: number) {}
      static fromString = (text: string) => new Version(Number(text.slice(1)));
      toString = () => `v${this.major}`;
    }
    expect(
      toMap(fromDefaults(classOf({ a: { type: Version, default: new Version(2) } }))).get('a'),
    ).toBe('v2');
  });

  it("writes a nested instance under its class's own prefix", () => {
    const { config } = load({ inner: { type: classOf({ a: {} }, 'own') } }, 'inner.a=1');
    expect([...toMap(config.inner)]).toEqual([['own.a', '1']]);
  });
});

it('explain gives each field its value, its origin and the origins that lost', () => {
  const fields = {
    a: { env: 'A', default: 'd' },
    b: { type: t.bytes, default: 2048 },
    c: { optional: true },
    d: { type: classOf({ e: { type: [Number] } }) },
  } as const;
  const { props, file } = load(fields, 'a=f\nd.e[0]=1', { env: { A: 'v' } });
  expect(props.explain()).toStrictEqual([
    {
      key: 'a',
      field: 'Config.a',
      value: 'v',
      origin: { source: 'env A' },
      overridden: [{ source: file, line: 1 }, { source: 'default' }],
    },
    { key: 'b', field: 'Config.b', value: '2KiB', origin: { source: 'default' }, overridden: [] },
    { key: 'c', field: 'Config.c', value: undefined, origin: undefined, overridden: [] },
    {
      key: 'd.e[0]',
      field: 'Config.e',
      value: '1',
      origin: { source: file, line: 2 },
      overridden: [],
    },
  ]);
});

it.each([
  ['an unknown option', () => loadProps({ files: 'a' } as never), '"files" is not an option'],
  ['a path for options', () => loadProps('a' as never), 'must be an object'],
  ['an undefined class', () => loadProps({ classes: [undefined as never] }), 'import cycle'],
  ['an empty path', () => loadProps({ file: '' }), 'the file option'],
  ['a web URL', () => loadProps({ file: new URL('https://example.com/a') }), 'the file option'],
  [
    'a mistyped location',
    () => loadProps({ file: { path: 'a', optinal: true } as never }),
    'the file option',
  ],
  ['an unknown syntax', () => parseProperties('', { syntax: 'ini' as never }), "'auto'"],
  ['an unknown encoding', () => parseProperties('', { encoding: 'klingon' }), 'TextDecoder'],
  [
    'a promise of values',
    () => loadProps({ sources: [{ name: 'v', values: Promise.resolve({}) as never }] }),
    'the sources option',
  ],
  ['no text', () => parseProperties(undefined as never), 'a string or bytes'],
  ['no file', () => fromFile(Server, undefined as never), 'then a file'],
  ['no map', () => fromMap(Server, undefined as never), 'a Map of text'],
  ['no instance', () => toMap({}), 'an instance'],
  ['a token that is no class', () => loadProps().get('Server' as never), 'a class'],
  ['new LoadedProps', () => new LoadedProps(undefined as never), 'loadProps'],
])('%s is a definition error', (_name, call, message) => {
  expect(problemOf(call)).toMatchObject({
    code: 'definition',
    message: expect.stringContaining(message),
  });
});
