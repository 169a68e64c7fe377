import { LoadedProps } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import { populateEnvEarly } from '../loader/populate-env';
import { APPLICATION } from '../schema/nest-hook';
import { SHARED } from '../schema/shared';
import type { ConfigClass } from '../slots/model';
import type { Application } from './application';
import { asyncRootMetadata } from './async-root';
import { type Call, type PropsModuleAsyncOptions, type PropsModuleOptions, rootCall } from './call';
import { featureMetadata } from './feature';
import { loadRoot } from './load';
import type { DynamicModule, FactoryProvider } from './nest-types';
import { rootMetadata } from './root';

type FileOption = NonNullable<LoadOptions['file']>;

// There is no `@Module({})` here, and a dynamic module needs none. Importing only types from Nest
// lets one CommonJS build serve Nest 10, 11 and the ESM-only 12, and spares `loadProps` Nest's
// start-up time.

/**
 * Provides config classes, read from files and the environment.
 *
 * @example
 * imports: [PropsModule.forRoot({ file: 'app.properties', classes: [ServerConfig] })]
 */
export class PropsModule {
  /**
   * Reads the sources when Nest builds the application. Given a `LoadedProps`, reads nothing again.
   */
  static forRoot(options: PropsModuleOptions | LoadedProps): DynamicModule;
  /** Short for `forRoot({ file, classes })`. */
  static forRoot(file: FileOption, classes: readonly ConfigClass[]): DynamicModule;
  static forRoot(
    first: PropsModuleOptions | LoadedProps | FileOption,
    listed?: readonly ConfigClass[],
  ): DynamicModule {
    const isShort = !!listed || typeof first === 'string';
    const call = rootCall(isShort ? { file: first, classes: listed } : first);
    if (call.kind === 'root' && call.options.populateEnv) populateEnvEarly(call.options);
    const provider = call.loaded ? providerOf(first as LoadedProps) : loadingProvider(call);
    return moduleOf(rootMetadata(call, { providers: [provider] }));
  }

  /**
   * Like `forRoot`, with options that come from other providers or from a promise.
   *
   * @example
   * PropsModule.forRootAsync({
   *   classes: [DatabaseConfig],
   *   imports: [VaultModule],
   *   inject: [Vault],
   *   useFactory: async (vault: Vault) => ({ sources: [{ name: 'vault', values: await vault.read() }] }),
   * })
   */
  static forRootAsync(options: PropsModuleAsyncOptions): DynamicModule {
    return moduleOf(asyncRootMetadata(options));
  }

  /** Provides more classes to one module, from what the global root has read. */
  static forFeature(classes: readonly ConfigClass[]): DynamicModule {
    return moduleOf(featureMetadata(classes));
  }
}

function moduleOf(metadata: Omit<DynamicModule, 'module'>): DynamicModule {
  const module = { module: PropsModule, ...metadata };
  SHARED.onModule?.(module);
  return module;
}

function providerOf(props: LoadedProps): FactoryProvider {
  return { provide: LoadedProps, useFactory: () => props };
}

function loadingProvider(call: Call): FactoryProvider {
  const useFactory = (application: Application): LoadedProps =>
    loadRoot(call, call.options, application);
  return { provide: LoadedProps, inject: [APPLICATION], useFactory };
}
