import { factsOf } from '../inspection/facts';
import { summarize } from '../inspection/summary';
import type { PropsLogger } from '../loader/options';
import type { ConfigClass, Load } from '../slots/model';

/** The parts of Nest's `Logger` that are used here. */
interface NestLogger extends PropsLogger {
  log(message: string): void;
  /** The logger that the application has chosen. There is none under `logger: false`. */
  readonly localInstance?: { isLevelEnabled?(level: string): boolean };
}

/** Nest's `Logger`, or `undefined` where Nest cannot be required, as under Jest in ESM mode. */
export function nestLogger(): NestLogger | undefined {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- `loadProps` must not load Nest
    const { Logger } = require('@nestjs/common') as { Logger: new (context: string) => NestLogger };
    return new Logger('PropsModule');
  } catch {
    return undefined;
  }
}

/** Logs what a load has read. If Nest would drop the lines, they are not even made. */
export function logSummary(load: Load, expected: Iterable<ConfigClass>): void {
  const logger = nestLogger();
  // The static `Logger.isLevelEnabled` is of no use, as Nest 10 answers false by default.
  const chosen = logger?.localInstance;
  if (!chosen || chosen.isLevelEnabled?.('log') === false) return;
  for (const line of summarize(factsOf(load, expected))) logger.log(line);
}
