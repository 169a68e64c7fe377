import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A layer may import only those after it. */
const LAYERS = [
  'cli',
  'nest',
  'loader',
  'binding',
  'schema',
  'sources',
  'converters',
  'syntax',
  'problems',
];

function importRule(layer, position) {
  const above = [...LAYERS.slice(0, position), 'index'];
  const patterns = [
    { regex: `^(\\.\\./)+(${above.join('|')})(/|$)`, message: 'Imports point down the layers.' },
    { regex: '^nestjs-props', message: 'Import the file itself.' },
    {
      regex: '^@nestjs/',
      allowTypeImports: layer === 'nest' || layer === 'cli',
      message: 'Only nest/ and cli/ know Nest, and only its types.',
    },
  ];
  return {
    files: [`lib/${layer}/**`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['**/dist/', 'coverage/'] },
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
  LAYERS.map(importRule),
  { files: ['test/**/*.ts'], extends: [typescript.configs.recommended] },
  { files: ['test/**'], languageOptions: { globals: globals.jest } },
);
