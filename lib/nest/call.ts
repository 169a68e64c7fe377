import type { LoadResult } from '../loader/load';
import { reloaderOf } from '../loader/loaded-props';
import { CLASSES, type LoadOptions } from '../loader/options';
import { definitionError } from '../problems/props-error';
import { BOOLEAN, checkOptions, FUNCTION, isObject, type Rule } from '../schema/option-rules';
import { SHARED, TWO_COPIES } from '../schema/shared';
import type { ConfigClass } from '../slots/model';
import type { NestModule } from './module-ref';
import type { DynamicModule, FactoryProvider } from './nest-types';

/** The options of `PropsModule.forRoot`. */
export interface PropsModuleOptions extends LoadOptions {
  /** Default: `true`. An application has one global root, so libraries pass `false`. */
  readonly isGlobal?: boolean | undefined;
}

/** The options of `PropsModule.forRootAsync`. */
export interface PropsModuleAsyncOptions {
  /** The classes to build and provide. Nest must know them before the factory runs. */
  readonly classes: readonly ConfigClass[];
  readonly imports?: DynamicModule['imports'];
  readonly inject?: FactoryProvider['inject'];
  /** Gives the other options. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as in Nest's own factories
  readonly useFactory: (...dependencies: any[]) => LoadOptions | Promise<LoadOptions>;
  /** Default: `true`. */
  readonly isGlobal?: boolean | undefined;
}

export const ASYNC_RULES: Record<keyof PropsModuleAsyncOptions, Rule> = {
  classes: CLASSES,
  imports: ['a list of modules', Array.isArray],
  inject: ['a list of tokens', Array.isArray],
  useFactory: FUNCTION,
  isGlobal: BOOLEAN,
};

/** Reads what `forRoot` was given: its options, or the result of `loadProps`. */
export function rootCall(given: unknown): Call {
  const loaded = reloaderOf(given)?.result;
  if (loaded) return loadedCall(loaded);
  if ([...SHARED.loadedPropsClasses].some((type) => given instanceof type)) {
    throw definitionError(
      `forRoot cannot take what another copy's loadProps has read, and ${TWO_COPIES}`,
    );
  }
  if (!isObject(given)) throw definitionError('PropsModule takes an options object');
  // Only these two options shape the module. The others may come from a deployment, so they are
  // checked at boot.
  const { isGlobal = true, classes = [], ...others } = given as PropsModuleOptions;
  checkOptions({ isGlobal, classes }, ASYNC_RULES);
  return { kind: 'root', isGlobal, options: { classes, ...others } };
}

function loadedCall(loaded: LoadResult): Call {
  const options = { ...loaded.options, classes: [...loaded.listed] };
  return { kind: 'loaded', loaded, isGlobal: true, options };
}

export const REGISTRATION = 'nestjs-props:registration';

/** What one call of `forRoot`, `forRootAsync` or `forFeature` was given. */
export interface Call {
  readonly kind: 'root' | 'loaded' | 'async' | 'feature';
  readonly isGlobal: boolean;
  /** What `loadProps` has read, for a root of the kind `loaded`. */
  readonly loaded?: LoadResult;
  readonly options: LoadOptions & { readonly classes: readonly ConfigClass[] };
}

/** Each call, by the factory of its module's `REGISTRATION` provider. */
const CALLS = new WeakMap<object, Call>();

let count = 0;

/**
 * Links a provider that the module already has to the module's call. An extra provider would slow
 * every boot.
 */
export function registerCall(
  call: Call,
  factory: Omit<FactoryProvider, 'provide'>,
): FactoryProvider {
  // Nest 10 tells dynamic modules apart by their JSON, in which classes are only their names.
  const provider = { provide: REGISTRATION, ...factory, id: ++count };
  CALLS.set(factory.useFactory, call);
  return provider;
}

/** The call that has made a module of an application, if this copy's `PropsModule` has made it. */
export function callOf({ providers }: NestModule): Call | undefined {
  return CALLS.get(providers.get(REGISTRATION)?.metatype as object);
}

/** The same for a module as `PropsModule` returns it. */
export function callOfMetadata({ providers = [] }: DynamicModule): Call | undefined {
  const registration = (providers as FactoryProvider[]).find(
    ({ provide }) => provide === REGISTRATION,
  );
  return registration && CALLS.get(registration.useFactory);
}
