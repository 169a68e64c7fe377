import type { LoadResult } from '../loader/load';
import type { LoadOptions } from '../loader/options';
import type { ConfigClass } from '../slots/model';
import type { FactoryProvider } from './nest-types';

export const REGISTRATION = 'nestjs-props:registration';

/** What one call of `forRoot`, `forRootAsync` or `forFeature` was given. */
export interface Call {
  readonly kind: 'root' | 'loaded' | 'async' | 'feature';
  readonly isGlobal: boolean;
  /** What `loadProps` has read, for a root of the kind `loaded`. */
  readonly loaded?: LoadResult;
  readonly options: LoadOptions & { readonly classes: readonly ConfigClass[] };
}

let count = 0;

/** Rides along in each dynamic module, where the command line finds it without starting Nest. */
export class Registration {
  /** Nest 10 tells dynamic modules apart by their JSON, in which classes are only their names. */
  readonly id = ++count;
  // Out of that JSON and of Nest's logs, since options may hold secrets.
  readonly #call: Call;

  constructor(call: Call) {
    this.#call = call;
  }

  get call(): Call {
    return this.#call;
  }
}

/**
 * A module's provider of its own, with the registration on it. One more provider would slow every
 * boot.
 */
export function registered(
  call: Call,
  factory: Omit<FactoryProvider, 'provide'>,
): FactoryProvider & { registration: Registration } {
  return { provide: REGISTRATION, ...factory, registration: new Registration(call) };
}
