// An application that names every type itself, so that it also works without compiler metadata.
import { strict as assert } from 'node:assert';
import { Inject, Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Transform } from 'class-transformer';
import { Prop, Properties, PropsModule, t } from 'nestjs-props';

@Properties({ prefix: 'server' })
export class ServerConfig {
  @Prop({ type: String }) readonly host!: string;
  @Prop({ type: t.port, env: 'SERVER_PORT' }) readonly port!: number;
  @Prop({ type: String }) @Transform(({ value }) => value.toUpperCase()) readonly name!: string;
}

@Properties({ prefix: 'mail' })
class MailConfig {
  @Prop({ type: t.u8 }) readonly retries!: number;
}

@Injectable()
class Service {
  constructor(
    @Inject(ServerConfig) readonly server: ServerConfig,
    @Inject(MailConfig) readonly mail: MailConfig,
  ) {}
}

@Module({ imports: [PropsModule.forFeature([MailConfig])], providers: [Service] })
class FeatureModule {}

/** Nest 10 would take two of these for one, as their classes have the same name. */
function library(id: string) {
  class LibraryConfig {
    @Prop({ type: String }) readonly id!: string;
  }
  return {
    LibraryConfig,
    root: PropsModule.forRoot({ classes: [LibraryConfig], overrides: { id }, isGlobal: false }),
  };
}
const libraries = [library('first'), library('second')];

@Module({
  imports: [
    FeatureModule,
    PropsModule.forRoot(['app.properties', 'mail.yaml'], [ServerConfig]),
    ...libraries.map(({ root }) => root),
  ],
})
export class AppModule {}

export async function runExplicit() {
  const app = await NestFactory.createApplicationContext(AppModule);
  const { server, mail } = app.get(Service);
  assert.deepEqual(
    { ...server, ...mail },
    { host: 'from-file', port: 9000, name: 'CORNER SHOP', retries: 3 },
  );
  assert.deepEqual(
    libraries.map(({ LibraryConfig }) => app.get(LibraryConfig).id),
    ['first', 'second'],
  );
  await app.close();
}
