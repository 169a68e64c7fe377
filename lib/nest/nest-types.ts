// Without the attribute, these CommonJS declarations do not compile against the ESM-only Nest 12
// under `module: node16`.
export type { DynamicModule, FactoryProvider } from '@nestjs/common' with {
  'resolution-mode': 'import',
};
