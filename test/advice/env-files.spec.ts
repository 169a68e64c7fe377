import { loadProps, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { folderWith } from '../support/files';
import { problemOf } from '../support/problems';

function loadFrom(files, options = {}, field = {}) {
  const type = classOf({ a: { env: 'A', optional: true, ...field } });
  const given = { baseDir: folderWith(files), envFile: '.env', env: {}, ...options };
  const props = loadProps({ ...given, classes: [type], logger: false });
  return { a: props.get(type).a, warnings: props.warnings };
}
const saying = (rule, words) => [{ rule, message: expect.stringContaining(words) }];

describe('a list of files in the order of @nestjs/config', () => {
  it.each(['.env.local', '.env.production'])('keeps its value, with a warning for %s', (name) =>
    expect(
      loadFrom({ '.env': 'A=base', [name]: 'A=own' }, { envFile: [name, '.env'] }),
    ).toMatchObject({
      a: 'base',
      warnings: saying('file-order', 'reverse the list'),
    }),
  );

  it.each([
    ['no field differs', '.env.local', 'A=base\nB=2'],
    ['the first file holds defaults', '.env.defaults', 'A=own'],
  ])('is quiet if %s', (_, name, text) =>
    expect(
      loadFrom({ '.env': 'A=base\nB=1', [name]: text }, { envFile: [name, '.env'] }).warnings,
    ).toEqual([]),
  );

  it('is named in the hint for envFilePath', () =>
    expect(problemOf(() => loadProps({ envFilePath: [] } as never)).message).toContain(
      'reverse the list',
    ));
});

describe('under populateEnv, a line that no field reads', () => {
  const warningsFor = (line, options = {}) => {
    const { warnings } = loadFrom({ '.env': line }, { populateEnv: true, ...options });
    delete process.env.SDK_KEY;
    return warnings;
  };

  it('gets a warning if it cannot be expanded', () =>
    expect(warningsFor('SDK_KEY=ab${cd}ef')).toMatchObject(
      saying('placeholder-syntax', 'single quotes'),
    ));

  it.each([
    ["SDK_KEY='ab${cd}ef'", {}],
    ['SDK_KEY=${CD}', { env: { CD: '1' } }],
    ['SDK_KEY=${CD}', { env: { SDK_KEY: 'real' } }],
    ['SDK_KEY=${CD}', { populateEnv: false }],
  ])('is quiet for %s with %j', (line, options) => expect(warningsFor(line, options)).toEqual([]));
});

describe('a copy that dotenv-expand has made', () => {
  it('wins with a warning if it is cut at a $', () =>
    expect(loadFrom({ '.env': 'A=pa$word' }, { env: { A: 'pa' } })).toMatchObject({
      a: 'pa',
      warnings: saying('copied-variable', 'cut at its $'),
    }));

  it.each([
    ['A=pa$word', { A: 'other' }],
    ['A=/data/$TENANT', { A: '/data/' }],
    ['B=pa$word', { B: 'pa' }],
  ])('is quiet for %s with %j', (line, env) =>
    expect(loadFrom({ '.env': line }, { env }).warnings).toEqual([]),
  );
});

it.each([
  [t.url, 'postgres://shop:50%off@pg/shop', 1],
  [URL, 'postgres://shop:50%de@pg/shop', 1],
  [t.url, 'postgres://shop:50%25off@pg/shop', 0],
  [t.url, 'https://a.test/50%off?by=a@b.test', 0],
  [String, 'postgres://%s:%s@pg/shop', 0],
])('a %% in a URL: %#', (type, text, count) =>
  expect(loadFrom({ '.env': `A=${text}` }, {}, { type }).warnings).toMatchObject(
    count ? saying('value-syntax', 'percent-encode') : [],
  ),
);

it.each(['A="{"private_key":"a\\nb"}"', 'A={\n  "private_key": "a"\n}'])(
  'JSON that a .env file has broken is offered single quotes: %j',
  (line) =>
    expect(
      problemOf(() => loadFrom({ '.env': line }, {}, { type: t.json, secret: true })).message,
    ).toMatch(/^\[redacted] is not JSON.*\n.*single quotes/),
);

it.each([
  ['A="shop";', 'a ; after its closing quote'],
  ["A='shop',", 'a , after its closing quote'],
  ['A="shop;', 'does not close'],
])('%s is told of %s', (line, words) =>
  expect(loadFrom({ '.env': line }).warnings).toMatchObject(saying('quotes', words)),
);
