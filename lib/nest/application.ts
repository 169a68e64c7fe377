import type { LoadedProps } from '../loader/loaded-props';
import { APPLICATION } from '../schema/nest-hook';
import { failBoot, optionalDependency } from './boot';
import type { Call } from './call';
import { emptyInstanceError, type MadeByNest } from './made-by-nest';
import { findModuleThatMakes, type ModuleRef } from './module-ref';
import type { DynamicModule, FactoryProvider } from './nest-types';

/** A root, as the other roots of its application see it. */
export interface RootOfApplication {
  readonly call: Call;
  readonly props: LoadedProps;
  readonly features: Set<unknown>;
}

/** What the roots of one Nest application share. Nest makes this first, as it waits for no load. */
export class Application {
  /** Tells this object from a mock. */
  readonly token = APPLICATION;
  readonly roots = new Set<RootOfApplication>();
  /** What each root has read itself, before a test could replace it or Nest could wrap it. */
  readonly ownLoads = new Map<Call, LoadedProps>();
  readonly madeByNest: MadeByNest[] = [];

  get globalRoots(): RootOfApplication[] {
    return [...this.roots].filter(({ call }) => call.isGlobal);
  }

  /** Called by a config class's instance that Nest has made. See schema/nest-hook.ts. */
  noticeMadeByNest(instance: object, moduleRef: ModuleRef | undefined): void {
    const made = { instance, moduleName: findModuleThatMakes(instance.constructor, moduleRef) };
    const error = emptyInstanceError(made);
    if (error) failBoot(error);
    // A request-scoped provider is made again and again.
    const isKnown = this.madeByNest.some(
      (each) => each.instance.constructor === instance.constructor,
    );
    if (!isKnown) this.madeByNest.push(made);
  }
}

/**
 * An application is known by its `Reflector`. That is the one object of an application which Nest
 * also provides under a string, so nothing has to be imported from Nest to inject it.
 */
const applications = new WeakMap<object, Application>();

function applicationOf(reflector: object | undefined): Application {
  // A mock may be shared by several applications.
  if (reflector?.constructor.name !== 'Reflector') return new Application();
  const application = applications.get(reflector) ?? new Application();
  applications.set(reflector, application);
  return application;
}

export const APPLICATION_PROVIDER: FactoryProvider = {
  provide: APPLICATION,
  inject: [optionalDependency('Reflector')],
  useFactory: applicationOf,
};

class PropsCoreModule {}

/** A root that is not global imports this module, so that every module can see the provider. */
export const GLOBAL_APPLICATION: DynamicModule = {
  module: PropsCoreModule,
  global: true,
  providers: [APPLICATION_PROVIDER],
  exports: [APPLICATION],
};
