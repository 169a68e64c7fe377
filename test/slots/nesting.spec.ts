import { fromDefaults, fromMap, Prop, Properties, t } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { folderWith } from '../support/files';
import { problemOf } from '../support/problems';

@Properties({ prefix: 'replaced' })
class Node {
  @Prop() readonly host!: string;
  @Prop({ type: t.port, default: 1 }) readonly port!: number;
}

const layered = (fields, low, high, options = {}) =>
  load(fields, '', {
    baseDir: folderWith({ low, high }),
    file: ['low', 'high'],
    strict: true,
    ...options,
  }).values;

describe('an indexed list', () => {
  const fields = { a: { type: [String] } } as const;

  it('is ordered by index, and its items are not split or trimmed again', () => {
    expect(load(fields, 'a[1]=x,y\na[0]=\\ z\na[2]=').values.a).toEqual([' z', 'x,y', '']);
  });

  it('comes whole from the highest source, in either form', () => {
    expect(layered(fields, 'a[0]=1\na[1]=2', 'a[0]=3').a).toEqual(['3']);
    expect(layered(fields, 'a[0]=1\na[1]=2', 'a=4').a).toEqual(['4']);
    expect(layered(fields, 'a=1,2', '', { overrides: { 'a[0]': '5' } }).a).toEqual(['5']);
    expect(
      layered(fields, 'a=1,2', '', { envPrefix: '', env: { A_0: '6', A_1_PORT: '7' } }).a,
    ).toEqual(['6']);
  });

  it.each([
    ['a[0]=x\na[2]=y', 'invalid', 'a[1] is not set'],
    ['a[0]=x\na[-1]=y', 'invalid', 'is no item'],
    ['a[0]=x\na[01]=y', 'invalid', 'is no item'],
    ['a[0]=x\na=y', 'invalid', 'keep one form'],
    ['a[0]=x\na[999999999]=y', 'limit', '10000 items'],
  ])('%j is refused on its line', (text, code, message) => {
    expect(problemOf(() => load(fields, text, { strict: true }))).toMatchObject({
      code,
      origin: { line: 2 },
      message: expect.stringContaining(message),
    });
  });

  it('holds 10,000 items', () => {
    expect(
      load(fields, Array.from({ length: 10_000 }, (_, index) => `a[${index}]=x`).join('\n')).values
        .a,
    ).toHaveLength(10_000);
  });
});

describe('a nested class', () => {
  it("sits under the field's key, in place of its own prefix", () => {
    const { config } = load({ main: { type: Node, key: 'db.main' } }, 'db.main.host=h');
    expect(config.main).toBeInstanceOf(Node);
    expect(config.main).toEqual({ host: 'h', port: 1 });
  });

  it("takes its fields' defaults from the field's default", () => {
    const fields = {
      db: { type: Node, default: Object.assign(new Node(), { host: 'd', port: 2 }) },
    };
    expect(load(fields, 'db.port=3').values.db).toEqual({ host: 'd', port: 3 });
  });

  it('if optional, is undefined until some key under it is set', () => {
    const fields = { db: { type: Node, optional: true } };
    for (const text of ['', 'db.port=', 'db.port=${P:}', 'dbx.host=h'])
      expect(load(fields, text).values.db).toBeUndefined();
    expect(load(fields, '', { envPrefix: 'A_', env: { A_DB_HOST: 'h' } }).values.db).toEqual({
      host: 'h',
      port: 1,
    });
    expect(problemOf(() => load(fields, 'db.port=2')).key).toBe('db.host');
    expect(problemOf(() => load(fields, 'db.hots=h')).message).toContain('did you mean "db.hots"');
  });

  it("if optional, is also set by a field's own variable", () => {
    const fields = { tls: { type: classOf({ cert: { env: 'CERT' } }), optional: true } };
    expect(load(fields, '').values.tls).toBeUndefined();
    expect(load(fields, '', { env: { CERT: 'c' } }).values.tls).toEqual({ cert: 'c' });
  });

  it.each([
    ['nested twice', (type) => ({ a: { type }, b: { type } })],
    ['in a list', (type) => ({ a: { type: [type], default: [] } })],
    ['deep in a record', (type) => ({ a: { type: t.record(classOf({ inner: { type } })) } })],
  ])('cannot have env when %s', (_name, fieldsOf) => {
    const type = classOf({ host: { env: 'HOST', default: 'h' } });
    expect(problemOf(() => load(fieldsOf(type) as never, ''))).toMatchObject({
      code: 'definition',
      message: expect.stringContaining('envPrefix'),
    });
  });

  it('may hold an optional one of its kind, 32 deep', () => {
    class Link {
      @Prop({ optional: true }) readonly name?: string;
      @Prop({ optional: true }) readonly next?: Link;
    }
    expect(fromMap(Link, { 'next.next.name': 'x' }, { envPrefix: 'LINK_' }).next?.next).toEqual({
      name: 'x',
    });
    expect(fromMap(Link, { [`${'next.'.repeat(32)}name`]: 'x' }).next).toBeDefined();
    expect(problemOf(() => fromMap(Link, { [`${'next.'.repeat(33)}name`]: 'x' })).code).toBe(
      'limit',
    );
  });

  it('cannot require itself', () => {
    class Loop {
      @Prop() readonly next!: Loop;
    }
    expect(problemOf(() => fromDefaults(Loop))).toMatchObject({
      code: 'definition',
      field: 'Loop.next',
    });
  });
});

