import { join } from 'node:path';
import { loadProps, Secret, t } from 'nestjs-props';
import { classOf } from '../support/classes';
import { folderWith, projectWith } from '../support/files';
import { node } from '../support/processes';

const WAYS = {
  variable: (text) => ({ env: { VALUE: text } }),
  '.env': (text) => ({ envFile: join(folderWith({ '.env': `VALUE=${text}\n` }), '.env') }),
  mounted: (text) => ({ directory: folderWith({ VALUE: `${text}\n` }) }),
};

/** The field's value, and what the warnings say, where a text arrives in one of these ways. */
function outcomeOf(way, type, text) {
  const Config = classOf({ value: { type, env: 'VALUE' } });
  try {
    const props = loadProps({ classes: [Config], env: false, logger: false, ...WAYS[way](text) });
    return props.warnings.map(({ message }) => message).join('\n') || 'quiet';
  } catch (error) {
    return `refused: ${error.problems[0].code}`;
  }
}

const UNRESOLVED = 'was not resolved';
const SEVERAL = 'several URLs';

// The last column says where a format explains another result, and gives that result.
describe.each(
  [
    [String, 'ENC(abc)', 'still encrypted'],
    [Secret, '{"username":"a","value":"b"}', 'quiet'],
    [String, 'pg\u200b', 'at one end'],
    [String, '\u201cpg\u201d', 'curly quotes'],
    [String, 'undefined', 'a script prints'],
    [String, '<no value>', 'a Go template'],
    [String, '$(PG_HOST)', UNRESOLVED],
    [String, '{{ .Values.host }}', UNRESOLVED],
    [String, 'op://vault/item', UNRESOLVED],
    [Secret, '$(dbPassword)', UNRESOLVED],
    [Secret, '%DB_PASSWORD%', UNRESOLVED],
    [Secret, 'arn:aws:secretsmanager:eu-west-1:1:secret:db', UNRESOLVED],
    [t.url, 'https://$(host)/v1', UNRESOLVED],
    [String, '-----BEGIN A-----\\nAAAA\\n-----END A-----', 't.pem'],
    [String, 'postgres://shop:1234/fish@pg/shop', 'percent-encode'],
    [t.int, '0640', 'starts with 0'],
    [[String], '[a, b]', 'has brackets'],
    [[String], "['a']", 'has quotes'],
    [[String], '"a","b"', 'has quotes'],
    [[String], 'https://a.test;https://b.test', SEVERAL],
    [[t.url], 'https://a.test/ https://b.test', SEVERAL],
    [t.url, 'https://a.test;https://b.test', SEVERAL],
    [t.list(String, { separator: ';' }), 'https://a.test,https://b.test', SEVERAL],

    // A .env file expands placeholders, and takes off quotes, comments and spaces.
    [String, '${PG_HOST}', UNRESOLVED, { '.env': 'refused: placeholder' }],
    [t.url, 'https://${{api.DOMAIN}}/v1', UNRESOLVED, { '.env': 'refused: placeholder' }],
    [String, '"pg"', 'has quotes', { '.env': 'quiet' }],
    [String, 'pg # main', 'inline comment', { '.env': 'quiet', mounted: 'quiet' }], // A mounted file has no comments.
    [String, 'db ', 'a space at one end', { '.env': 'quiet' }],
    [Secret, ' hunter2!', 'a space at one end', { '.env': 'quiet' }],
    [Secret, 'hunter2\n', 'a line end', { '.env': 'quiet' }],
    [Secret, 'hunter2 \r', 'kept', { '.env': 'quiet' }],
    [[String], 'https://a.test\nhttps://b.test', SEVERAL, { '.env': 'no assignment' }],
    // Only the tools that read .env files have these escapes.
    [String, 'pa\\$word', 'quiet', { '.env': 'has an escape' }],

    // The innocent neighbours.
    [String, 'app: ', 'quiet'],
    [String, '%error%', 'quiet'],
    [String, '$(date)', 'quiet'],
    [String, 'arn:aws:secretsmanager:eu-west-1:1:secret:db', 'quiet'],
    [String, 'https://a.test https://b.test', 'quiet'],
    [Secret, 'x7$(kq)%', 'quiet'],
    [t.url, 'https://a.test/?next=https://b.test', 'quiet'],
    [t.url, 'https://{tenant}.a.test', 'quiet'],
    [[String], 'https://a.test, https://b.test', 'quiet'],
    [[String], 'img-src https://a.test https://b.test', 'quiet'],
    [[String], "https://a.test,'self'", 'quiet'],
    [[String], '["a","b"]', 'quiet'],
  ].map((row) => [row[1], row]),
)('the text %j', (_, [type, text, usual, explained = {}]: never) => {
  it.each(Object.keys(WAYS))('as a %s', (way) =>
    expect(outcomeOf(way, type, text)).toContain(explained[way] ?? usual),
  );
});

it('leaves a mounted script of several lines its own syntax', () =>
  expect(outcomeOf('mounted', String, 'cd ${HOME} # go home\necho $(DATE)')).toBe('quiet'));

it('leaves an address to a field that is named for one', () => {
  const Config = classOf({ secretArn: { env: 'A' } });
  const env = { A: 'arn:aws:secretsmanager:eu-west-1:1:secret:db' };
  expect(loadProps({ classes: [Config], env, logger: false }).warnings).toEqual([]);
});

describe('NAME_FILE for a field that is no secret', () => {
  const warningsFor = (name, env) =>
    loadProps({ classes: [classOf({ a: { env: name, default: 'd' } })], env, logger: false })
      .warnings;

  it('is a warning', () =>
    expect(warningsFor('DB_USER', { DB_USER_FILE: __filename })).toMatchObject([
      { key: 'DB_USER_FILE', message: expect.stringContaining('secret: true') },
    ]));

  it.each([
    ['LOG', { LOG_FILE: 'a.log' }],
    ['ACCESS_LOG', { ACCESS_LOG_FILE: 'a.log' }],
    ['DB_USER', { DB_USER: 'app', DB_USER_FILE: '/run/secrets/user' }],
  ])('is silent for %s with %j', (name, env) => expect(warningsFor(name, env)).toEqual([]));
});

it.each([
  ['A="a\\"b"', /cut at its inner quote/],
  ["A='a\"b'", /^$/],
])('under node --env-file, %s warns as %s', (line, warning) => {
  const script = `const { fromDefaults, Prop } = require('nestjs-props');
    class C {}
    Prop({ type: String, env: 'A' })(C.prototype, 'a');
    fromDefaults(C, { envFile: '.env' });`;
  const { status, stderr } = node(['--env-file=.env', '-e', script], projectWith({ '.env': line }));
  expect([status, stderr]).toEqual([0, expect.stringMatching(warning)]);
});
