/** What the decorators of one class, without its parents, were given. */
export interface Declaration {
  readonly fields: FieldDeclaration[];
  options?: unknown;
}

/** One use of `@Prop`. It is checked at the first load, so that a mistake joins the report. */
export interface FieldDeclaration {
  readonly name: unknown;
  readonly options: unknown;
  readonly isStatic: boolean;
}

/**
 * What all copies of this package in one process share. A workspace may install two copies, and
 * `jest.resetModules` makes a new copy. The copies may be of different versions, so never change
 * what a member here means.
 */
interface Shared {
  readonly declarations: WeakMap<object, Declaration>;
  readonly declaredClasses: WeakRef<object>[];
  /** For each member of `t`: its name, and the arguments that it was called with. */
  readonly types: WeakMap<object, readonly [name: string, ...args: unknown[]]>;
  /** The `LoadedProps` class of each copy. */
  readonly loadedPropsClasses: Set<abstract new (...args: never[]) => object>;
  /** The command line sets this, to be shown each module that any copy's `PropsModule` makes. */
  onModule?: (module: object) => void;
}

const KEY = Symbol.for('nestjs-props.shared');

export const SHARED: Shared = ((globalThis as { [KEY]?: Shared })[KEY] ??= {
  declarations: new WeakMap(),
  declaredClasses: [],
  types: new WeakMap(),
  loadedPropsClasses: new Set(),
});

export const TWO_COPIES =
  'there are two copies of nestjs-props in this process: keep one, as `npm dedupe` does';
