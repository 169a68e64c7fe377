import type { LoadResult } from '../loader/load';
import type { LoadOptions } from '../loader/options';
import type { PropsError } from '../problems/props-error';
import type { Call } from './call';

/**
 * A boot for the command line. It runs the real providers of this folder, so that every rule here
 * reaches `check`. It differs from a boot in three ways: the command chooses each root's options, no
 * factory of `forRootAsync` is called, and a problem is collected where a boot would stop.
 */
export interface DryRun {
  /** The options that a root loads. A root that gets none provides nothing. */
  optionsOf(call: Call): LoadOptions | undefined;
  /** Gets each load that a root makes, with its findings deferred. */
  onLoad(call: Call, load: LoadResult): void;
  /** Gets the errors that belong to no load. */
  readonly errors: PropsError[];
}

let current: DryRun | undefined;

export function currentDryRun(): DryRun | undefined {
  return current;
}

/** Makes a dry run of every boot from now on. */
export function beginDryRun(dryRun: DryRun): void {
  current = dryRun;
}
