import { execFileSync } from 'node:child_process';
import { parse } from 'dotenv';
import fc from 'fast-check';
import { fromDefaults, loadProps, PropsError, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { fileWith, folderWith, projectWith } from '../support/files';
import { boot } from '../support/nest';
import { problemOf } from '../support/problems';
import { PropsModule } from 'nestjs-props';
import { runs } from '../support/seed';

const NAMES = ['A', 'B', 'export', 'a.b'];
const All = classOf(
  Object.fromEntries(NAMES.map((name, n) => [name, { env: name, key: `k${n}`, optional: true }])),
);
const read = (content, options = {}) => {
  const props = loadProps({
    classes: [All],
    envFile: fileWith(content),
    env: false,
    logger: false,
    ...options,
  });
  return { values: { ...props.get(All) }, warnings: props.warnings };
};

it("gives dotenv's values", () => {
  const piece = fc.constantFrom(
    ...'\'"`#\\=: \t\n\rxn',
    '\r\n',
    '\\"',
    "\\'",
    '\\n',
    'export ',
    'export',
    'A=',
    '\nA=',
    '\nB=',
    '\nB: ',
    '\na.b = ',
    '\nA="',
    "\nB='",
    'B',
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 24, size: 'max' }), (pieces) => {
      const text = pieces.join('');
      const theirs = parse(text);
      expect(read(text).values).toEqual(
        Object.fromEntries(NAMES.map((name) => [name, theirs[name]])),
      );
    }),
    { numRuns: runs(4000) },
  );
});

it('gives a result or a PropsError for any bytes', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 60 }), (bytes) => {
      try {
        read(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(PropsError);
      }
    }),
  );
});

// Quadratic work on inputs of this size would never finish.
it.each(['A="\n', 'A\n', ' \n', 'export\n', "A='\\'  ", 'A', ' '])(
  'passes quickly over %j repeated',
  (piece) => {
    expect(read(`${piece.repeat(300_000)}\nB=1`).values.B).toBe('1');
  },
);

it.each([
  ['Notepad', Buffer.from('\ufeffA=é\r\nB=2\r\n')],
  ['PowerShell', Buffer.from('\ufeffA=é\r\nB=2\r\n', 'utf16le')],
  ['an old Mac', 'A=é\rB=2\r'],
])('reads a file as %s saves it', (_name, content) => {
  expect(read(content)).toEqual({ values: { A: 'é', B: '2' }, warnings: [] });
});

it.each([
  ['\nhunter2', 'no assignment'],
  ['\nA="hunter2', 'does not close'],
  ['\nA=“hunter2”', 'curly quotes'],
  ['A=hunter1\nA=hunter2', 'set again'],
  ['\nA=hunter#2', 'cut at a #'],
  ['B=1\nA=hunter$B', 'stays text'],
])('warns of %j', (text, message) => {
  const { warnings } = read(text);
  expect(warnings).toMatchObject([
    { code: 'ambiguous', origin: { line: 2 }, message: expect.stringContaining(message) },
  ]);
  expect(JSON.stringify(warnings)).not.toContain('hunter');
});

it.each([
  'C="x\nC=y#z\nC=$A',
  'A=x # note',
  'A="x#y"',
  "B=1\nA='$B'",
  'A=$NOPE',
  'A=1\nA=1',
  'UNRELATED=1',
])('is silent on %j, under strict too', (text) =>
  expect(read(text, { strict: true }).warnings).toEqual([]),
);

it('expands placeholders, except in single quotes', () => {
  expect(read("C=c\nA=${C}/${D:d}\nB='${C}'").values).toEqual({ A: 'c/d', B: '${C}' });
  expect(read('A=${A:own}').values.A).toBe('own');
  expect(read('A=${C}', { placeholders: false }).values.A).toBe('${C}');
  expect(problemOf(() => read('\nA=${C}'))).toMatchObject({
    code: 'placeholder',
    origin: { line: 2 },
  });
});

it('lies between the other sources and the real variables, and counts wherever a variable does', () => {
  const baseDir = folderWith({
    low: 'X_A=low\nX_B=low\nX_N=5',
    high: `X_B=high\nX_C=high\nV=v\nX_N=\${NO:}\nX_PIN_FILE=${fileWith('1234')}`,
    app: 'a=file\nd=${V}',
  });
  const type = classOf({ a: {}, b: {}, c: {}, d: {}, n: { type: Number }, pin: { secret: true } });
  const envFile = ['low', 'high', { path: 'absent', optional: true }];
  expect({
    ...fromDefaults(type, { baseDir, file: 'app', envFile, envPrefix: 'X_', env: { X_C: 'real' } }),
  }).toEqual({ a: 'low', b: 'high', c: 'real', d: 'v', n: 5, pin: '1234' });
  expect(process.env.X_A).toBeUndefined();
  expect(problemOf(() => fromDefaults(type, { baseDir, envFile: 'absent' })).code).toBe('file');
});

