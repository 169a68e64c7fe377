import { Type } from 'class-transformer';
import { fromConfig, fromMap, Prop, t, toMap, toPlain } from 'nestjs-props';
import { classOf, load } from '../support/classes';
import { problemOf, problemsOf } from '../support/problems';
import { cli } from '../support/processes';
import { compiled } from '../cli/project';

let made = 0;
class Disk {
  @Prop({ type: String, default: '/tmp' }) readonly root!: string;
}
class S3 {
  @Prop({ type: String }) readonly bucket!: string;
  @Prop({ type: t.port, default: 443 }) readonly port!: number;
  constructor() {
    made++;
  }
}
class Memory {}
const classes = { disk: Disk, s3: S3, memory: Memory };
const storage = t.variant('driver', classes);

describe.each([
  [storage, 'a', (a) => a],
  [[storage], 'a[0]', (a) => a[0]],
  [t.record(storage), 'a.x', (a) => a.x],
])('a variant (%#)', (type, key, pick) => {
  const read = (...lines) =>
    load({ a: { type: type as never } }, lines.map((line) => `${key}.${line}`).join('\n'), {
      strict: true,
    });

  it('builds the chosen class alone, with its tag, and minds no key of the others', () => {
    made = 0;
    const { config, props } = read('driver=${D:DISK}', 'port=banana');
    expect(pick(config.a)).toBeInstanceOf(Disk);
    expect([pick(config.a), made, props.warnings]).toEqual([
      { driver: 'disk', root: '/tmp' },
      0,
      [],
    ]);
    expect(() => (pick(config.a).driver = 's3')).toThrow();
  });

  it.each([[['driver=s3', 'bucket=b']], [['driver=memory']]])(
    'goes through toMap, fromConfig and toPlain: %j',
    (lines) => {
      const { config, type: Config } = read(...lines);
      expect([fromMap(Config, toMap(config)), fromConfig(Config, config), toPlain(config)]).toEqual(
        [config, config, config],
      );
    },
  );

  it.each([
    [['driver=s3'], 'missing', 'bucket'],
    [['bucket=b'], 'missing', 'driver'],
    [['driver=ftp', 'bucket=b'], 'invalid', 'driver'],
    [['driver=disk', 'other=1'], 'unknown-key', 'other'],
  ])('reports %j once', (lines, code, name) =>
    expect(problemOf(() => read(...lines))).toMatchObject({ code, key: `${key}.${name}` }),
  );
});

it('takes its tag from a variable, a default or JSON', () => {
  const type = t.variant({ key: 'driver', env: 'DRIVER', default: 'disk' }, classes);
  const read = (env, field = {}) =>
    load({ a: { type, ...field } }, '', { env, envPrefix: 'X_', failOnWarning: true }).values.a;
  expect(read({ X_A_BUCKET: 'stray' })).toEqual({ driver: 'disk', root: '/tmp' });
  expect(read({ DRIVER: 's3', X_A_BUCKET: 'b' })).toEqual({ driver: 's3', bucket: 'b', port: 443 });
  expect(read({ X_A: '{"driver": "memory"}' })).toEqual({ driver: 'memory' });
  expect(read({}, { default: { driver: 's3', bucket: 'd' } })).toEqual({
    driver: 's3',
    bucket: 'd',
    port: 443,
  });
  expect(read({ DRIVER: '' }, { optional: true })).toBeUndefined();
  expect(problemsOf(() => load({ a: { type: [type], default: [] } }, ''))[0]!.code).toBe(
    'definition',
  );
});

it('inside an optional class that is not set, asks for nothing', () => {
  const inner = classOf({ a: { type: storage }, b: { env: 'B' } });
  expect(load({ o: { type: inner, optional: true } }, '').values.o).toBeUndefined();
});

it("gives a placeholder the chosen class's default", () => {
  expect(
    load({ link: {}, a: { type: storage } }, 'link=${a.root}/x\na.driver=disk').values.link,
  ).toBe('/tmp/x');
});

it("is what class-transformer's discriminator means", () => {
  const discriminator = {
    property: 'driver',
    subTypes: [
      { name: 'disk', value: Disk },
      { name: 's3', value: S3 },
    ],
  };
  class Config {
    @Prop() @Type(() => Object, { discriminator }) readonly one!: Disk | S3;
    @Prop() @Type(() => Object, { discriminator }) readonly all!: (Disk | S3)[];
  }
  const config = fromMap(Config, { one: { driver: 's3', bucket: 'b' }, all: [{ driver: 'disk' }] });
  expect([config.one, ...config.all]).toEqual([expect.any(S3), expect.any(Disk)]);
});

it.each([
  t.variant('', classes),
  t.variant('a', {}),
  t.variant({ key: 'a', default: 'x' as never }, classes),
])('that is declared wrongly is a definition error (%#)', (type) => {
  expect(problemOf(() => load({ a: { type } }, '')).code).toBe('definition');
});

it('is in the template and the reference, beside the other rules', () => {
  const folder = compiled({
    'a.js': `
      class S3 { @Prop() bucket!: string } class Memory {}
      class C {
        @Prop({ type: t.variant({ key: 'driver', default: 'memory' }, { s3: S3, memory: Memory }) }) storage!: object;
        @Prop({ defaultFrom: () => 1 }) max!: number;
        @Prop({ requiredIf: () => false }) cert?: string;
      }
      export default { classes: [C] };`,
  });
  expect(cli(['template', 'a.js'], folder).stdout).toMatch(
    /\nstorage.driver=memory\n[^]*only with storage.driver=s3\)\n# storage.bucket=\n[^]*default from other keys[^]*required for some/,
  );
  expect(cli(['docs', 'a.js'], folder).stdout).toContain(
    '| `storage.bucket` | string | *required* (only with storage.driver=s3) |',
  );
});
