import { type LoadedProps, reloaderOf } from '../loader/loaded-props';
import { APPLICATION } from '../schema/nest-hook';
import type { ConfigClass } from '../slots/model';
import { failBoot, optionalDependency } from './boot';
import type { Call } from './call';
import {
  describeMadeByNest,
  emptyInstanceError,
  hasValuesFor,
  type MadeByNest,
} from './made-by-nest';
import type { ModuleRef } from './module-ref';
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
  /** This is known before the global root has loaded, unlike `globalRoots`. */
  hasGlobalRoot = false;
  private readonly noticed = new Set<ConfigClass>();

  get globalRoots(): RootOfApplication[] {
    return [...this.roots].filter(({ call }) => call.isGlobal);
  }

  addOwnLoad(call: Call, props: LoadedProps): void {
    this.ownLoads.set(call, props);
    try {
      this.refuseEmptyInstances();
    } catch (error) {
      props.close(); // No root has this load yet, so no root would stop its watcher.
      throw error;
    }
  }

  /** Called by a config class's instance that Nest has made. See schema/nest-hook.ts. */
  noticeMadeByNest(type: ConfigClass, moduleRef: ModuleRef | undefined): void {
    // A request-scoped provider is made again and again.
    if (this.noticed.has(type)) return;
    this.noticed.add(type);
    const made = describeMadeByNest(type, moduleRef);
    if (made) this.madeByNest.push(made);
    this.refuseEmptyInstances();
  }

  /**
   * Stops the boot if Nest has made a config class that lacks a required value. A library's root
   * objects only if it has values for the class, as a unit test may fill its own instance.
   */
  refuseEmptyInstances(): void {
    const loads = [...this.ownLoads.values()].flatMap((props) => reloaderOf(props)?.result ?? []);
    for (const made of this.madeByNest) {
      const error = emptyInstanceError(made);
      if (error && (this.hasGlobalRoot || loads.some((load) => hasValuesFor(made, load)))) {
        failBoot(error);
      }
    }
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

export function applicationProvider(isOfGlobalRoot: boolean): FactoryProvider {
  const useFactory = (reflector: object | undefined): Application => {
    const application = applicationOf(reflector);
    application.hasGlobalRoot ||= isOfGlobalRoot;
    return application;
  };
  return { provide: APPLICATION, inject: [optionalDependency('Reflector')], useFactory };
}

class PropsCoreModule {}

/** A root that is not global imports this module, so that every module can see the provider. */
export const GLOBAL_APPLICATION: DynamicModule = {
  module: PropsCoreModule,
  global: true,
  providers: [applicationProvider(false)],
  exports: [APPLICATION],
};
