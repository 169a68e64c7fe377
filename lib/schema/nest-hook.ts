// Under `providers: [DbConfig]`, Nest calls `new DbConfig()` itself, and that instance reads
// nothing. To notice this, every config class has an optional property injection. Nest performs it
// only on an instance of its own making, and before any other provider gets that instance.

/** The token of the provider that is told of such an instance. See nest/application.ts. */
export const APPLICATION = 'nestjs-props:application';

const PROPERTY = Symbol.for(APPLICATION);

interface Listener {
  readonly token?: unknown;
  noticeMadeByNest(instance: object): void;
}

/** Does what `@Optional() @Inject(APPLICATION)` would do on a setter, without importing Nest. */
export function watchForNest(type: object): void {
  const { prototype } = type as { prototype: object };
  if (PROPERTY in prototype) return;
  Object.defineProperty(prototype, PROPERTY, { set: tellApplication });
  addMetadata('self:properties_metadata', { key: PROPERTY, type: APPLICATION }, type);
  addMetadata('optional:properties_metadata', PROPERTY, type);
}

function tellApplication(this: object, application: Listener): void {
  // In a test module with no root, `useMocker` injects a mock.
  if (application.token === APPLICATION) application.noticeMadeByNest(this);
}

function addMetadata(name: string, item: unknown, type: object): void {
  const earlier = (Reflect.getMetadata(name, type) as unknown[] | undefined) ?? [];
  Reflect.defineMetadata(name, [...earlier, item], type);
}
