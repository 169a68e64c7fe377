import { dts } from 'rollup-plugin-dts';

/** The plugin drops the attribute that lib/nest/nest-types.ts needs. */
const keepResolutionMode = {
  name: 'keep-resolution-mode',
  renderChunk: (code) =>
    code.replace(
      /^import (\{.*\} from '@nestjs\/common');/m,
      "import type $1 with { 'resolution-mode': 'import' };",
    ),
};

// Joins the declarations that the exports reach into one file, and leaves out all others.
export default {
  input: 'build/index.d.ts',
  external: ['@nestjs/common'],
  output: { file: 'dist/index.d.ts' },
  plugins: [dts(), keepResolutionMode],
};
