import { orUndefined } from '../problems/finding';
import { moduleRefToken } from '../schema/nest-hook';

// What is asked of Nest's `ModuleRef`. It is `undefined` where Nest cannot be required.

/** The parts of Nest's `ModuleRef` that are used here. */
export interface ModuleRef {
  introspect(token: unknown): { readonly scope: number };
  create<T>(type: new (...args: never[]) => T): Promise<T>;
  readonly container: { getModules(): Map<string, NestModule> };
}

export interface NestModule {
  readonly name: string;
  readonly isGlobal: boolean;
  readonly providers: Map<unknown, NestProvider>;
  readonly controllers: Map<unknown, NestProvider>;
  /** Guards, pipes, interceptors and filters. */
  readonly injectables: Map<unknown, NestProvider>;
  readonly imports: ReadonlySet<NestModule>;
  readonly exports: ReadonlySet<unknown>;
  readonly metatype: unknown;
}

export interface NestProvider {
  /** The provider's class or its factory. */
  readonly metatype: unknown;
  readonly name: unknown;
  /** For a factory, what it injects. */
  readonly inject?: readonly unknown[] | null;
  readonly instance: unknown;
  /** Nest runs no lifecycle hook on an alias, as it runs the hook on the original. */
  isAlias: boolean;
}

/** Nest reads this token while it builds the application, when `@nestjs/core` is loaded anyway. */
export const MODULE_REF = {
  optional: true,
  get token(): ReturnType<typeof moduleRefToken> {
    return moduleRefToken();
  },
};

/** Nest's `Scope.REQUEST`. */
const REQUEST_SCOPE = 2;

export function isRequestScoped(token: unknown, moduleRef: ModuleRef | undefined): boolean {
  return moduleRef?.introspect(token).scope === REQUEST_SCOPE;
}

/** The application's modules. Nest's container is no public API, so if it changes there are none. */
export function modulesOf(moduleRef: ModuleRef | undefined): NestModule[] {
  return orUndefined(() => [...(moduleRef?.container.getModules().values() ?? [])]) ?? [];
}

export function findModuleThatMakes(
  type: unknown,
  moduleRef: ModuleRef | undefined,
): string | undefined {
  const makesType = ({ providers }: NestModule): boolean =>
    [...providers.values()].some(({ metatype }) => metatype === type);
  return modulesOf(moduleRef).find(makesType)?.name;
}

/** What a provider of some module would get for a token. Waits until Nest has made it. */
export async function injectIn({ providers }: NestModule, token: unknown): Promise<unknown> {
  class Receiver {
    constructor(readonly value: unknown) {}
  }
  Reflect.defineMetadata('design:paramtypes', [token], Receiver);
  const moduleRef = providers.get(moduleRefToken())?.instance as ModuleRef;
  return (await moduleRef.create(Receiver)).value;
}
