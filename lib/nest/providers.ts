import { checkKeysOf, load, loadMore } from '../loader/load';
import { LoadedProps } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import { WarningLog } from '../loader/warning-log';
import type { Finding } from '../problems/finding';
import { errorOf } from '../problems/props-error';
import type { ConfigClass } from '../schema/types';
import { GlobalRoots, NO_GLOBAL_ROOT, ROOT_NEEDS_FEATURE } from './global-roots';
import { duringBoot, nestLogger } from './nest-output';
import type { FactoryProvider, OnModuleInit } from './nest-types';

/** The check for unknown keys waits for this hook, when every `forFeature` class has been built. */
class BootingProps extends LoadedProps implements OnModuleInit {
  onModuleInit(): void {
    const loaded = LoadedProps.loadOf(this);
    if (loaded) checkKeysOf(loaded);
  }
}

export function loadForNest(options: LoadOptions): LoadedProps {
  const warnings = new WarningLog(options.logger ?? nestLogger);
  return duringBoot(() => new BootingProps(load(options, { warnings, keys: 'later' })));
}

/** How a root gets its `LoadedProps`. */
export interface RootFactory {
  readonly inject?: FactoryProvider['inject'];
  readonly useFactory: (...dependencies: unknown[]) => LoadedProps | Promise<LoadedProps>;
}

export function loadedPropsProvider(
  { inject = [], useFactory }: RootFactory,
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
      if (!roots) return failBoot(NO_GLOBAL_ROOT);
      // Nest passes `undefined` for an optional provider in a cycle, and before 12 also for one
      // that threw. If the root did, its own error gets to end the boot first.
      return new Promise((resume) => setImmediate(resume)).then(() => failBoot(ROOT_NEEDS_FEATURE));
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
      const loaded = LoadedProps.loadOf(props);
      if (loaded) loadMore(loaded, siblings);
      throw error;
    }
  });
}

function failBoot(finding: Finding): never {
  return duringBoot(() => {
    throw errorOf([finding]);
  });
}
