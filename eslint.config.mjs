import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import layers from './eslint.layers.mjs';

function packageRule(files, knowsNest) {
  const banned = [
    { regex: '^nestjs-props', message: 'Import the file itself.' },
    {
      regex: '^@nestjs/',
      allowTypeImports: knowsNest,
      message: 'Only nest/ and cli/ know Nest, and only its types.',
    },
  ];
  return {
    files,
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns: banned }] },
  };
}

export default defineConfig(
  { ignores: ['**/dist/', 'build/', 'coverage/'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['lib/**/*.ts', 'sample/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      curly: ['error', 'multi-line'],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': 'off', // It objects to `return fail()`.
      '@typescript-eslint/no-extraneous-class': 'off', // Nest modules are such classes.
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['lib/**/*.ts'],
    plugins: { layers },
    rules: { 'layers/imports': 'error' },
  },
  packageRule(['lib/**/*.ts'], false),
  packageRule(['lib/nest/**/*.ts', 'lib/cli/**/*.ts'], true),
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
);
