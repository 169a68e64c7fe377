import { Transform } from 'class-transformer';
import { registerDecorator } from 'class-validator';
import { fromMap, Prop, Secret, t } from 'nestjs-props';
import { classOf, load, type Values } from '../support/classes';
import { fileWith } from '../support/files';
import { errorOf, problemOf } from '../support/problems';

const yaml = (text) => ({ file: { path: fileWith(text), format: 'yaml' as const } });
const Db = classOf({ password: { optional: true }, port: { type: t.port, optional: true } });

it.each([(text) => text, (text) => text.slice(0, 6).toUpperCase()])(
  'a reason that a validator has kept from validate shows no secret (%#)',
  (repeat) => {
    class Config {
      @Prop() readonly key!: Secret;
    }
    let reason = '';
    const validator = {
      validate: (text) => !(reason = `${repeat(text)} is too weak`),
      defaultMessage: () => reason,
    };
    registerDecorator({ name: 'strong', target: Config, propertyName: 'key', validator });
    expect(errorOf(() => fromMap(Config, { key: 'hunter2' })).message).not.toMatch(/hunter/i);
  },
);

it('a secret is taken out of a message that is fixed', () => {
  const Config = classOf({ pin: { secret: true } });
  const validator = { validate: () => false, defaultMessage: () => 'must not be hunter2' };
  registerDecorator({ target: Config, propertyName: 'pin', validator });
  expect(problemOf(() => fromMap(Config, { pin: 'hunter2' })).message).toContain(
    'not be [redacted]',
  );
});

describe.each(['a$${b', 'a${HOME}b'])('defaultFrom keeps the literal text %s', (PW) => {
  it.each([
    [Db, 'db.password', (c: Values) => c.db.password],
    [[Db], 'db[0].password', (c: Values) => c.db[0].password],
    [t.record(String), 'db.main', (c: Values) => c.db.main],
  ])('from deep in another field (%#)', (type, key, pick) => {
    const fields = {
      db: { type: type as never },
      url: { defaultFrom: (c: Values) => `pg://u:${pick(c)}@h` },
    };
    expect(load(fields, `${key}=\${PW}`, { env: { PW, HOME: '/' } }).values.url).toBe(
      `pg://u:${PW}@h`,
    );
  });
});

describe.each(['a\\tb', 'a"b', 'x","port":"1', 'two\nlines', 'end\\'])(
  'a placeholder of %j',
  (PW) => {
    const env = { PW, PORT: '80' };
    it.each([
      [Db, '{"password":"${PW}","port":${PORT}}', { password: PW, port: 80 }],
      [Db, '${NONE:{"password":"${OTHER:${PW}}"}}', { password: PW }],
      [Db, '${whole}\nwhole={"password":"${PW}"}', { password: PW }],
      [[Db], '[{"password":"${PW}"}]', [{ password: PW }]],
      [t.record(String), '{"k":"<${PW}>"}', { k: `<${PW}>` }],
      [[String], '["${PW}", "b"]', [PW, 'b']],
      [t.json, '{"k":"${PW}","n":${PORT}}', { k: PW, n: 80 }],
      [String, '{"k":"${PW}"}', `{"k":"${PW}"}`],
    ])('stays inside its JSON string (%#)', (type, text, value) => {
      expect(load({ a: { type: type as never } }, `a=${text}`, { env }).values.a).toEqual(value);
    });
  },
);

it.each([
  ['shared: {password: &p x}\ncopy: *p', '[redacted]'],
  ['shared: {host: &p x}\ncopy: *p', 'x'],
])('an alias has the marks of its anchor, in %j', (text, shown) => {
  expect(load({ copy: {} }, '', yaml(text)).props.explain()[0]!.value).toBe(shown);
});

it("a record has its file's order, however its names are written", () => {
  const fields = { routes: { type: t.record(classOf({ host: {} })) } };
  const { values } = load(fields, 'routes[z.test].host=a\nroutes.m.host=b\nroutes[a.test].host=c');
  expect(Object.keys(values.routes)).toEqual(['z.test', 'm', 'a.test']);
});

it.each([() => 1n, () => Symbol.iterator, () => undefined, () => parseInt, () => ({ size: 1n })])(
  't.pem takes what its @Transform gives (%#)',
  (make) => {
    const Config = classOf({ key: { type: t.pem } });
    Transform(make)(Config.prototype, 'key');
    expect(fromMap(Config, { key: 'x' }).key).toEqual(make());
  },
);
