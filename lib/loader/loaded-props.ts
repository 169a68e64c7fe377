import { rowsOf } from '../inspection/rows';
import { mask } from '../problems/masking';
import { type Origin, originOf, type Problem } from '../problems/problem';
import { definitionError, reportingToCaller } from '../problems/props-error';
import { isClass, isObject } from '../schema/option-rules';
import type { ConfigClass } from '../schema/types';
import { load, type Loaded, loadMore } from './load';
import type { LoadOptions } from './options';
import { WarningLog } from './warning-log';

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
  readonly #loaded: Loaded;

  /** @internal */
  constructor(loaded: Loaded) {
    if (!((loaded as Partial<Loaded> | undefined)?.warnings instanceof WarningLog)) {
      throw definitionError('LoadedProps comes from loadProps(options), not from new');
    }
    this.#loaded = loaded;
  }

  /** @internal */
  static loadOf(props: unknown): Loaded | undefined {
    return isObject(props) && #loaded in props ? props.#loaded : undefined;
  }

  /** Every warning so far, also those past the 50 that are logged. */
  get warnings(): Problem[] {
    return this.#loaded.warnings.all();
  }

  /** The one instance of a class. A class that was not in `classes` is built on first use. */
  get<T extends object>(type: ConfigClass<T>): T {
    if (!isClass(type)) throw definitionError('a class with @Prop fields was expected');
    if (!this.#loaded.instances.has(type)) {
      // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a frame
      reportingToCaller(this.get, () => loadMore(this.#loaded, [type]));
    }
    return this.#loaded.instances.get(type) as T;
  }

  /** A row for each key of the classes built so far. It is safe to log. */
  explain(): Explanation[] {
    return [...this.#loaded.instances.values()]
      .flatMap(rowsOf)
      .map(({ key, field, text, masked, origin, overridden }) => ({
        key,
        field: field.label,
        value: text === undefined ? undefined : mask({ text, masked }),
        origin: origin && originOf(origin),
        overridden: overridden.map(originOf),
      }));
  }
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
  return reportingToCaller(loadProps, () => new LoadedProps(load(options)));
}
