import { join } from 'node:path';
import { fromMap, loadProps, Prop, Properties, t, toMap } from 'nestjs-props';

enum LogLevel {
  Info = 'info',
  Warn = 'warn',
}

@Properties({ prefix: 'app' })
class App {
  @Prop() readonly name!: string;
  @Prop({ type: t.oneOf(['test', 'production']) }) readonly stage!: 'test' | 'production';
  @Prop() readonly released!: Date;
  @Prop({ type: t.oneOf(LogLevel) }) readonly logLevel: LogLevel = LogLevel.Info;
  @Prop({ type: [String] }) readonly admins!: string[];
  @Prop() readonly nodeId!: bigint;
}

class Timeouts {
  @Prop({ type: t.duration }) readonly connect!: number;
  @Prop({ type: t.duration }) readonly read!: number;
  @Prop({ type: t.duration }) readonly idle!: number;
}

class Tls {
  @Prop() readonly cert!: string;
  @Prop() readonly key!: string;
}

@Properties({ prefix: 'server' })
class Server {
  @Prop() readonly host!: string;
  @Prop({ type: t.port }) readonly port!: number;
  @Prop() readonly publicUrl!: URL;
  @Prop({ type: t.bytes }) readonly bodyLimit!: number;
  @Prop() readonly compression = false;
  @Prop() readonly timeouts!: Timeouts;
  @Prop({ key: 'cors.origins', type: [String] }) readonly origins!: string[];
  @Prop({ key: 'cors.max-age', type: t.duration }) readonly maxAge!: number;
  @Prop({ optional: true }) readonly tls?: Tls;
}

class Database {
  @Prop() readonly url!: URL;
  @Prop() readonly user!: string;
  @Prop({ secret: true }) readonly password!: string;
  @Prop() readonly readOnly = false;
  @Prop('pool.min') readonly poolMin!: number;
  @Prop('pool.max') readonly poolMax!: number;
  @Prop() readonly timeouts!: Timeouts;
}

@Properties({ prefix: 'db' })
class Databases {
  @Prop() readonly primary!: Database;
  @Prop() readonly replica!: Database;
}

class Broker {
  @Prop() readonly host!: string;
  @Prop({ type: t.port }) readonly port = 9092;
  @Prop({ optional: true }) readonly rack?: string;
}

class Topic {
  @Prop({ type: t.u16 }) readonly partitions!: number;
  @Prop({ type: t.duration }) readonly retention!: number;
  @Prop({ type: t.bytes, default: '1g' }) readonly segment!: number;
}

@Properties({ prefix: 'kafka' })
class Kafka {
  @Prop() readonly clientId!: string;
  @Prop({ type: [Broker] }) readonly brokers!: Broker[];
  @Prop({ type: t.record(Topic) }) readonly topics!: Record<string, Topic>;
  @Prop({ type: t.record(String) }) readonly client!: Record<string, string>;
}

@Properties({ prefix: 'limits' })
class Limits {
  @Prop({ type: t.bytes }) readonly upload!: number;
  @Prop() readonly sampleRate!: number;
  @Prop({ type: [t.duration] }) readonly backoff!: number[];
  @Prop({ type: t.record(t.int) }) readonly perPlan!: Record<string, number>;
  @Prop({ type: t.json }) readonly flags!: { newCheckout: boolean };
}

const classes = [App, Server, Databases, Kafka, Limits];
const props = loadProps({
  file: join(__dirname, 'realistic.properties'),
  classes,
  strict: true,
  envPrefix: 'ORDERS_',
  env: {
    DB_PASSWORD: 'x7$kq',
    ORDERS_DB_REPLICA_POOL_MAX: '8',
    ORDERS_KAFKA_BROKERS_1_HOST: 'k9.internal',
  },
});

it('binds a file of sixty keys with nothing left over', () => {
  expect(props.warnings).toEqual([]);
  expect(props.get(App)).toMatchObject({
    stage: 'production',
    released: new Date('2024-01-31T00:00Z'),
    logLevel: 'warn',
    nodeId: 9007199254740993n,
  });
  expect(props.get(Server)).toMatchObject({
    port: 8080,
    bodyLimit: 2_097_152,
    compression: true,
    timeouts: { idle: 90_000 },
    origins: ['https://example.com', 'https://admin.example.com'],
    tls: { key: '/etc/tls/key.pem' },
  });
  expect(props.get(Databases)).toMatchObject({
    primary: { url: new URL('postgres://db1.internal:5432/orders'), readOnly: false, poolMax: 20 },
    replica: { password: 'x7$kq', readOnly: true, poolMax: 8, timeouts: { read: 120_000 } },
  });
  expect(props.get(Kafka)).toMatchObject({
    clientId: 'orders-production',
    brokers: [{ port: 9092 }, { host: 'k9.internal', rack: 'b' }, { port: 9093, rack: undefined }],
    topics: {
      placed: { segment: 2 ** 29 },
      shipped: { retention: 2_592_000_000, segment: 2 ** 30 },
    },
    client: { 'linger.ms': '5' },
  });
  expect(props.get(Limits)).toEqual({
    upload: 1.5 * 2 ** 30,
    sampleRate: 0.25,
    backoff: [100, 1000, 10_000],
    perPlan: { free: 60, team: 600, enterprise: 6000 },
    flags: { newCheckout: true },
  });
});

it.each(classes)('%p reads back from its map', (type) => {
  const config = props.get<object>(type);
  expect({ ...fromMap<object>(type, toMap(config)) }).toEqual({ ...config });
});
