// The same job, with types and injection left to the compiler's metadata.
import { strict as assert } from 'node:assert';
import { Injectable, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Prop, Properties, PropsModule } from 'nestjs-props';

@Properties({ prefix: 'server' })
class ServerConfig {
  @Prop() readonly host!: string;
  @Prop({ env: 'SERVER_PORT' }) readonly port!: number;
}

@Injectable()
class Service {
  constructor(readonly server: ServerConfig) {}
}

@Module({ imports: [PropsModule.forRoot('app.properties', [ServerConfig])], providers: [Service] })
class AppModule {}

export async function runInferred() {
  const app = await NestFactory.createApplicationContext(AppModule);
  assert.deepEqual({ ...app.get(Service).server }, { host: 'from-file', port: 9000 });
  await app.close();
}
