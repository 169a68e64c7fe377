// Under `providers: [DbConfig]`, Nest calls `new DbConfig()` itself, and that instance reads
// nothing. To notice this, every config class has optional property injections. Nest performs them
// only on an instance of its own making, and before any other provider gets that instance.

/** The token of the provider that is told of such an instance. See nest/application.ts. */
export const APPLICATION = 'nestjs-props:application';

const MODULE_REF_PROPERTY = Symbol.for('nestjs-props:module-ref');
const APPLICATION_PROPERTY = Symbol.for(APPLICATION);

interface Listener {
  readonly token?: unknown;
  noticeMadeByNest(type: unknown, moduleRef: unknown): void;
}

/** Nest's `ModuleRef` class. Under Jest in ESM mode it cannot be required, and nothing is injected. */
export function moduleRefToken(): string | (abstract new (...args: never[]) => unknown) {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- only a running Nest asks for this
    return (require('@nestjs/core') as typeof import('@nestjs/core')).ModuleRef;
  } catch {
    return 'nestjs-props:no-module-ref';
  }
}

/** What `@Inject` records for a property. Nest injects them in this order. */
const INJECTIONS = [
  {
    key: MODULE_REF_PROPERTY,
    get type(): unknown {
      return moduleRefToken();
    },
  },
  { key: APPLICATION_PROPERTY, type: APPLICATION },
];

const moduleRefs = new WeakMap<object, unknown>();

const SETTERS = {
  [MODULE_REF_PROPERTY]: {
    set(this: object, moduleRef: unknown): void {
      moduleRefs.set(this, moduleRef);
    },
  },
  [APPLICATION_PROPERTY]: {
    set(this: object, application: Listener): void {
      // In a test module with no root, `useMocker` injects a mock.
      if (application.token === APPLICATION) {
        application.noticeMadeByNest(this.constructor, moduleRefs.get(this));
      }
    },
  },
};

/** Does what `@Optional() @Inject(…)` would do on two setters, without importing Nest. */
export function watchForNest(type: object): void {
  const { prototype } = type as { prototype: object };
  if (APPLICATION_PROPERTY in prototype) return;
  Object.defineProperties(prototype, SETTERS);
  addMetadata('self:properties_metadata', INJECTIONS, type);
  addMetadata('optional:properties_metadata', [MODULE_REF_PROPERTY, APPLICATION_PROPERTY], type);
}

/** Whether a class has an `@Inject` of its own on some property. */
export function hasOwnInjections(type: object): boolean {
  const all = (Reflect.getMetadata('self:properties_metadata', type) ?? []) as { key: unknown }[];
  return all.some(({ key }) => key !== MODULE_REF_PROPERTY && key !== APPLICATION_PROPERTY);
}

function addMetadata(name: string, items: readonly unknown[], type: object): void {
  const earlier = (Reflect.getMetadata(name, type) as unknown[] | undefined) ?? [];
  Reflect.defineMetadata(name, [...earlier, ...items], type);
}
