import type { AddressInfo } from 'node:net';
import { Controller, Get } from '@nestjs/common';
import { APP_GUARD, NestFactory } from '@nestjs/core';
import { JwtModule, JwtService } from '@nestjs/jwt';
import { Cron, ScheduleModule } from '@nestjs/schedule';
import { ThrottlerGuard, ThrottlerModule } from '@nestjs/throttler';
import { loadProps, Prop, Properties, PropsModule, Secret, t, toPlain } from 'nestjs-props';
import { boot, moduleOf } from '../support/nest';
import { problemsOf } from '../support/problems';

const byParts = (db: Database) => db.url === undefined;

@Properties({ prefix: 'database' })
class Database {
  @Prop({ type: t.url, optional: true }) readonly url?: string;
  @Prop({ type: t.oneOf(['postgres', 'mysql']), default: 'postgres' }) readonly type!:
    'postgres' | 'mysql';
  @Prop({ requiredIf: byParts }) readonly host?: string;
  @Prop({ type: t.port, defaultFrom: (db: Database) => (db.type === 'mysql' ? 3306 : 5432) })
  readonly port!: number;
  @Prop({ requiredIf: byParts }) readonly password?: Secret;
}

class Disk {
  @Prop({ default: './uploads' }) readonly root!: string;
}
class S3 {
  @Prop({ env: 'AWS_S3_BUCKET' }) readonly bucket!: string;
  @Prop({ env: 'AWS_SECRET_ACCESS_KEY' }) readonly accessKey!: Secret;
}
class Google {
  @Prop() readonly clientId!: string;
}
class Email {}

class Services {
  @Prop({
    type: t.variant(
      { key: 'driver', env: 'FILE_DRIVER', default: 'local' },
      { local: Disk, s3: S3 },
    ),
  })
  readonly storage!: (Disk & { driver: 'local' }) | (S3 & { driver: 's3' });
  @Prop({ type: [t.variant('kind', { google: Google, email: Email })] })
  readonly logins!: readonly ((Google & { kind: 'google' }) | (Email & { kind: 'email' }))[];
  @Prop('mail.host') readonly mailHost!: string;
  @Prop({ default: '* * * * * *' }) readonly cleanup!: string;
}

class SignOptions {
  @Prop({ type: t.seconds, default: '15m' }) readonly expiresIn!: number;
  @Prop({ optional: true }) readonly issuer?: string;
}
@Properties({ prefix: 'jwt' })
class Jwt {
  @Prop() readonly secret!: Secret;
  @Prop() readonly signOptions!: SignOptions;
}

class Throttler {
  @Prop() readonly name!: string;
  @Prop({ type: t.duration }) readonly ttl!: number;
  @Prop() readonly limit!: number;
}
class Throttling {
  @Prop({
    type: [Throttler],
    default:
      '[{"name": "long", "ttl": "1h", "limit": 9}, {"name": "short", "ttl": "1m", "limit": 2}]',
  })
  readonly throttlers!: readonly Throttler[];
}

const options = {
  classes: [Database, Services, Jwt, Throttling],
  envPrefix: '',
  failOnWarning: true,
};
const env = {
  DATABASE_URL: 'postgres://a:1,b:2/shop',
  AWS_S3_BUCKET: 'stray',
  LOGINS: '[{"kind": "email"}]',
  MAIL_HOST: 'smtp',
  JWT_SECRET: 'k',
};
const root = () => PropsModule.forRoot({ ...options, env });

it('names in one report all that a half-filled environment lacks', () => {
  const half = {
    DATABASE_HOST: 'pg',
    FILE_DRIVER: 's3',
    LOGINS_0_KIND: 'email',
    LOGINS_1_KIND: 'google',
  };
  expect(
    problemsOf(() => loadProps({ ...options, env: half })).map(
      ({ message }) => /^is required: set (\w+)/.exec(message)?.[1],
    ),
  ).toEqual([
    'DATABASE_PASSWORD',
    'AWS_S3_BUCKET',
    'AWS_SECRET_ACCESS_KEY',
    'LOGINS_1_CLIENT_ID',
    'MAIL_HOST',
    'JWT_SECRET',
  ]);
});

it('signs a token that lives 900 seconds for 15m', async () => {
  const app = await boot({
    imports: [root(), JwtModule.registerAsync({ inject: [Jwt], useFactory: toPlain })],
  });
  const jwt = app.get(JwtService);
  const { iat, exp } = jwt.verify(jwt.sign({}), { secret: 'k' });
  expect(exp - iat).toBe(900);
});

it('throttles by a list of two throttlers', async () => {
  @Controller()
  class Hello {
    @Get() hello() {
      return 'hello';
    }
  }
  const imports = [
    root(),
    ThrottlerModule.forRootAsync({ imports: [], inject: [Throttling], useFactory: toPlain }),
  ];
  const app = await NestFactory.create(
    moduleOf({
      imports,
      controllers: [Hello],
      providers: [{ provide: APP_GUARD, useClass: ThrottlerGuard }],
    }),
    { logger: false },
  );
  await app.listen(0, '127.0.0.1');
  const ask = async () =>
    (await fetch(`http://127.0.0.1:${(app.getHttpServer().address() as AddressInfo).port}`)).status;
  const statuses = [await ask(), await ask(), await ask()];
  await app.close();
  expect(statuses).toEqual([200, 200, 429]);
});

it('runs a cron job on a configured schedule', async () => {
  const props = loadProps({ ...options, env });
  let ran!: (name: string) => void;
  const running = new Promise((resolve) => (ran = resolve));
  class Jobs {
    @Cron(props.get(Services).cleanup) clean() {
      ran('clean');
    }
  }
  const app = await boot({
    imports: [PropsModule.forRoot(props), ScheduleModule.forRoot()],
    providers: [Jobs],
  });
  expect(await running.finally(() => app.close())).toBe('clean');
});
