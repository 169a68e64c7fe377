import type { Change } from '../inspection/changes';
import { rowsOf } from '../inspection/rows';
import { mask } from '../problems/masking';
import { type Origin, originOf, type Problem } from '../problems/problem';
import { definitionError, reportingToCaller } from '../problems/props-error';
import { isClass, isObject } from '../schema/option-rules';
import { SHARED } from '../schema/shared';
import type { ConfigClass } from '../slots/model';
import { viaOf } from '../slots/via';
import { HiddenState } from './hidden-state';
import { loadMore, type LoadResult, startLoad } from './load';
import type { LoadOptions } from './options';
import { type ChangeListener, type OptionsFactory, Reloader } from './reloader';
import { WarningLog } from './warning-log';
import { watch } from './watch';

/** One key, with its value and the value's origin. */
export interface Explanation {
  readonly key: string;
  readonly field: string;
  /** The value as text, masked if it is a secret. `undefined` when unset. */
  readonly value: string | undefined;
  readonly origin: Origin | undefined;
  /** The origins of the texts that placeholders have put into the value. Absent if there are none. */
  readonly via?: Origin[];
  /** The origins of the values that lost, the highest first. */
  readonly overridden: Origin[];
}

const reloaders = new HiddenState<Reloader>();

/** The state behind a `LoadedProps` that this copy of the package has made. */
export function reloaderOf(props: unknown): Reloader | undefined {
  return isObject(props) ? reloaders.get(props) : undefined;
}

function requireReloader(props: LoadedProps): Reloader {
  const reloader = reloaderOf(props);
  if (reloader) return reloader;
  throw definitionError('a method of LoadedProps was called on another object');
}

/** A loaded configuration. Under `PropsModule`, you can inject it, and replace it in tests. */
export class LoadedProps {
  /** Keeps `tsc` from taking any object with these methods for a `LoadedProps`. */
  declare private readonly brand: never;

  /** @internal */
  constructor(result: LoadResult, options?: OptionsFactory) {
    if (!((result as Partial<LoadResult> | undefined)?.warnings instanceof WarningLog)) {
      throw definitionError('LoadedProps comes from loadProps(options), not from new');
    }
    const wanted = result.options.watch;
    const interval = (typeof wanted === 'object' ? wanted.interval : undefined) ?? 1000;
    const reloader = new Reloader(result, interval, options);
    reloaders.set(this, reloader);
    if (wanted) watch(reloader, interval);
  }

  /** Every warning of the newest load, also those past the 50 that are logged. */
  get warnings(): Problem[] {
    return requireReloader(this).result.warnings.all();
  }

  /** The newest instance of a class. A class that was not in `classes` is built on first use. */
  get<T extends object>(type: ConfigClass<T>): T {
    if (!isClass(type)) throw definitionError('a class with @Prop fields was expected');
    const { result, instances, fallbackRootFor } = requireReloader(this);
    if (!result.instances.has(type)) {
      const fallbackRoot = fallbackRootFor?.(type);
      if (fallbackRoot) return fallbackRoot.get(type);
      // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame
      reportingToCaller(this.get, () => loadMore(result, [type]));
    }
    return (instances.get(type) ?? result.instances.get(type)) as T;
  }

  /** A row for each key of the classes built so far. Secrets are masked. */
  explain(): Explanation[] {
    const rows = [...requireReloader(this).result.instances.values()].flatMap(rowsOf);
    return rows.map(({ key, field, text, isSecret, origin, reading, overridden }) => {
      const via = viaOf(reading);
      return {
        key,
        field: field.label,
        value: text === undefined ? undefined : mask(text, isSecret),
        origin: origin && originOf(origin),
        ...(via && { via }),
        overridden: overridden.map(originOf),
      };
    });
  }

  /**
   * Reads every source again and rebuilds every class. Instances never change: `get` gives the new
   * ones.
   *
   * @returns The keys whose values have changed.
   * @throws PropsError on any problem. Every class then keeps its last good values.
   */
  reload(): Promise<Change[]> {
    return requireReloader(this).reload();
  }

  /**
   * Calls a listener after each reload that changes a class.
   *
   * @returns A function that removes the listener.
   *
   * @example
   * props.onChange(Limits, (next, previous) => pool.resize(next.connections));
   */
  onChange<T extends object>(
    type: ConfigClass<T>,
    listener: (next: T, previous: T) => unknown,
  ): () => void {
    if (typeof listener !== 'function') {
      throw definitionError('onChange takes a class, then a function');
    }
    this.get(type);
    const { listeners, result, fallbackRootFor } = requireReloader(this);
    const fallbackRoot = result.instances.has(type) ? undefined : fallbackRootFor?.(type);
    if (fallbackRoot) return fallbackRoot.onChange(type, listener);
    const own = listeners.get(type) ?? new Set();
    const call: ChangeListener = (next, previous) => listener(next as T, previous as T);
    listeners.set(type, own.add(call));
    return () => void own.delete(call);
  }

  /** Stops `watch`. Under Nest, closing the application does this. */
  close(): void {
    requireReloader(this).close();
  }
}

SHARED.loadedPropsClasses.add(LoadedProps);

/**
 * Loads the configuration at once and without Nest: for `main.ts`, a migration or a script.
 *
 * @example
 * const props = loadProps({ file: 'app.properties', classes: [ServerConfig] });
 * props.get(ServerConfig).port;
 * @throws PropsError with every problem of every class.
 */
export function loadProps(options: LoadOptions = {}): LoadedProps {
  return reportingToCaller(loadProps, () => makeProps(options));
}

let makeProps = (options: LoadOptions): LoadedProps => new LoadedProps(startLoad(options));

/** Replaces the load of `loadProps`. The command line does so before it imports a module. */
export function interceptLoadProps(replacement: typeof makeProps): void {
  makeProps = replacement;
}
