import { join } from 'node:path';
import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { stringify } from 'yaml';
import { typeCheck } from '../support/compile';
import { projectWith } from '../support/files';
import { cli, node } from '../support/processes';
import { runs } from '../support/seed';

const APP = `# Where to listen
server.port=8080
server.request-timeout=30s
server.max-body-size=10MB
server.origins=a.test, b.test
db.url=postgres://shop:hunter2@pg/shop
#db.password=hunter1
db.password=hunter3
db.pool.min=1
db.pool.ratio=0.5
db.schema=
%prod.db.tls=true
kafka.brokers[0].host=k1
kafka.brokers[1].host=k2
kafka.brokers[1].port=\${K_PORT:9093}
kafka.properties[linger.ms]=x
`;
const DOUBTFUL = 'a.n=007\na.v=1.10\na.big=12345678901234567890\na.country=NO\na.id=42\na.wait=5M';
const ODD = [
  '# */ \' " ` ${x} \\',
  'a=1\na.b=2\nFoo.x=1\nfoo.x=2\n2fa.on=true\nx.constructor=1\nx.__proto__=2\nx.then=3\nx.é=4\nx.日本=5',
  "x.it's\\n*/`=6\nx..y=7\n.z=8\ngap[1]=a\nboth=a\nboth[0]=b\nt.t=1\nx.a-b=1\nx.a_b=2",
].join('\n');

const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 4 },
    fc.constantFrom('x', '1', 1, 1.5, true, null, '30s', 'a,b'),
    fc.array(tie('tree'), { maxLength: 3 }),
    fc.dictionary(fc.constantFrom('a', 'hosts', 'labels', 'b.c', 'port', '2', 'x y'), tie('tree'), {
      maxKeys: 3,
    }),
  ),
}));
const random = fc.sample(
  fc.dictionary(fc.constantFrom('a', 'b', 'servers'), tree, { minKeys: 2 }),
  { seed: Number(process.env.SEED ?? 1), numRuns: runs(40) },
);

const SAMPLES = {
  'app.properties': APP,
  'doubtful.properties': DOUBTFUL,
  'odd.properties': ODD,
  'empty.properties': '',
  '.env':
    '# The database\nDB_URL=postgres://pg/shop\nDB_PORT=5432\nJWT_SECRET=hunter4\nJWT_EXPIRES_IN=15m\nPORT=3000\nSMTP_USER=\nORIGINS=["a","b"]',
  'editor.json': '{"$schema": "./config.schema.json", "a": 1}',
  'app.yaml':
    'tenants:\n  a: {host: x, port: 1}\n  b: {host: y, port: 2}\nzip: {a: "123", b: []}\ntext: |\n  # hunter5\nnext: 1\n---\nspring.config.activate.on-profile: prod\nextra: 1',
  ...Object.fromEntries(
    random.map((data, n) =>
      n % 2 ? [`r${n}.json`, JSON.stringify(data)] : [`r${n}.yaml`, stringify(data)],
    ),
  ),
};
const CALLS = [...Object.keys(SAMPLES).map((name) => [name]), ['app.properties', '.env']];
const folder = projectWith(SAMPLES);
const codes = CALLS.map((files, n) => {
  const { stdout } = cli(['generate', ...files], folder);
  writeFileSync(join(folder, `c${n}.ts`), stdout);
  return stdout;
});
const codeOf = (name) => codes[CALLS.findIndex(([file]) => file === name)]!;
const diagnostics = typeCheck(
  CALLS.map((_, n) => join(folder, `c${n}.ts`)),
  { outDir: folder, rootDir: folder, noUnusedLocals: true },
);

it('prints code that compiles, and no value', () => {
  expect(diagnostics).toEqual([]);
  expect(codes.join()).not.toMatch(/hunter|8080|k1/);
});

it('prints options that load the files under strict', () => {
  const script = `
    const outcomes = ${JSON.stringify(CALLS)}.map((files, n) => {
      try { require('nestjs-props').loadProps({ ...require('./c' + n).default, strict: true, env: false, logger: false }); return ''; }
      catch (error) { return files + ': ' + error.message + require('fs').readFileSync(files[0]); }
    });
    console.log(outcomes.join(''));`;
  expect(node(['-e', script], folder).output).toBe('\n');
});

it('prints what a person would write', () => {
  expect(codeOf('app.properties')).toMatchInlineSnapshot(`
   "import { Prop, Properties, t } from 'nestjs-props';

   @Properties({ prefix: 'server' })
   export class ServerConfig {
     @Prop({ type: t.port, description: 'Where to listen' }) readonly port!: number;
     @Prop({ type: t.duration }) readonly requestTimeout!: number;
     @Prop({ type: t.bytes }) readonly maxBodySize!: number;
     @Prop({ type: [String] }) readonly origins!: readonly string[];
   }

   export class DbPoolConfig {
     @Prop({ type: t.int }) readonly min!: number;
     @Prop() readonly ratio!: number;
   }

   @Properties({ prefix: 'db' })
   export class DbConfig {
     @Prop({ type: t.url, secret: true }) readonly url!: string;
     @Prop({ secret: true }) readonly password!: string;
     @Prop() readonly pool!: DbPoolConfig;
     @Prop({ optional: true }) readonly schema?: string;
     @Prop({ optional: true }) readonly tls?: boolean;
   }

   export class KafkaBrokerConfig {
     @Prop() readonly host!: string;
     @Prop({ type: t.port, optional: true }) readonly port?: number;
   }

   @Properties({ prefix: 'kafka' })
   export class KafkaConfig {
     @Prop({ type: [KafkaBrokerConfig] }) readonly brokers!: readonly KafkaBrokerConfig[];
     @Prop({ type: t.record(String) }) readonly properties!: Readonly<Record<string, string>>;
   }

   export default {
     file: 'app.properties',
     classes: [ServerConfig, DbConfig, KafkaConfig],
   };
   "
  `);
});

it('guesses no type that would change a value', () => {
  expect(codeOf('doubtful.properties').match(/!: \w+/g)).toEqual(Array(6).fill('!: string'));
  expect(codeOf('app.yaml')).toContain('readonly a!: string');
});

it("gives a .env file's names to env, also beside a file that has their key", () => {
  expect(codeOf('.env')).toContain(
    "@Prop({ env: 'JWT_SECRET', secret: true }) readonly secret!: string;",
  );
  expect(codeOf('.env')).toContain("@Prop({ env: 'JWT_EXPIRES_IN' })");
  expect(codes.at(-1)!.match(/readonly url/g)).toHaveLength(1);
});

it('makes a record of like entries, and optional what only a profile sets', () => {
  expect(codeOf('app.yaml')).toMatch(/t\.record\(TenantConfig\)[^]*extra\?: number/);
});

it("makes a list of a JSON array, and no field of an editor's $schema", () => {
  expect(codeOf('.env')).toContain("@Prop({ type: [String], env: 'ORIGINS' })");
  expect(codeOf('editor.json').match(/readonly \w+/g)).toEqual(['readonly a']);
});

it('reports a file that does not load', () => {
  expect(cli(['generate', 'absent.yaml'], folder)).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('cannot read'),
  });
});
