import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ArrayUnique, ValidateBy, ValidateIf } from 'class-validator';
import { fromMap, loadProps, Prop, Properties, Secret, t, toMap } from 'nestjs-props';
import { compiled } from '../cli/project';
import { classOf } from '../support/classes';
import { folderWith } from '../support/files';
import { cli } from '../support/processes';
import { improved } from './improved';

describe('under watch, an optional secret with no default', () => {
  class Auth {
    @Prop({ optional: true, secret: true }) readonly oldToken?: string;
    @Prop({ key: 'oldToken', type: [Secret], default: [] }) readonly asList!: readonly Secret[];
  }

  it.each([
    ['its line', 'app.properties', (path) => writeFileSync(path, 'other=1')],
    ['its mounted file', 'mount/oldToken', (path) => rmSync(path)],
  ])('is revoked when %s is deleted', async (_, name, revoke) => {
    const content = name === 'app.properties' ? 'other=1\noldToken=hunter2' : 'hunter2';
    const baseDir = folderWith({ 'app.properties': 'other=1', 'mount/kept': '1', [name]: content });
    const alive = setInterval(() => undefined, 1000);
    let props;
    await new Promise((warn) => {
      const sources = { baseDir, file: 'app.properties', directory: 'mount' };
      props = loadProps({ ...sources, classes: [Auth], watch: { interval: 5 }, logger: { warn } });
      expect(props.get(Auth).oldToken).toBe('hunter2');
      revoke(join(baseDir, name));
    });
    clearInterval(alive);
    props.close();
    expect({ ...props.get(Auth) }).toEqual({ oldToken: undefined, asList: [] });
  });
});

describe("a rule of one's own on several secrets", () => {
  const EachIsLong = (textOf) =>
    ValidateBy({
      name: 'eachIsLong',
      validator: { validate: (all) => Object.values(all).every((each) => textOf(each).length > 3) },
    });

  class Keys {
    @ValidateIf((_, keys) => keys.every((key) => key.reveal() !== 'off'))
    @EachIsLong((key) => key.reveal())
    @Prop({ type: [Secret] })
    readonly list!: readonly Secret[];

    @EachIsLong((key) => key.reveal())
    @Prop({ type: t.record(Secret) })
    readonly named!: Readonly<Record<string, Secret>>;
  }

  it('may call reveal()', () => {
    expect(fromMap(Keys, { list: 'long,longer', 'named.a': 'long' }).list).toHaveLength(2);
    expect(() => fromMap(Keys, { list: 'long,no', 'named.a': 'long' })).toThrow('is not valid');
  });

  improved('may expect texts, beside a rule that calls reveal()', () => {
    class Mixed {
      @ArrayUnique()
      @EachIsLong((key) => key.trim())
      @EachIsLong((key) => key.reveal())
      @Prop({ type: [Secret] })
      readonly list!: readonly Secret[];
    }
    expect(fromMap(Mixed, { list: 'long,longer' }).list).toHaveLength(2);
    expect(() => fromMap(Mixed, { list: 'long,long' })).toThrow('unique');
  });
});

it('an optional variant stays unset if only another field reads a key under it', () => {
  class Memory {
    @Prop() readonly ttl: number = 60;
  }
  class App {
    @Prop({ type: t.variant('kind', { memory: Memory }), optional: true })
    readonly cache?: Memory;
    @Prop('cache.ttl') readonly ttl!: number;
  }
  expect({ ...fromMap(App, { 'cache.ttl': '5' }) }).toEqual({ cache: undefined, ttl: 5 });
});

it('an optional variant with a default tag is there if a placeholder names its key', () => {
  const Redis = classOf({ host: {} });
  const App = classOf({
    url: {},
    cache: { type: t.variant({ key: 'kind', default: 'redis' }, { redis: Redis }), optional: true },
  });
  const baseDir = folderWith({ 'app.properties': 'url=redis://${cache.host}\ncache.host=r' });
  expect(loadProps({ baseDir, file: 'app.properties' }).get(App).cache.host).toBe('r');
});

describe('an instance', () => {
  @Properties({ prefix: 'db' })
  class Db {
    @Prop() readonly host!: string;
    @Prop() readonly port!: number;
  }
  const db = fromMap(Db, { 'db.host': 'pg', 'db.port': '5432' });

  // Jest 29's toMatchObject compares the symbols of an object too, enumerable or not.
  it('has no property but its fields', () => expect(Reflect.ownKeys(db)).toEqual(['host', 'port']));

  it("gives toMap a copy's own values", () => {
    const host = { value: 'copy', enumerable: true };
    const copy = Object.create(Db.prototype, { ...Object.getOwnPropertyDescriptors(db), host });
    expect(Object.fromEntries(toMap(copy))).toEqual({ 'db.host': 'copy', 'db.port': '5432' });
  });
});

it('check --json 2>&1 parses, though an optional file is absent', () => {
  const folder = compiled({
    'app.js': `class A { @Prop() a: number = 1 }
      export default { classes: [A], envFile: { path: '.env', optional: true } };`,
  });
  expect(JSON.parse(cli(['check', 'app.js', '--json'], folder).output)).toEqual({
    problems: [],
    warnings: [],
  });
});

describe('a name that only describes a secret', () => {
  const shownAs = (name) => {
    const type = classOf({ [name]: { env: 'VALUE', default: 'RS256' } });
    const valueOf = (env) => loadProps({ classes: [type], env, logger: false });
    return [valueOf({}).explain()[0]!.value, valueOf({ VALUE: '' }).warnings.length];
  };

  it.each(['signingKeyAlgorithm', 'encryptionKeyLength', 'SIGNING_KEY_ID', 'ENCRYPTION_KEY_PATH'])(
    'is shown, and may be blank: %s',
    (name) => expect(shownAs(name)).toEqual(['RS256', 0]),
  );

  it.each(['signingKey', 'AWS_ACCESS_KEY_ID', 'VAULT_SECRET_ID', 'TTL_TOKEN', 'DB_PASSWORD_FILE'])(
    'is not %s',
    (name) => expect(shownAs(name)).toEqual(['[redacted]', 1]),
  );

  it('keeps its default in a template', () => {
    const folder = compiled({
      'app.js': `class Jwt { @Prop() signingKeyAlgorithm: string = 'RS256' }
        export default { classes: [Jwt] };`,
    });
    expect(cli(['template', 'app.js'], folder).stdout).toContain('signingKeyAlgorithm=RS256');
  });

  improved('may say how long a token lives, also in a draft', () => {
    expect(['TOKEN_TTL_SEC', 'JWT_TOKEN_EXPIRES_IN'].flatMap(shownAs)).toEqual([
      'RS256',
      0,
      'RS256',
      0,
    ]);
    const folder = folderWith({ '.env': 'TOKEN_TTL_SEC=\nJWT_TOKEN_EXPIRES_IN=15m' });
    expect(cli(['generate', '.env'], folder).stdout).toMatch(/^(?![^]*secret: true)[^]*EXPIRES_IN/);
  });
});
