// Under Jest in ESM mode, Nest cannot be required. The boot's lines must not go to the console then.
import 'reflect-metadata';
import { jest } from '@jest/globals';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Prop, PropsModule } from 'nestjs-props';

it('prints no line of its own', async () => {
  class Config {}
  Prop({ default: 1 })(Config.prototype, 'a');
  class AppModule {}
  Module({ imports: [PropsModule.forRoot({ classes: [Config] })] })(AppModule);
  const spies = ['log', 'warn'].map((method) => jest.spyOn(console, method));
  const app = await NestFactory.createApplicationContext(AppModule);
  expect([app.get(Config).a, ...spies.flatMap(({ mock }) => mock.calls)]).toEqual([1]);
  process.stdout.write('job done');
});
