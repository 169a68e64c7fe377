import type { Change } from '../inspection/changes';
import { rowsOf } from '../inspection/rows';
import { mask } from '../problems/masking';
import { type Origin, originOf, type Problem } from '../problems/problem';
import { definitionError, reportingToCaller } from '../problems/props-error';
import { isClass, isObject } from '../schema/option-rules';
import type { ConfigClass } from '../schema/types';
import { entrance, type Loaded, loadMore } from './load';
import type { LoadOptions } from './options';
import { type Current, type Listener, Reloader } from './reloader';
import { WarningLog } from './warning-log';
import { watch } from './watch';

/** One key, its value and where that came from. */
export interface Explanation {
  readonly key: string;
  readonly field: string;
  /** The value as text, masked if it is a secret. `undefined` when unset. */
  readonly value: string | undefined;
  readonly origin: Origin | undefined;
  /** The origins that lost, the highest first. */
  readonly overridden: Origin[];
}

/** What `loadProps` read. Under `PropsModule` it can be injected, and replaced in tests. */
export class LoadedProps {
  // A true private field, so that logging this object shows no text that was read.
  readonly #current: Current;
  #reloader: Reloader | undefined;
  readonly #stopWatching: (() => void) | undefined;

  /** @internal */
  constructor(loaded: Loaded, options?: Current['options']) {
    if (!((loaded as Partial<Loaded> | undefined)?.warnings instanceof WarningLog)) {
      throw definitionError('LoadedProps comes from loadProps(options), not from new');
    }
    this.#current = { loaded, instances: new Map(), options: options ?? always(loaded.options) };
    const wanted = loaded.options.watch;
    if (wanted) {
      this.#stopWatching = watch(
        this.#current,
        this.#reloading(),
        (wanted === true ? undefined : wanted.interval) ?? 1000,
      );
    }
  }

  /** @internal */
  static loadOf(props: unknown): Loaded | undefined {
    return isObject(props) && #current in props ? props.#current.loaded : undefined;
  }

  /** Every warning of the newest load, also those past the 50 that are logged. */
  get warnings(): Problem[] {
    return this.#current.loaded.warnings.all();
  }

  /** The newest instance of a class. A class that was not in `classes` is built on first use. */
  get<T extends object>(type: ConfigClass<T>): T {
    if (!isClass(type)) throw definitionError('a class with @Prop fields was expected');
    const { loaded, instances } = this.#current;
    if (!loaded.instances.has(type)) {
      // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame
      reportingToCaller(this.get, () => loadMore(loaded, [type]));
    }
    return (instances.get(type) ?? loaded.instances.get(type)) as T;
  }

  /** A row for each key of the classes built so far. It is safe to log. */
  explain(): Explanation[] {
    return [...this.#current.loaded.instances.values()]
      .flatMap(rowsOf)
      .map(({ key, field, text, masked, origin, overridden }) => ({
        key,
        field: field.label,
        value: text === undefined ? undefined : mask({ text, masked }),
        origin: origin && originOf(origin),
        overridden: overridden.map(originOf),
      }));
  }

  /**
   * Reads every source again and rebuilds every class. Instances never change: `get` gives the new
   * ones.
   *
   * @returns The keys whose values have changed.
   * @throws PropsError on any problem. Every class then keeps its last good values.
   */
  reload(): Promise<Change[]> {
    return this.#reloading().reload();
  }

  /**
   * Calls a listener after each reload that changes a class.
   *
   * @returns What removes the listener.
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
    const { listeners } = this.#reloading();
    const own = listeners.get(type) ?? new Set();
    const call: Listener = (next, previous) => listener(next as T, previous as T);
    listeners.set(type, own.add(call));
    return () => void own.delete(call);
  }

  /** Stops `watch`. Under Nest, closing the application does this. */
  close(): void {
    this.#stopWatching?.();
  }

  #reloading(): Reloader {
    return (this.#reloader ??= new Reloader(this.#current));
  }
}

/** Made here, so that it does not hold on to the first load. */
function always(options: LoadOptions): () => LoadOptions {
  return () => options;
}

/**
 * Loads the configuration at once and without Nest: for `main.ts`, a migration or a script.
 *
 * @example
 * const props = loadProps({ file: 'app.properties', classes: [ServerConfig] });
 * props.get(ServerConfig).port;
 * @throws PropsError with every problem of every class.
 */
export function loadProps(options: LoadOptions = {}): LoadedProps {
  return reportingToCaller(loadProps, () => new LoadedProps(entrance.load(options)));
}
