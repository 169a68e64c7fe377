import { orUndefined } from '../problems/finding';

// What is asked of Nest's `ModuleRef`. It is `undefined` where Nest cannot be required.

/** The parts of Nest's `ModuleRef` that are used here. */
export interface ModuleRef {
  introspect(token: unknown): { readonly scope: number };
  readonly container: { getModules(): Map<string, NestModule> };
}

interface NestModule {
  readonly name: string;
  readonly providers: Map<unknown, { readonly metatype: unknown }>;
}

/** Nest's `Scope.REQUEST`. */
const REQUEST_SCOPE = 2;

export function isRequestScoped(token: unknown, moduleRef: ModuleRef | undefined): boolean {
  return moduleRef?.introspect(token).scope === REQUEST_SCOPE;
}

/** Nest's container is no public API. If it changes, a message only lacks the module's name. */
export function findModuleThatMakes(
  type: unknown,
  moduleRef: ModuleRef | undefined,
): string | undefined {
  const makesType = ({ providers }: NestModule): boolean =>
    [...providers.values()].some(({ metatype }) => metatype === type);
  return orUndefined(
    () => [...(moduleRef?.container.getModules().values() ?? [])].find(makesType)?.name,
  );
}
