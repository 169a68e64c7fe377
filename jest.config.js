module.exports = {
  roots: ['<rootDir>/test'],
  testRegex: '\\.spec\\.ts$',
  modulePathIgnorePatterns: ['<rootDir>/test/bench'],
  moduleNameMapper: { '^nestjs-props$': `${process.env.RELEASE ?? '<rootDir>'}/lib/index.ts` },
  setupFiles: ['<rootDir>/test/support/seed.ts'],
  maxWorkers: '100%',
  testTimeout: 60_000,
  // Nest 12 and ArkType ship as ES modules only, so SWC turns them into CommonJS for Jest.
  transform: {
    '\\.ts$': ['ts-jest', { tsconfig: '<rootDir>/test/tsconfig.json' }],
    '\\.js$': '@swc/jest',
  },
  transformIgnorePatterns: ['/node_modules/(?!@nestjs/|@ark/|ark)'],
};
