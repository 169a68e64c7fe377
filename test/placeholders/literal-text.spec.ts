import { t } from 'nestjs-props';
import { classOf, load, type Values } from '../support/classes';

const Db = classOf({ password: { optional: true }, port: { type: t.port, optional: true } });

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
