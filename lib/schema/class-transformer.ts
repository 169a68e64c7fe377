import type * as transformer from 'class-transformer';
import type { Converter } from '../converters/converter';
import { freezeDeeply } from '../converters/json';
import { definitionFailure } from '../problems/finding';
import type { ConfigClass, Field } from '../slots/model';

interface Storage {
  findTypeMetadata(type: object, field: string): transformer.TypeMetadata | undefined;
  findExposeMetadata(type: object, field: string): transformer.ExposeMetadata | undefined;
  findTransformMetadatas(
    type: object,
    field: string,
    direction: number,
  ): transformer.TransformMetadata[];
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- importing the enum would load the package
const PLAIN_TO_CLASS: transformer.TransformFnParams['type'] = 0;

declare const __webpack_require__: unknown;

// This file mostly reads only class-transformer's store of decorators. `plainToInstance` would read
// 'false' as true and damage parsed values, and the whole package takes several times as long to
// load.
/* eslint-disable @typescript-eslint/no-require-imports -- these paths ship no types */
const stores: Storage[] = [];
const use = (build: unknown): number =>
  stores.push((build as { defaultMetadataStorage: Storage }).defaultMetadataStorage);
try {
  use(require('class-transformer/cjs/storage.js'));
  // Webpack gives the application the package's other build, which has a store of its own.
  if (typeof __webpack_require__ === 'function') use(require('class-transformer/esm5/storage.js'));
} catch {
  // The ES module build is not installed or not in the bundle, so its decorators are not in use.
}

/** What `@Type` says of a field. */
export interface NamedType {
  readonly spec?: unknown;
  readonly discriminator?: transformer.TypeOptions['discriminator'];
}

/** @param onlyDiscriminator The field's type is known, so `@Type`'s function is not called. */
export function namedType(
  type: ConfigClass,
  field: string,
  onlyDiscriminator = false,
): NamedType | undefined {
  for (const store of stores) {
    const { typeFunction, options } = store.findTypeMetadata(type, field) ?? {};
    if (options?.discriminator) return { discriminator: options.discriminator };
    if (!typeFunction || onlyDiscriminator) continue;
    const refuse = (): never => {
      throw definitionFailure(
        'its @Type chooses by other values, but a type must be known before they are read: use t.variant',
      );
    };
    const traps = { get: refuse, has: refuse, ownKeys: refuse, getOwnPropertyDescriptor: refuse };
    const object = new Proxy({}, traps);
    return { spec: typeFunction({ newObject: object, object, property: field }) };
  }
  return undefined;
}

/** The name under which `@Expose` has `plainToInstance` read a field. */
export function exposedNames(type: ConfigClass, field: string): string[] {
  return stores.flatMap((store) => {
    const { name, groups, toClassOnly, toPlainOnly } =
      store.findExposeMetadata(type, field)?.options ?? {};
    return name && !groups?.length && (toClassOnly || !toPlainOnly) ? name : [];
  });
}

/** A JSON type whose objects become instances, as `plainToInstance` makes them. */
export function withInstances(converter: Converter, type: ConfigClass): Converter {
  const { plainToInstance } = require('class-transformer') as typeof transformer;
  const adopt = (value: unknown): unknown =>
    typeof value === 'object' && value ? plainToInstance(type, value) : value;
  return { ...converter, adopt, parse: (text) => freezeDeeply(adopt(converter.parse(text))) };
}

/** A field's `@Transform` functions, in the order that class-transformer runs them. */
export function transformsOf(type: ConfigClass, field: string): Field['transforms'] {
  return stores
    .flatMap((store) => store.findTransformMetadatas(type, field, PLAIN_TO_CLASS))
    .filter(({ options }) => !options.groups?.length) // As in a `plainToInstance` that names no group.
    .map(
      ({ transformFn }) =>
        (value, obj): unknown =>
          transformFn({ value, key: field, obj, type: PLAIN_TO_CLASS, options: {} }),
    );
}
