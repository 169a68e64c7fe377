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

// Only the store of decorators is used. `plainToInstance` would read 'false' as true and damage
// parsed values, and the whole package takes several times as long to load.
// eslint-disable-next-line @typescript-eslint/no-require-imports -- this path ships no types
const storage = (require('class-transformer/cjs/storage') as { defaultMetadataStorage: Storage })
  .defaultMetadataStorage;

/** What `@Type` names for a field, inherited or not. */
export function namedType(
  type: ConfigClass,
  field: string,
): { readonly spec: unknown } | undefined {
  const typeFunction = storage.findTypeMetadata(type, field)?.typeFunction;
  return typeFunction && { spec: typeFunction({ newObject: {}, object: {}, property: field }) };
}

/** A field's `@Transform` functions, in the order that class-transformer runs them. */
export function transformsOf(type: ConfigClass, field: string): Transform[] {
  return storage.findTransformMetadatas(type, field, PLAIN_TO_CLASS).map(
    ({ transformFn }) =>
      (value, obj) =>
        transformFn({ value, key: field, obj, type: PLAIN_TO_CLASS, options: {} }),
  );
}
