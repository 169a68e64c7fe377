import { inspect } from 'node:util';
import type { PropsLogger } from '../loader/options';
import type { Finding } from '../problems/finding';
import { errorOf, PropsError } from '../problems/props-error';

/* eslint-disable @typescript-eslint/no-require-imports -- Nest is loaded only once there is something to say */

/** Nest's `Logger`, or the console where Nest cannot be required, as under Jest in ESM mode. */
export const nestLogger: PropsLogger = {
  warn(message) {
    let logger: PropsLogger = console;
    try {
      const { Logger } = require('@nestjs/common') as typeof import('@nestjs/common');
      logger = new Logger('PropsModule');
    } catch {
      // The console will do.
    }
    logger.warn(message);
  },
};

/** Runs a step of the boot, and shapes its error so that Nest prints the report once. */
export function duringBoot<T>(step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof PropsError) shapeForNest(error);
    throw error;
  }
}

export function failBoot(finding: Finding): never {
  return duringBoot(() => {
    throw errorOf([finding]);
  });
}

function shapeForNest(error: PropsError): void {
  const { name, message, stack } = error;
  // Nest 11 and 12 inspect the error. Its frames would be only Nest's and ours.
  Object.defineProperty(error, inspect.custom, {
    value: () => `${name}: ${message}`,
    configurable: true,
  });
  if (!isNest10()) return;
  // Nest 10 prints the message and then the stack, which starts with the message again. A crash
  // prints the stack and the enumerable properties, so the report moves from one to the other.
  error.stack = stack?.replace(message, () => message.slice(0, message.indexOf('\n')));
  Object.defineProperty(error, 'message', { enumerable: true });
}

function isNest10(): boolean {
  try {
    return (require('@nestjs/common/package.json') as { version: string }).version.startsWith(
      '10.',
    );
  } catch {
    return false;
  }
}
