import { defineConfig } from 'rolldown';

// Node loads one file several times as fast as a file for each source file. The two entries share
// the library, `core.js`, so that the command sees the classes of the application that it imports.
export default defineConfig({
  input: { index: 'lib/index.ts', 'cli/bin': 'lib/cli/bin.ts' },
  platform: 'node',
  external: /^(node:|@nestjs\/|class-|reflect-metadata$|js-yaml$|nestjs-props\/)/,
  output: {
    dir: 'dist',
    cleanDir: true,
    format: 'cjs',
    chunkFileNames: '[name].js',
    codeSplitting: {
      groups: [{ name: 'core', test: (id) => !/lib[\\/](cli[\\/]|index)/.test(id) }],
    },
    strict: true,
    esModule: true,
    sourcemap: true,
    // Without this, the source's escapes for invisible characters become the characters themselves.
    charset: 'ascii',
    // Lines stay short, as Node prints the line that an uncaught error comes from.
    minify: { mangle: { keepNames: true }, compress: false, codegen: { removeWhitespace: false } },
    comments: false,
  },
});
