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

  /** The draft's options, as a process with this `NODE_ENV` gets them. It sets that variable. */
  function optionsUnder(NODE_ENV: string | undefined) {
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = NODE_ENV;
    const exports = { default: undefined as never };
    run(exports, () => library, process, Reflect, String, Number, Boolean);
    return exports.default as library.LoadOptions & { classes: library.ConfigClass[] };
  }
  return { code, folder, optionsUnder };
}
