import type { TransformFnParams, TypeHelpOptions } from 'class-transformer';
import type { ConfigClass } from './types';

/** @param texts The text of each field of the class, which `@Transform` knows as `obj`. */
export type Transform = (value: unknown, texts: object) => unknown;

interface Storage {
  findTypeMetadata(
    type: object,
    field: string,
  ): { typeFunction?: (help: TypeHelpOptions) => unknown } | undefined;
  findTransformMetadatas(
    type: object,
    field: string,
    direction: number,
  ): { transformFn: (params: TransformFnParams) => unknown }[];
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- importing the enum would load the package
const PLAIN_TO_CLASS: TransformFnParams['type'] = 0;

interface StorageModule {
  readonly defaultMetadataStorage: Storage;
}

declare const __webpack_require__: unknown;

// Only the store of decorators is used. `plainToInstance` would read 'false' as true and damage
// parsed values, and the whole package takes several times as long to load.
/* eslint-disable @typescript-eslint/no-require-imports -- these paths ship no types */
const stores = [
  (require('class-transformer/cjs/storage.js') as StorageModule).defaultMetadataStorage,
];
try {
  // Webpack gives the application the package's other build, which has a store of its own.
  if (typeof __webpack_require__ === 'function') {
    stores.push(
      (require('class-transformer/esm5/storage.js') as StorageModule).defaultMetadataStorage,
    );
  }
} catch {
  // The package was left out of the bundle, so there is only the one store.
}

/** What `@Type` names for a field, inherited or not. */
export function namedType(
  type: ConfigClass,
  field: string,
): { readonly spec: unknown } | undefined {
  for (const store of stores) {
    const typeFunction = store.findTypeMetadata(type, field)?.typeFunction;
    if (typeFunction) return { spec: typeFunction({ newObject: {}, object: {}, property: field }) };
  }
  return undefined;
}

/** A field's `@Transform` functions, in the order that class-transformer runs them. */
export function transformsOf(type: ConfigClass, field: string): Transform[] {
  const transforms: Transform[] = [];
  for (const store of stores) {
    for (const { transformFn } of store.findTransformMetadatas(type, field, PLAIN_TO_CLASS)) {
      transforms.push((value, obj) =>
        transformFn({ value, key: field, obj, type: PLAIN_TO_CLASS, options: {} }),
      );
    }
  }
  return transforms;
}