it('boots an application alone, and names its lines', async () => {
  const Db = classOf({ port: { type: t.port, env: 'DB_PORT' } });
  const envFile = fileWith('# database\nDB_PORT=5432');
  const app = await boot({ imports: [PropsModule.forRoot({ envFile, classes: [Db] })] });
  expect(app.get(Db).port).toBe(5432);
  expect(loadProps({ envFile, classes: [Db] }).explain()[0]!.origin).toEqual({
    source: envFile,
    line: 2,
  });
  expect(
    problemOf(() => fromDefaults(Db, { envFile: fileWith('\n\nDB_PORT=x') })).origin!.line,
  ).toBe(3);
  expect(problemOf(() => fromDefaults(Db, { envFile: fileWith('DB_PORT=') })).message).toMatch(
    /blank at .*:1/,
  );
});

it('passed as file, gets one warning that names envFile', () => {
  const Db = classOf(
    { port: { type: t.port, env: 'DB_PORT', default: 1 }, host: { env: 'DB_HOST', default: 'h' } },
    'db',
  );
  const baseDir = folderWith({ '.env': 'DB_PORT=banana\nDB_HOST=x' });
  expect(loadProps({ baseDir, file: '.env', classes: [Db], logger: false }).warnings).toMatchObject(
    [{ message: expect.stringContaining('envFile') }],
  );
});

describe('NAME_FILE in a .env file', () => {
  const Login = classOf({
    pin: { env: 'PIN', secret: true },
    copy: { default: '${PIN}', secret: true },
  });
  const login = (content, env = {}) =>
    loadProps({ classes: [Login], envFile: fileWith(content), env, logger: false });

  it.each(['a$${b}', 'a${b}$HOME', 'a # b'])("gives the file's %j as it is", (text) => {
    const props = login(`PIN_FILE=${fileWith(text)}`, { HOME: '/' });
    expect([{ ...props.get(Login) }, props.warnings]).toEqual([{ pin: text, copy: text }, []]);
  });

  it('has the placeholders of its path expanded', () => {
    const props = login('\nPIN_FILE=${DIR}/pin', { DIR: folderWith({ pin: '4${7}\n' }) });
    expect({ ...props.get(Login) }).toEqual({ pin: '4${7}', copy: '4${7}' });
    expect(props.explain()[0]).toMatchObject({
      value: '[redacted]',
      origin: { line: 2 },
      overridden: [],
    });
  });

  it.each(['/absent/pin', '${DIR:/absent}/pin'])('names its line where %s is missing', (path) => {
    const Pin = classOf({ pin: { env: 'PIN', secret: true } });
    const envFile = fileWith(`\nPIN_FILE=${path}`);
    expect(problemOf(() => fromDefaults(Pin, { envFile, env: false }))).toMatchObject({
      code: 'file',
      message: expect.stringContaining('/absent/pin'),
      origin: { source: envFile, line: 2 },
    });
  });

  it('warns of a path that is set twice', () => {
    const { warnings } = login(`PIN_FILE=/old\nPIN_FILE=${fileWith('1')}`);
    expect(warnings[0]).toMatchObject({ code: 'ambiguous', origin: { line: 2 } });
  });
});

it('warns of a Windows path whose \\n became a line end', () => {
  expect(read('A="C:\\new"').warnings).toMatchObject([
    { message: expect.stringContaining('single') },
  ]);
  expect(read('A=\'C:\\new\'\nB="C:\\data"')).toMatchObject({
    values: { A: 'C:\\new', B: 'C:\\data' },
    warnings: [],
  });
});

it.each([
  [String, undefined, ''],
  [String, true, '80'],
  [Number, undefined, 80],
])(
  'treats a variable that expands to nothing as a blank one, for a placeholder (%#)',
  (type, emptyAsUnset, value) => {
    const Config = classOf({ a: { type, default: '${PORT:80}' } });
    expect(
      fromDefaults(Config, { envFile: fileWith('PORT=${X:}'), env: false, emptyAsUnset }).a,
    ).toBe(value);
  },
);

it('reads the file at an expanded path once, for all fields that take it', () => {
  const script = `
    const { fromDefaults, Prop } = require('nestjs-props');
    class Config {}
    for (const name of ['a', 'b']) Prop({ type: String, env: 'PIN', secret: true })(Config.prototype, name);
    console.log(Object.values(fromDefaults(Config, { envFile: '.env', env: false })).join());`;
  const cwd = projectWith({ '.env': 'PIN_FILE=${DIR:/dev}/stdin', 'read.js': script });
  const output = execFileSync('sh', ['-c', 'echo 4711 | "$0" read.js', process.execPath], { cwd });
  expect(String(output)).toBe('4711,4711\n');
});
