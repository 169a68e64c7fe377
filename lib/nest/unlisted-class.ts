import { LoadedProps } from '../loader/loaded-props';
import type { ConfigClass } from '../slots/model';
import { getOrReportAll } from './boot';
import { callOf } from './call';
import { injectIn, MODULE_REF, type ModuleRef, modulesOf, type NestModule } from './module-ref';
import type { FactoryProvider } from './nest-types';

/** The factories that this file has made. Two of them must not wait for each other. */
const factories = new WeakSet<object>();

/**
 * The provider of a class that `props.get` has built before `forRoot(props)`, and that `classes` does
 * not list. Nest has no providers of last resort. So if a global module or a `forFeature` provides
 * the class too, this provider becomes an alias of theirs.
 */
export function unlistedClassProvider(type: ConfigClass): FactoryProvider {
  const useFactory = (props: LoadedProps, moduleRef: ModuleRef | undefined): unknown => {
    const modules = modulesOf(moduleRef);
    const other = modules.find((module) => providesByChoice(module, type));
    if (!other) return getOrReportAll(type, [type], props);
    for (const { providers } of modules) {
      const provider = providers.get(type);
      if (provider?.metatype === useFactory) provider.isAlias = true;
    }
    return injectIn(other, type);
  };
  factories.add(useFactory);
  return { provide: type, inject: [LoadedProps, MODULE_REF], useFactory };
}

function providesByChoice(module: NestModule, type: ConfigClass): boolean {
  const provider = module.providers.get(type);
  if (!provider || !module.exports.has(type) || factories.has(provider.metatype as object)) {
    return false;
  }
  return module.isGlobal || callOf(module)?.kind === 'feature';
}
