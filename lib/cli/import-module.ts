import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { reasonOf } from '../problems/finding';
import { maskEmbedded } from '../problems/masking';
import { PropsError } from '../problems/props-error';
import { isObject } from '../schema/option-rules';
import { WrongCall } from './outcome';

const WHAT_TO_PASS =
  'Build the application and pass the compiled file that exports its root module,\nsuch as dist/app.module.js.';

/** A CommonJS or ES module's exports, by name. */
export async function importModule(path: string): Promise<Record<string, unknown>> {
  let file: string;
  try {
    file = require.resolve(resolve(path));
  } catch {
    throw new WrongCall(`there is no module at ${resolve(path)}\n${WHAT_TO_PASS}`);
  }

  try {
    const namespace = (await import(pathToFileURL(file).href)) as Record<string, unknown>;
    // A compiled CommonJS file's exports, its own default among them, arrive as the default.
    const inner = namespace.default;
    return isObject(inner) && !('classes' in inner || 'module' in inner)
      ? { ...namespace, default: undefined, ...inner }
      : { ...namespace };
  } catch (error) {
    if (error instanceof PropsError) throw error; // It called `loadProps` as it loaded.
    const { code } = (error ?? {}) as NodeJS.ErrnoException;
    const isNoCode = /\.[cm]?ts$/.test(file) || code === 'ERR_UNKNOWN_FILE_EXTENSION';
    const [reason = ''] = reasonOf(error).split('\n');
    throw new WrongCall(
      `Node cannot load ${path}: ${maskEmbedded(reason)}${isNoCode ? `\n${WHAT_TO_PASS}` : ''}`,
    );
  }
}