describe('a list of classes', () => {
  const fields = { nodes: { type: [Node] } } as const;
  const two = 'nodes[0].host=a\nnodes[0].port=2\nnodes[1].host=b';

  it('comes whole from the highest file', () => {
    expect(layered(fields, two, 'nodes[0].host=c').nodes).toEqual([{ host: 'c', port: 1 }]);
    expect(layered(fields, two, 'nodes=').nodes).toEqual([]);
  });

  it('has one field of one item set by the environment or overrides', () => {
    const options = {
      envPrefix: 'APP_',
      env: { APP_NODES_1_PORT: '3', APP_NODES_2_HOST: 'new' },
      overrides: { 'nodes[0].host': 'o' },
    };
    expect(layered(fields, two, '', options).nodes).toEqual([
      { host: 'o', port: 2 },
      { host: 'b', port: 3 },
      { host: 'new', port: 1 },
    ]);
  });

  it('has its default patched the same way', () => {
    const withDefault = { nodes: { type: [Node], default: [{ host: 'd', port: 2 }] } } as const;
    expect(load(withDefault, '', { overrides: { 'nodes[0].port': '3' } }).values.nodes).toEqual([
      { host: 'd', port: 3 },
    ]);
  });

  it('names the whole key and the line of a problem deep inside', () => {
    const problem = problemOf(() =>
      load({ zones: { type: t.record([Node]) } }, 'zones.eu[0].host=a\nzones.eu[0].port=x'),
    );
    expect(problem).toMatchObject({
      key: 'zones.eu[0].port',
      field: 'Node.port',
      origin: { line: 2 },
    });
  });

  it('says how to write it when it is missing or one text', () => {
    for (const text of ['', 'nodes=a,b'])
      expect(problemOf(() => load(fields, text)).message).toContain('nodes[0]');
  });
});

describe('a record', () => {
  const fields = { clientOptions: { type: t.record(String) } };

  it("keeps its names' dots and case, and is frozen", () => {
    const { clientOptions } = load(
      fields,
      'client-options.a.B-c=1\nclientOptions.a.bc=2\nclientOptions=3',
    ).values;
    expect(clientOptions).toEqual({ 'a.B-c': '1', 'a.bc': '2' });
    expect(Object.isFrozen(clientOptions)).toBe(true);
  });

  it('is {} with no entries, or undefined if optional', () => {
    expect(
      load({ ...fields, other: { type: t.record(String), optional: true } }, '').values,
    ).toStrictEqual({ clientOptions: {}, other: undefined });
  });

  it('merges key by key, its default too', () => {
    expect(
      layered(
        { n: { type: t.record(Number), default: { a: 0, d: 0 } } },
        'n.a=1\nn.b=1\nn.e=1',
        'n.b=2\nn.c=2\nn.e=',
      ).n,
    ).toEqual({ a: 1, b: 2, c: 2, d: 0 });
  });

  it('has an entry replaced by a variable, but none added', () => {
    const env = { A_CLIENT_OPTIONS_LINGER_MS: '2', A_CLIENT_OPTIONS_NEW: '3' };
    expect(
      load(fields, 'clientOptions.linger.ms=1', { envPrefix: 'A_', env }).values.clientOptions,
    ).toEqual({ 'linger.ms': '2' });
  });

  it('of classes takes the next segment as the name', () => {
    expect(
      layered({ db: { type: t.record(Node) } }, 'db.Main.host=a\ndb.main.host=b', 'db.main.PORT=2')
        .db,
    ).toEqual({ Main: { host: 'a', port: 1 }, main: { host: 'b', port: 2 } });
  });

  it('takes a name of thousands of segments', () => {
    const name = `${'a.'.repeat(50_000)}z`;
    expect(load({ r: { type: t.record([String]) } }, `r.${name}[0]=x`).values.r).toEqual({
      [name]: ['x'],
    });
  });

  it('takes the names that objects have as ordinary entries', () => {
    const { db } = load(
      { db: { type: t.record(Node) } },
      'db.__proto__.host=a\ndb.constructor.host=b',
    ).values;
    expect(Object.entries(db)).toEqual([
      ['__proto__', { host: 'a', port: 1 }],
      ['constructor', { host: 'b', port: 1 }],
    ]);
    expect(Object.getPrototypeOf(db)).toBe(Object.prototype);
  });
});
