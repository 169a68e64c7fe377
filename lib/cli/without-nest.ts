import type { DynamicModule, FactoryProvider } from '../nest/nest-types';
import { isObject } from '../schema/option-rules';

/** Stands for the object by which the roots know that they belong to one application. */
class Reflector {}

/**
 * Makes the providers of some modules of `PropsModule`, as if one module imported them all. It serves
 * where there is no root module to give to Nest, or no Nest.
 */
export async function makeProviders(modules: readonly DynamicModule[]): Promise<void> {
  const reflector = new Reflector();
  const made = new Map<FactoryProvider, Promise<unknown>>();

  function make(provider: FactoryProvider, module: DynamicModule): Promise<unknown> {
    const dependencies = (): Promise<unknown>[] =>
      (provider.inject ?? []).map((each) => inject(each, module));
    const value =
      made.get(provider) ??
      Promise.all(dependencies()).then((all): unknown => provider.useFactory(...all));
    made.set(provider, value);
    return value;
  }

  function inject(dependency: unknown, module: DynamicModule): Promise<unknown> {
    const token = isObject(dependency) ? dependency.token : dependency;
    if (token === 'Reflector') return Promise.resolve(reflector);
    const shared = modules.filter(
      ({ global, exports }) => global && exports?.includes(token as string),
    );
    for (const owner of [module, ...shared]) {
      const provider = factoriesOf(owner).find(({ provide }) => provide === token);
      if (provider) return make(provider, owner);
    }
    return Promise.resolve(undefined);
  }

  await Promise.all(
    modules.flatMap((module) => factoriesOf(module).map((each) => make(each, module))),
  );
}

export function factoriesOf({ providers = [] }: DynamicModule): FactoryProvider[] {
  return providers.filter((provider) => 'useFactory' in provider);
}
