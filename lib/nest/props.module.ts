import { LoadedProps } from '../loader/loaded-props';
import { checkOptions, CLASSES, type LoadOptions } from '../loader/options';
import { definitionError } from '../problems/props-error';
import type { ConfigClass } from '../schema/types';
import { GLOBAL_ROOTS, GlobalRoots, Root } from './global-roots';
import type { DynamicModule, FactoryProvider } from './nest-types';
import {
  ASYNC_RULES,
  type PropsModuleAsyncOptions,
  type PropsModuleOptions,
  rootCall,
} from './options';
import { featureProviders, loadForNest, rootProviders } from './providers';
import { type Call, register } from './registration';

type File = NonNullable<LoadOptions['file']>;

// There is no `@Module({})` here, and a dynamic module needs none. Importing only types from Nest
// lets one CommonJS build serve Nest 10, 11 and the ESM-only 12, and spares `loadProps` Nest's
// start-up time.

/**
 * Provides config classes, read from `.properties` files and the environment.
 *
 * @example
 * imports: [PropsModule.forRoot({ file: 'app.properties', classes: [ServerConfig] })]
 */
export class PropsModule {
  /** Reads the sources when Nest builds the application, or takes what `loadProps` has read. */
  static forRoot(options: PropsModuleOptions | LoadedProps): DynamicModule;
  /** Short for `forRoot({ file, classes })`. */
  static forRoot(file: File, classes: readonly ConfigClass[]): DynamicModule;
  static forRoot(
    first: PropsModuleOptions | LoadedProps | File,
    listed?: readonly ConfigClass[],
  ): DynamicModule {
    const call = rootCall(
      listed || typeof first === 'string' ? { file: first, classes: listed } : first,
    );
    const useFactory = (): LoadedProps =>
      call.kind === 'loaded' ? (first as LoadedProps) : loadForNest(call.options);
    return rootModule(call, [{ provide: LoadedProps, useFactory }]);
  }

  /**
   * As `forRoot`, with options that come from other providers or take time.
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
    checkOptions(options, ASYNC_RULES);
    if (!CLASSES[1](options.classes) || typeof options.useFactory !== 'function') {
      throw definitionError('forRootAsync needs the classes and useFactory options');
    }
    const { classes, imports = [], inject = [], isGlobal = true } = options;
    const useFactory = async (...dependencies: unknown[]): Promise<LoadedProps> => {
      const make = async (): Promise<LoadOptions> => {
        const made = rootCall(await options.useFactory(...dependencies)).options;
        return { ...made, classes: [...classes, ...made.classes] };
      };
      return loadForNest(await make(), make);
    };
    const providers: FactoryProvider[] = isGlobal
      ? [
          {
            provide: LoadedProps,
            inject: [GlobalRoots, ...inject],
            useFactory: (roots: GlobalRoots, ...dependencies: unknown[]) =>
              roots.running(() => useFactory(...dependencies)),
          },
          {
            provide: 'nestjs-props:wait',
            inject: [GlobalRoots],
            useFactory: (roots: GlobalRoots) => roots.awaitRoot(),
          },
        ]
      : [{ provide: LoadedProps, inject, useFactory }];
    return rootModule({ kind: 'async', isGlobal, options: { classes } }, providers, imports);
  }

  /** Provides more classes to one module, from what the global root has read. */
  static forFeature(classes: readonly ConfigClass[]): DynamicModule {
    if (!CLASSES[1](classes)) throw definitionError(`forFeature takes ${CLASSES[0]}`);
    return {
      module: PropsModule,
      providers: [
        register({ kind: 'feature', isGlobal: false, options: { classes } }),
        ...featureProviders(classes),
      ],
      exports: [...classes],
    };
  }
}

function rootModule(
  call: Call,
  providers: FactoryProvider[],
  imports: DynamicModule['imports'] = [],
): DynamicModule {
  const { isGlobal, options } = call;
  return {
    module: PropsModule,
    global: isGlobal,
    imports: isGlobal ? [...imports, GLOBAL_ROOTS] : imports,
    providers: [register(call), ...providers, ...rootProviders(call)],
    exports: [LoadedProps, ...(isGlobal ? [Root] : []), ...options.classes],
  };
}
