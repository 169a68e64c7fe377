import { setImmediate } from 'node:timers';
import { loadMore } from '../loader/load';
import { LoadedProps } from '../loader/loaded-props';
import type { ConfigClass } from '../slots/model';
import { duringBoot } from './nest-output';

/** Taken now, as a test may fake the timers before it boots an application. */
const realSetImmediate = setImmediate;

/**
 * Waits for every provider that waits for nothing else. Nest makes those in a chain of promises,
 * and Node runs a tick only once that has run out.
 */
export function otherProviders(): Promise<void> {
  return new Promise((resume) => {
    process.nextTick(resume);
    realSetImmediate(resume); // Under Jest's fake timers, no tick runs.
  });
}

export function optional<Token>(token: Token): { token: Token; optional: true } {
  return { token, optional: true };
}

/**
 * Builds only the class that is asked for, so a test can replace another. If it fails, all are
 * reported.
 */
export function instanceOf(
  type: ConfigClass,
  siblings: readonly ConfigClass[],
  props: LoadedProps,
): object {
  return duringBoot(() => {
    try {
      return props.get(type);
    } catch (error) {
      const loaded = LoadedProps.resultOf(props);
      if (loaded) loadMore(loaded, siblings);
      throw error;
    }
  });
}
