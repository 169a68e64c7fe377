import { LoadedProps } from '../loader/loaded-props';
import { Loader } from '../loader/loader';
import type { LoadOptions } from '../loader/options';
import { errorOf } from '../problems/props-error';
import type { ConfigClass } from '../schema/types';
import { GlobalRoots, NO_GLOBAL_ROOT, SEVERAL_GLOBAL_ROOTS } from './global-roots';
import { duringBoot, nestLogger } from './nest-output';
import type { FactoryProvider, OnModuleInit } from './nest-types';

/** Loads for Nest. The check for unknown keys waits until every `forFeature` class has been built. */
export function loadForNest(options: LoadOptions): LoadedProps {
  return duringBoot(
    () =>
      new LoadedProps(new Loader({ ...options, logger: options.logger ?? nestLogger }).report()),
  );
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

/** The checks that need the whole application. */
export function finalChecksProvider(isGlobal: boolean): FactoryProvider<OnModuleInit> {
  return {
    provide: 'nestjs-props:final-checks',
    inject: isGlobal ? [LoadedProps, GlobalRoots] : [LoadedProps],
    useFactory(props: LoadedProps, roots?: GlobalRoots) {
      const isSecondRoot = roots !== undefined && ++roots.count === 2;
      const loader = LoadedProps.loaderOf(props);
      return {
        onModuleInit() {
          // Each root still provides its own classes. Only `forFeature` would have to guess.
          if (isSecondRoot && roots.hasFeatures) throw errorOf([SEVERAL_GLOBAL_ROOTS]);
          if (isSecondRoot) loader?.warnings.add([{ ...SEVERAL_GLOBAL_ROOTS, code: 'ambiguous' }]);
          loader?.checkKeys().report();
        },
      };
    },
  };
}

/** Builds only the class that is asked for, so a test can replace another. If it fails, all are reported. */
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
