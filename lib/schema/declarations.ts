import type { ConfigClass } from '../slots/model';

/**
 * One use of `@Prop`. It is checked when the class is first loaded, so mistakes join the one
 * report.
 */
export interface FieldDeclaration {
  readonly name: unknown;
  readonly options: unknown;
  readonly isStatic: boolean;
}

/** What the decorators of one class, without its parents, were given. */
interface Declaration {
  readonly fields: FieldDeclaration[];
  options?: unknown;
}

const declarations = new WeakMap<object, Declaration>();

const declared: WeakRef<object>[] = [];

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

/** A class and its parents, the furthest first. */
export function lineageOf<T extends object>(type: T): T[] {
  const parent: unknown = Object.getPrototypeOf(type);
  return typeof parent === 'function' && 'prototype' in parent
    ? [...lineageOf(parent as T), type]
    : [type];
}

export function hasFields(type: object): boolean {
  return lineageOf(type).some((each) => declarationOf(each)?.fields.length);
}
