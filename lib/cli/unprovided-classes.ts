import type { NestModule, NestProvider } from '../nest/module-ref';
import type { Finding } from '../problems/finding';
import { hasFields } from '../schema/declarations';
import { isClass, isObject } from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';

/**
 * The errors for each config class that is injected where no module provides it. A boot fails there
 * too, but with Nest's advice to put the class under `providers`.
 */
export function unprovidedClasses(modules: readonly NestModule[]): Finding[] {
  return modules.flatMap((module) =>
    [module.providers, module.controllers, module.injectables]
      .flatMap((group) => [...group.values()])
      .flatMap((provider) =>
        requiredTokens(provider)
          .filter(isConfigClass)
          .filter((type) => !isVisible(type, module))
          .map(({ name }): Finding => ({
            code: 'definition',
            field: name,
            message: `is injected into ${String(provider.name)}, but nothing provides it to ${module.name}`,
            hints: [
              `list it in PropsModule.forRoot({ classes: [${name}] }), or import PropsModule.forFeature([${name}]) there`,
            ],
          })),
      ),
  );
}

function isConfigClass(token: unknown): token is ConfigClass {
  return isClass(token) && hasFields(token);
}

/** Nest has added the global modules to each module's imports. */
function isVisible(token: unknown, { providers, imports }: NestModule): boolean {
  const reached = new Set(imports);
  for (const module of reached) {
    if (module.exports.has(token) && module.providers.has(token)) return true;
    for (const inner of module.imports) if (module.exports.has(inner.metatype)) reached.add(inner);
  }
  return providers.has(token);
}

/** What a provider injects, without what is optional. */
function requiredTokens({ metatype, inject }: NestProvider): unknown[] {
  if (inject) {
    return inject.filter((each) => !isObject(each) || each.optional !== true).map(tokenOf);
  }
  if (!isClass(metatype)) return [];
  const listed = <T>(name: string): T[] => (Reflect.getMetadata(name, metatype) ?? []) as T[];

  const parameters = [...listed('design:paramtypes')];
  for (const { index, param } of listed<{ index: number; param: unknown }>('self:paramtypes')) {
    parameters[index] = param;
  }
  const properties = listed<{ key: unknown; type: unknown }>('self:properties_metadata');
  return [
    ...parameters.filter((_, index) => !listed('optional:paramtypes').includes(index)),
    ...properties
      .filter(({ key }) => !listed('optional:properties_metadata').includes(key))
      .map(({ type }) => type),
  ].map(tokenOf);
}

function tokenOf(dependency: unknown): unknown {
  if (!isObject(dependency)) return dependency;
  const { forwardRef, token } = dependency;
  return typeof forwardRef === 'function' ? (forwardRef as () => unknown)() : token;
}
