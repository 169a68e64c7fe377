import { loadProps, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { fileWith } from '../support/files';
import { problemOf, problemsOf } from '../support/problems';

const warningsOf = (key, stray, options = {}) =>
  load({ a: { key, optional: true, ...options } }, `${stray}=1`).props.warnings;

it.each([
  ['database.url', 'databse.url'],
  ['server.port', 'server.prot'],
  ['server.port', 'server.ports'],
  ['db.host', 'bd.host'],
  ['db.host', 'DB_HOST'],
  ['db.host', 'db.host[0]'],
  ['db.pool-size', 'db.pool.size'],
  ['connection-timeout', 'conection-timout'],
])('%s, unset, makes %s an unknown key', (key, stray) => {
  expect(warningsOf(key, stray)).toMatchObject([
    {
      code: 'unknown-key',
      key: stray,
      origin: { line: 1 },
      message: expect.stringContaining(`"${key}"`),
    },
  ]);
});

it.each([
  ['server.port', 'server.host'],
  ['pool.max-connections', 'pool.min-connections'],
  ['key.serializer', 'key.deserializer'],
  ['db1.host', 'db2.host'],
  ['db.host', 'mq.host'],
  ['a.x', 'a.y'],
  ['log.level', 'log.level.root'],
])("%s does not take another program's %s for a typo", (key, stray) => {
  expect(warningsOf(key, stray)).toEqual([]);
});

it.each([
  ['hosts.0', [String]],
  ['host[0]', [String]],
  ['hots.a.b', t.record(String)],
  ['hots.name', classOf({ name: {} })],
])('notices %s for a value of several keys', (stray, type) => {
  expect(warningsOf('hosts', stray, { type })).toHaveLength(1);
});

it('says nothing when the declared key is set', () => {
  expect(load({ port: {} }, 'port=1\nprot=2').props.warnings).toEqual([]);
  expect(load({ port: { env: 'P' } }, 'prot=2', { env: { P: '1' } }).props.warnings).toEqual([]);
});

it('gives a missing key its look-alike, as one problem even under strict', () => {
  expect(problemOf(() => load({ port: {} }, '\nprot=2', { strict: true })).message).toMatch(
    /did you mean "prot" at .*app.properties:2\?$/,
  );
});

describe('strict', () => {
  it('makes an error of each unread file key, beside the other problems', () => {
    const problems = problemsOf(() =>
      load({ a: { type: Number } }, 'a=x\nb=2\nc=3', {
        strict: true,
        sources: [{ name: 'vault', values: { d: '4' } }],
      }),
    );
    expect(problems.map(({ code, key }) => [code, key])).toEqual([
      ['invalid', 'a'],
      ['unknown-key', 'b'],
      ['unknown-key', 'c'],
    ]);
  });

  it('counts a class that is built after loadProps only if it is listed', () => {
    const options = { file: fileWith('late=1'), strict: true };
    const Late = classOf({ late: {} });
    expect(problemOf(() => loadProps(options).get(Late)).code).toBe('unknown-key');
    expect(loadProps({ ...options, classes: [Late] }).get(Late).late).toBe('1');
  });

  it('counts keys that only placeholders read, whichever value wins', () => {
    const text = 'url=${base}/${NOPE:${spare}}\nbase=${HOST}\nHOST=h\nspare=s\nfor-default=d';
    const fields = { url: { env: 'URL' }, other: { env: 'URL', default: '${for-default}' } };
    expect(load(fields, text, { strict: true }).values.url).toBe('h/s');
    expect(load(fields, text, { strict: true, env: { HOST: 'e' } }).values.url).toBe('e/s');
    expect(load(fields, text, { strict: true, env: { URL: 'u' } }).values.url).toBe('u');
  });
});
