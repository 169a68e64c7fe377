import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';

export const STALLED = Symbol('stalled');

/** Only idle time counts, as a large application may take long to load on a slow machine. */
const MAX_IDLE_MS = 15_000;

/**
 * Waits for work that the application's code has to finish. Gives `STALLED` once Node has nothing
 * left to run, or has been idle for too long. Rejects with any error that the code leaves uncaught.
 */
export async function untilStalled<T>(work: Promise<T>): Promise<T | typeof STALLED> {
  const start = performance.eventLoopUtilization();
  let stopListening = (): void => undefined;
  const trouble = new Promise<typeof STALLED>((resolve, reject) => {
    const stall = (): void => resolve(STALLED);
    const timer = setInterval(() => {
      if (performance.eventLoopUtilization(start).idle > MAX_IDLE_MS) stall();
    }, 500).unref();
    process.on('beforeExit', stall).on('uncaughtException', reject);
    stopListening = () => {
      clearInterval(timer);
      process.off('beforeExit', stall).off('uncaughtException', reject);
    };
  });
  try {
    return await Promise.race([work, trouble]);
  } finally {
    stopListening();
  }
}

/** Waits until every chain of promises and ticks has ended. This package's providers wait for no more. */
export async function untilIdle(): Promise<void> {
  await setImmediate();
}
