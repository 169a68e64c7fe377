import { readdirSync, rmSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { defineConfig } from 'rolldown';

// `nest build` leaves a file for each source file, and Node takes several times as long to load
// those as to load one. They are replaced here. The declarations stay as they are.
//
// Most of an import's time is Node compiling code that is never called. So what a plain load does
// not need goes into late chunks, each required when its code is first used.

/**
 * A late chunk's name, and its source files. All others, and so a report of a missing file, are in
 * `core`.
 */
const LATE = {
  text: /^(problems\/(masking|secret-names)|slots\/secrets|binding\/(mangled|manglings|redacted))$/,
  properties: /^formats\/(code-pages|properties\/(java|plain|write))$|^sources\/profile/,
  env: /^formats\/(env|doubts)$/,
  trees: /^formats\/(documents|flatten|json|tree|yaml)$|^sources\/values$/,
  folders: /^sources\/(directory|mounted)$/,
  parts:
    /^slots\/(json-text|lists|marking|records)$|^binding\/(copy|presence)$|^converters\/(list|slips|standard-schema)$|^schema\/(mapped-types|spelling)$/,
  placeholders: /^placeholders\/(?!reader)/,
  validation: /^validation\//,
  unread: /^inspection\/unread\/(?!quick-look)/,
  instances: /^inspection\/(changes|rows)$|^loader\/(instance-source|reloader|watch)$/,
  nest: /^nest\/(async-root|feature)$/,
};

function chunkOf(id) {
  const file = relative('lib', id).replaceAll(sep, '/').replace(/\.ts$/, '');
  if (/^(cli\/|index$|\.\.)/.test(file)) return null;
  return Object.keys(LATE).find((name) => LATE[name].test(file)) ?? 'core';
}

const GETTER =
  /Object\.defineProperty\(exports, ['"]([\w$]+)['"], \{\s*enumerable: true,\s*get: function ?\(\) \{\s*return ([\w$]+);\s*\}\s*\}\);/g;

/**
 * Turns each `require` of a late chunk into a getter of `chunks`. A late chunk is handed that
 * object and does not require `core`, which after Jest's `resetModules` would be a second copy.
 */
const requireLate = {
  name: 'require-late',
  renderChunk(code, { name }) {
    const isLate = name in LATE;
    // Nothing that is exported is ever assigned again, so it needs no getter.
    let result = code.replace(GETTER, 'exports.$1 = $2;');
    for (const [line, variable, chunk] of code.matchAll(
      /^(?:const (\w+) = )?require\("\.\.?\/(\w+)\.js"\);\n/gm,
    )) {
      if (chunk === 'core' && !isLate) {
        result = result.replace(line, `${line}const { chunks } = ${variable};\n`);
      } else {
        result = result.replace(line, '');
        if (variable) result = result.replaceAll(`${variable}.`, `chunks.${chunk}.`);
      }
    }
    if (isLate) return `module.exports = (chunks, exports) => {\n${result}\nreturn exports;\n};`;
    if (name !== 'core') return result;
    const getters = Object.keys(LATE).map(
      (each) => `  get ${each}() { return defineChunk('${each}', require('./${each}.js')); },`,
    );
    return [
      `const defineChunk = (name, define) => Object.defineProperty(chunks, name, { value: define(chunks, {}) })[name];`,
      `const chunks = (exports.chunks = {\n  core: exports,\n${getters.join('\n')}\n});`,
      result,
    ].join('\n');
  },
};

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
  plugins: [dropUnbundledFiles, requireLate],
  // A class's fields become assignments in its constructor, which is one function less to compile.
  tsconfig: false,
  transform: {
    assumptions: { setPublicClassFields: true },
    typescript: { removeClassFieldsWithoutInitializer: true },
  },
  preserveEntrySignatures: 'allow-extension',
  experimental: { attachDebugInfo: 'none' },
  output: {
    dir: 'dist',
    format: 'cjs',
    chunkFileNames: '[name].js',
    codeSplitting: {
      includeDependenciesRecursively: false,
      groups: [{ name: chunkOf, debugName: 'chunks' }],
    },
    comments: false,
    postBanner: ({ name }) => (name === 'cli/bin' ? '' : "'use strict';"),
    esModule: true,
  },
});
