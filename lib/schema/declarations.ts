import type { ConfigClass } from '../slots/model';
import { type Declaration, SHARED } from './shared';

const { declarations, declaredClasses: declared } = SHARED;

/** A class's own declaration, for a decorator to add to. */
export function declare(type: object): Declaration {
  let declaration = declarations.get(type);
  if (!declaration) {
    declarations.set(type, (declaration = { fields: [] }));
    declared.push(new WeakRef(type));
  }
  return declaration;
}

/** Every class of this process that has one of the decorators. */
export function declaredClasses(): ConfigClass[] {
  return declared.flatMap((reference) => (reference.deref() as ConfigClass | undefined) ?? []);
}

export function declarationOf(type: object): Declaration | undefined {
  return declarations.get(type);
}

/** A class and its parents, with the furthest parent first. */
export function lineageOf<T extends object>(type: T): T[] {
  const parent: unknown = Object.getPrototypeOf(type);
  return typeof parent === 'function' && 'prototype' in parent
    ? [...lineageOf(parent as T), type]
    : [type];
}

export function hasFields(type: object): boolean {
  return lineageOf(type).some((each) => declarationOf(each)?.fields.length);
}
