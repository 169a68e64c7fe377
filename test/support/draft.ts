import { runInThisContext } from 'node:vm';
import * as library from 'nestjs-props';
import { COMPILERS } from './compile';
import { folderWith } from './files';
import { cli } from './processes';

/** Runs `generate` on some files, in a folder that has other files too. */
export function generate(files: Record<string, string>, others: Record<string, string> = {}) {
  const folder = folderWith({ ...files, ...others });
  const { stdout: code, stderr, status } = cli(['generate', ...Object.keys(files)], folder);
  expect([status, stderr]).toEqual([0, '']);
  const run = runInThisContext(
    `(exports, require, process, Reflect, String, Number, Boolean) => {${COMPILERS.tsc(code)}\n}`,
  );

  /** The draft's options, as a process with this `NODE_ENV` gets them. */
  function optionsUnder(NODE_ENV: string | undefined) {
    const exports = { default: undefined as never };
    run(exports, () => library, { env: { NODE_ENV } }, Reflect, String, Number, Boolean);
    return exports.default as library.LoadOptions & { classes: library.ConfigClass[] };
  }
  return { code, folder, optionsUnder };
}
