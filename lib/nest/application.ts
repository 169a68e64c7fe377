import type { LoadedProps } from '../loader/loaded-props';
import { orUndefined } from '../problems/finding';
import { APPLICATION } from '../schema/nest-hook';
import { failBoot } from './boot';
import type { Call } from './call';
import { emptyInstanceError, type MadeByNest } from './made-by-nest';
import type { DynamicModule } from './nest-types';

/** The parts of Nest's `ModuleRef` that are used here. */
interface ModuleRef {
  introspect(token: unknown): { readonly scope: number };
  readonly container: { getModules(): Map<string, NestModule> };
}

interface NestModule {
  readonly name: string;
  readonly providers: Map<unknown, { readonly metatype: unknown }>;
}

/** Nest's `Scope.REQUEST`. */
const REQUEST_SCOPE = 2;

/** A root, as the other roots of its application see it. */
export interface RootOfApplication {
  readonly call: Call;
  readonly props: LoadedProps;
  readonly features: Set<unknown>;
}

/** What the roots of one Nest application share. It waits for no load, so it is made first. */
export class Application {
  /** Tells this object from a mock. */
  readonly token = APPLICATION;
  readonly roots = new Set<RootOfApplication>();
  /** What each root has read itself, before a test could replace it or Nest could wrap it. */
  readonly ownLoads = new Map<Call, LoadedProps>();
  readonly madeByNest: MadeByNest[] = [];

  /** @param moduleRef Absent where Nest cannot be required, as under Jest in ESM mode. */
  constructor(private readonly moduleRef: ModuleRef | undefined) {}

  get globalRoots(): RootOfApplication[] {
    return [...this.roots].filter(({ call }) => call.isGlobal);
  }

  /** Called by a config class's instance that Nest has made. See schema/nest-hook.ts. */
  noticeMadeByNest(instance: object): void {
    const made = { instance, moduleName: this.findModuleThatMakes(instance.constructor) };
    const error = emptyInstanceError(made);
    if (error) failBoot(error);
    // A request-scoped provider is made again and again.
    const isKnown = this.madeByNest.some(
      (each) => each.instance.constructor === instance.constructor,
    );
    if (!isKnown) this.madeByNest.push(made);
  }

  isRequestScoped(token: unknown): boolean {
    return this.moduleRef?.introspect(token).scope === REQUEST_SCOPE;
  }

  /** Nest's container is no public API. If it changes, the message only lacks the module's name. */
  private findModuleThatMakes(type: unknown): string | undefined {
    const makesType = ({ providers }: NestModule): boolean =>
      [...providers.values()].some(({ metatype }) => metatype === type);
    return orUndefined(
      () => [...(this.moduleRef?.container.getModules().values() ?? [])].find(makesType)?.name,
    );
  }
}

/** Nest reads this token while it builds the application, when `@nestjs/core` is loaded anyway. */
const MODULE_REF = {
  optional: true,
  get token(): string | (abstract new (...args: never[]) => unknown) {
    try {
      // eslint-disable-next-line @typescript-eslint/no-require-imports -- Nest may not be imported early
      return (require('@nestjs/core') as typeof import('@nestjs/core')).ModuleRef;
    } catch {
      return 'nestjs-props:no-module-ref';
    }
  },
};

class PropsCoreModule {}

/** Every root imports this one object, so Nest makes one `Application` however many roots it has. */
export const CORE_MODULE: DynamicModule = {
  module: PropsCoreModule,
  global: true,
  providers: [
    {
      provide: APPLICATION,
      inject: [MODULE_REF],
      useFactory: (moduleRef?: ModuleRef) => new Application(moduleRef),
    },
  ],
  exports: [APPLICATION],
};
