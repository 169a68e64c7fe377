import type { Server } from 'node:http';
import { type INestApplication, Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from './app.module';
import { ServerConfig } from './config/server.config';

async function bootstrap(): Promise<void> {
  const app = await NestFactory.create<INestApplication<Server>>(AppModule);
  const { host, port, timeouts } = app.get(ServerConfig);

  const server = app.getHttpServer();
  server.requestTimeout = timeouts.request;
  server.keepAliveTimeout = timeouts.keepAlive;

  await app.listen(port, host);
  Logger.log(`Listening on ${await app.getUrl()}`, 'Sample');
}

void bootstrap();
