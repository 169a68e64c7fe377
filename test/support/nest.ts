import { Module, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';

export function moduleOf(metadata: ModuleMetadata) {
  @Module(metadata)
  class TestModule {}
  return TestModule;
}

export function boot(metadata: ModuleMetadata) {
  return NestFactory.createApplicationContext(moduleOf(metadata), {
    logger: false,
    abortOnError: false,
  });
}
