import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig } from 'rolldown';

// `nest build` leaves a file for each source file, and Node takes several times as long to load
// those as to load one. They are replaced here by the library, the command and the part that both
// share. The declarations stay as they are.

const dropUnbundledFiles = {
  name: 'drop-unbundled-files',
  buildStart() {
    for (const file of readdirSync('dist', { recursive: true })) {
      if (file.endsWith('.js') || /^cli[\\/].*\.d\.ts$/.test(file)) rmSync(join('dist', file));
    }
  },
};

export default defineConfig({
  input: { index: 'lib/index.ts', 'cli/bin': 'lib/cli/bin.ts' },
  platform: 'node',
  external: /^(node:|@nestjs\/|class-|reflect-metadata$|js-yaml$|nestjs-props\/)/,
  plugins: [dropUnbundledFiles],
  experimental: { attachDebugInfo: 'none' },
  output: {
    dir: 'dist',
    format: 'cjs',
    chunkFileNames: 'core.js',
    comments: false,
    esModule: true,
  },
});
