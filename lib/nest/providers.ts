import { LoadedProps } from '../loader/loaded-props';
import { Loader } from '../loader/loader';
import type { LoadOptions } from '../loader/options';
import { errorOf } from '../problems/props-error';
import type { ConfigClass } from '../schema/types';
import { GlobalRoots, NO_GLOBAL_ROOT } from './global-roots';
import { duringBoot, nestLogger } from './nest-output';
import type { FactoryProvider, OnModuleInit } from './nest-types';

/** The check for unknown keys waits for this hook, when every `forFeature` class has been built. */
class BootingProps extends LoadedProps implements OnModuleInit {
  onModuleInit(): void {
    LoadedProps.loaderOf(this)?.checkKeys().report();
  }
}

export function loadForNest(options: LoadOptions): LoadedProps {
  return duringBoot(() => new BootingProps(new Loader(options, { logger: nestLogger }).report()));
}

/** How a root gets its `LoadedProps`. */
export interface Load {
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (...dependencies: unknown[]) => LoadedProps | Promise<LoadedProps>;
}

export function loadedPropsProvider(
  { inject = [], useFactory }: Load,
  isGlobal: boolean,
): FactoryProvider {
  if (!isGlobal) return { provide: LoadedProps, inject, useFactory };
  return {
    provide: LoadedProps,
    inject: [GlobalRoots, ...inject],
    async useFactory(roots: GlobalRoots, ...dependencies: unknown[]) {
      const props = await useFactory(...dependencies);
      roots.all.add(props);
      return props;
    },
  };
}

export function rootClassProviders(classes: readonly ConfigClass[]): FactoryProvider[] {
  return classes.map((type) => ({
    provide: type,
    inject: [LoadedProps],
    useFactory: (props: LoadedProps) => instanceOf(type, classes, props),
  }));
}

export function featureClassProviders(classes: readonly ConfigClass[]): FactoryProvider[] {
  return classes.map((type) => ({
    provide: type,
    inject: [LoadedProps, GlobalRoots].map((token) => ({ token, optional: true })),
    useFactory(props?: LoadedProps, roots?: GlobalRoots) {
      if (roots) roots.hasFeatures = true;
      if (props) return instanceOf(type, classes, props);
      // Nest 10 and 11 pass `undefined` for an optional provider that threw. That error ends the
      // boot, and waiting here keeps a misleading one from getting ahead of it.
      if (roots) return new Promise<never>(() => undefined);
      return duringBoot(() => {
        throw errorOf([NO_GLOBAL_ROOT]);
      });
    },
  }));
}

/**
 * Builds only the class that is asked for, so a test can replace another. If it fails, all are
 * reported.
 */
function instanceOf(
  type: ConfigClass,
  siblings: readonly ConfigClass[],
  props: LoadedProps,
): object {
  return duringBoot(() => {
    try {
      return props.get(type);
    } catch (error) {
      LoadedProps.loaderOf(props)?.build(siblings).report();
      throw error;
    }
  });
}
