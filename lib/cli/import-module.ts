import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { orUndefined, reasonOf } from '../problems/finding';
import { maskEmbedded } from '../problems/masking';
import { PropsError } from '../problems/props-error';
import { isObject } from '../schema/option-rules';
import { WrongCall } from './terminal';
import { STALLED, untilStalled } from './waiting';

const WHAT_TO_PASS =
  'Build the application and pass the compiled file that starts it, such as dist/main.js,\nor a file that exports its root module, such as dist/app.module.js.';

const FACTORY_METHODS = ['create', 'createApplicationContext', 'createMicroservice'];

export type Exports = Record<string, unknown>;

/** A file of the application, once it has run as far as it may. */
export interface ImportedFile {
  readonly path: string;
  /** Empty if the file waits for `NestFactory` at its top level, and so never finishes. */
  readonly exported: Exports;
  /** The file itself names `NestFactory`, and so is likely to call it. */
  readonly namesNestFactory: boolean;
  /** Waits for the file's call of `NestFactory`. Gives the root module, or nothing if none comes. */
  awaitRootModule(): Promise<unknown[]>;
}

/** Imports a CommonJS or ES module. If it calls `NestFactory`, that call never returns. */
export async function importFile(path: string): Promise<ImportedFile> {
  const file = orUndefined(() => require.resolve(resolve(path)));
  if (!file) throw new WrongCall(`there is no module at ${resolve(path)}\n${WHAT_TO_PASS}`);

  const { firstCall } = await interceptNestFactory(file);
  const orExplained = <T>(work: Promise<T>): Promise<T | typeof STALLED> =>
    untilStalled(work).catch((error: unknown) => {
      throw explainThrow(error, path, file);
    });

  // A CommonJS file that has called `NestFactory` finishes a moment later, with its exports.
  const afterCall = firstCall.then(
    () => new Promise<Exports>((resume) => setImmediate(resume, {})),
  );
  const exported = await orExplained(Promise.race([importExports(file), afterCall]));
  if (exported === STALLED) {
    throw new WrongCall(
      `${path} never finished loading, and never called NestFactory\nSomething that it awaits at its top level does not settle.`,
    );
  }
  return {
    path,
    exported,
    namesNestFactory: readFileSync(file, 'utf8').includes('NestFactory'),
    async awaitRootModule() {
      const modules = await orExplained(firstCall);
      return modules === STALLED ? [] : modules;
    },
  };
}

async function importExports(file: string): Promise<Exports> {
  const namespace = (await import(pathToFileURL(file).href)) as Exports;
  // All the exports of a compiled CommonJS file, even its own default, arrive as the default.
  const inner = namespace.default;
  return isObject(inner) && !('classes' in inner || 'module' in inner)
    ? { ...namespace, default: undefined, ...inner }
    : { ...namespace };
}

/** Replaces the methods of the `NestFactory` that a file would import, if Nest is installed there. */
async function interceptNestFactory(file: string): Promise<{ firstCall: Promise<unknown[]> }> {
  const core = orUndefined(() => createRequire(file).resolve('@nestjs/core'));
  const factory = core && (await importExports(core).catch((): Exports => ({}))).NestFactory;
  const firstCall = new Promise<unknown[]>((onCall) => {
    if (!isObject(factory)) return;
    for (const method of FACTORY_METHODS) {
      factory[method] = (rootModule: unknown): Promise<never> => {
        onCall([rootModule]);
        return new Promise(() => undefined);
      };
    }
  });
  return { firstCall };
}

function explainThrow(error: unknown, path: string, file: string): Error {
  if (error instanceof PropsError) return error; // The file has called a `from` function.
  const { code, stack = '' } = (error ?? {}) as NodeJS.ErrnoException;
  const isNoCode = /\.[cm]?ts$/.test(file) || code === 'ERR_UNKNOWN_FILE_EXTENSION';
  const frame = stack
    .split('\n')
    .find((line) => /^\s+at (?!(?:.* \()?node:).*:\d+:\d+\)?$/.test(line));
  const lines = [
    `Node cannot load ${path}: ${maskEmbedded(reasonOf(error))}`,
    ...(isNoCode ? [WHAT_TO_PASS] : frame ? [`It was thrown ${frame.trim()}`] : []),
  ];
  return new WrongCall(lines.join('\n'));
}
