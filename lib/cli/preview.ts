import { AsyncLocalStorage } from 'node:async_hooks';
import { type ModuleRef, modulesOf, type NestModule } from '../nest/module-ref';
import { reasonOf } from '../problems/finding';
import { maskEmbedded } from '../problems/masking';
import { PropsError } from '../problems/props-error';
import { isObject } from '../schema/option-rules';
import { WrongCall } from './terminal';
import { STALLED, untilIdle, untilStalled } from './waiting';

/** One copy of Nest. */
export interface Nest {
  readonly core: {
    readonly ModuleRef: unknown;
    readonly InitializeOnPreviewAllowlist: { has(module: { name: string }): boolean };
  };
  /** The real `NestFactory.createApplicationContext`. */
  readonly createContext: (module: unknown, options: object) => Promise<unknown>;
}

/** A module, with the Nest that would boot it. */
export interface RootModule {
  readonly module: unknown;
  readonly nest: Nest;
}

const previews = new AsyncLocalStorage<true>();

/** Whether the caller runs for a preview, and not for the program's own boot. */
export function isPreviewing(): boolean {
  return previews.getStore() === true;
}

/**
 * Has Nest scan an application in its preview mode, in which Nest makes no provider. A dependency
 * that Nest cannot resolve does not stop the other providers.
 *
 * @param toRun The classes of the modules whose providers are made all the same.
 * @returns The application's modules.
 */
export async function preview(
  { module, nest }: RootModule,
  toRun: readonly unknown[] = [],
): Promise<NestModule[]> {
  class PreviewModule {}
  // The list is replaced, as `GraphQLModule` puts itself there to run its factory.
  nest.core.InitializeOnPreviewAllowlist.has = (type) =>
    type === PreviewModule || type.name === 'InternalCoreModule' || toRun.includes(type);

  const scanned = new Promise<ModuleRef>((resolve, reject) => {
    // This provider is never finished, so Nest never gets as far as the lifecycle hooks.
    const useFactory = (moduleRef: ModuleRef): Promise<never> =>
      new Promise(() => resolve(moduleRef));
    const providers = [{ provide: PreviewModule.name, inject: [nest.core.ModuleRef], useFactory }];
    const root = { module: PreviewModule, imports: [asModule(module)], providers };
    const options = { preview: true, logger: false, abortOnError: false };
    previews
      .run(true, () => nest.createContext(root, options))
      .catch((error: unknown) => untilIdle().then(() => reject(explainFailedScan(error))));
  });
  const moduleRef = await untilStalled(scanned);
  if (moduleRef === STALLED) {
    throw new WrongCall("a promise in the module's imports never finished loading");
  }
  return inOrderOfImports(modulesOf(moduleRef));
}

/** Nest's own order is the order of the imports, except after a `forwardRef` that closes a circle. */
function inOrderOfImports(modules: readonly NestModule[]): NestModule[] {
  const ordered = new Set<NestModule>();
  // Nest has added each global module to the imports of every module, so it waits for its own turn.
  const isDue = (module: NestModule): boolean =>
    !module.isGlobal || modules.find((each) => !ordered.has(each)) === module;
  function visit(module: NestModule): void {
    ordered.add(module);
    for (const imported of module.imports) {
      if (!ordered.has(imported) && isDue(imported)) visit(imported);
    }
  }
  for (const module of modules) if (!ordered.has(module)) visit(module);
  return [...ordered];
}

/** A module that imports others. */
export function moduleWith(imports: readonly unknown[]): object {
  return asModule({ imports }) as object;
}

/** Nest 12 takes a root module's metadata in place of the module. */
function asModule(module: unknown): unknown {
  const isMetadata =
    isObject(module) && ['module', 'then', 'forwardRef'].every((name) => !(name in module));
  return isMetadata ? { ...module, module: class RootModule {} } : module;
}

function explainFailedScan(error: unknown): Error {
  if (error instanceof PropsError) return error;
  return new WrongCall(`one of the module's imports failed: ${maskEmbedded(reasonOf(error))}`);
}
