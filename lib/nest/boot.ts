import { setImmediate } from 'node:timers';
import { inspect } from 'node:util';
import { loadMore } from '../loader/load';
import { type LoadedProps, reloaderOf } from '../loader/loaded-props';
import type { Finding } from '../problems/finding';
import { errorOf, PropsError } from '../problems/props-error';
import { rememberProvided } from '../slots/instance';
import type { ConfigClass } from '../slots/model';
import { currentDryRun } from './dry-run';

/**
 * Runs a step of the boot, and shapes its error so that Nest prints the report once. A dry run
 * collects the error, and goes on without the step's result.
 */
export function duringBoot<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    const dryRun = currentDryRun();
    if (dryRun) return void dryRun.errors.push(error);
    shapeForNest(error);
    throw error;
  }
}

export function failBoot(finding: Finding): void {
  duringBoot(() => {
    throw errorOf([finding]);
  });
}

function shapeForNest(error: PropsError): void {
  const { name, message, stack } = error;
  // Nest 11 and 12 print the error with `inspect`. The stack is left out, as no frame is the
  // application's.
  const value = (): string => `${name}: ${message}`;
  Object.defineProperty(error, inspect.custom, { value, configurable: true });
  if (!isNest10()) return;
  // Nest 10 prints the message and then the stack, so the stack must not repeat the report. A crash
  // prints only the stack and the enumerable properties, so the message becomes enumerable.
  error.stack = stack?.replace(message, () => message.slice(0, message.indexOf('\n')));
  Object.defineProperty(error, 'message', { enumerable: true });
}

function isNest10(): boolean {
  // A bundler accepts a `require` that it cannot resolve only if the call is directly inside a
  // `try`.
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a failed boot asks for this
    const { version } = require('@nestjs/common/package.json') as { version: string };
    return version.startsWith('10.');
  } catch {
    return false;
  }
}

/** Taken now, as a test may fake the timers before it boots an application. */
const realSetImmediate = setImmediate;

/**
 * Waits until Nest has made every provider that waits for nothing slow. Nest makes those providers
 * in a chain of promises, and Node runs the next tick only after that chain.
 */
export function waitForOtherProviders(): Promise<void> {
  return new Promise((resume) => {
    process.nextTick(resume);
    realSetImmediate(resume); // Under Jest's fake timers, no tick runs.
  });
}

export function optionalDependency<Token>(token: Token): { token: Token; optional: true } {
  return { token, optional: true };
}

/**
 * A class's instance. Only this class is built, so that a test can replace one of its siblings. If
 * the class fails, the siblings are built too, so that one report has all their problems.
 */
export function getOrReportAll(
  type: ConfigClass,
  siblings: readonly ConfigClass[],
  props: LoadedProps,
): object | undefined {
  return duringBoot(() => {
    try {
      const instance = props.get(type);
      if (reloaderOf(props) && !currentDryRun()) rememberProvided(instance);
      return instance;
    } catch (error) {
      const loaded = reloaderOf(props)?.result;
      if (loaded) loadMore(loaded, siblings);
      throw error;
    }
  });
}
