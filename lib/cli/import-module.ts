import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { orUndefined, reasonOf } from '../problems/finding';
import { maskEmbedded } from '../problems/masking';
import { PropsError } from '../problems/props-error';
import { isObject } from '../schema/option-rules';
import { TakeOver } from './take-over';
import { WrongCall } from './terminal';
import { STALLED, untilIdle, untilStalled } from './waiting';

const WHAT_TO_PASS =
  'Build the application and pass the compiled file that starts it, such as dist/main.js,\nor a file that exports its root module, such as dist/app.module.js.';

export type Exports = Record<string, unknown>;

/** A file of the application, once it has run as far as it may. */
export interface ImportedFile {
  readonly path: string;
  /** Empty if the file waits for `NestFactory` at its top level, and so never finishes. */
  readonly exported: Exports;
  readonly takeOver: TakeOver;
  /** The file itself names `NestFactory`, and so is likely to call it. */
  readonly namesNestFactory: boolean;
  /** How many calls of `NestFactory` the file's own code has. */
  readonly factoryCallCount: number;
  /** Lets the program run until it tries to start an application, or has nothing left to do. */
  awaitStart(): Promise<unknown>;
}

/** Imports a CommonJS or ES module. If it calls `NestFactory`, that call never returns. */
export async function importFile(path: string): Promise<ImportedFile> {
  const file = orUndefined(() => require.resolve(resolve(path)));
  if (!file) throw new WrongCall(`there is no module at ${resolve(path)}\n${WHAT_TO_PASS}`);

  const takeOver = new TakeOver();
  await takeOver.begin(file);
  const orExplained = <T>(work: Promise<T>): Promise<T | typeof STALLED> =>
    untilStalled(work).catch((error: unknown) => {
      throw explainThrow(error, path, file);
    });

  // A CommonJS file that has called `NestFactory` finishes a moment later, with its exports. A second
  // application that starts beside the first has made its call by then too.
  const afterStart = takeOver.started.then(untilIdle).then((): Exports => ({}));
  const exported = await orExplained(Promise.race([importExports(file), afterStart]));
  if (exported === STALLED) {
    throw new WrongCall(
      `${path} never finished loading, and never called NestFactory\nSomething that it awaits at its top level does not settle.`,
    );
  }
  await orExplained(untilIdle());
  const code = readFileSync(file, 'utf8');
  return {
    path,
    exported,
    takeOver,
    namesNestFactory: code.includes('NestFactory'),
    factoryCallCount: code.match(/NestFactory\.create\w*\(/g)?.length ?? 0,
    awaitStart: () => orExplained(afterStart),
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
