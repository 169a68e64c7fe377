import { LoadedProps } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import { type Call, rootCall } from '../nest/call';
import { onFailure } from '../problems/finding';
import { errorOf } from '../problems/props-error';
import { isObject } from '../schema/option-rules';
import type { ConfigClass, Slot } from '../slots/model';
import { requireSoundDeclarations } from '../validation/declarations';
import { findCalls, importModule } from './module-graph';
import { WrongCall } from './terminal';

/** An application's configuration, as its modules declare it. */
export interface Application {
  /** The main root first: the global one, which the features and the flags apply to. */
  readonly roots: readonly Call[];
  readonly features: readonly ConfigClass[];
  /** The calls of `loadProps` that the module made and handed to no root. */
  readonly others: readonly Call[];
}

/**
 * Every class of an application, with the options that it is read by. It throws for a wrong
 * declaration.
 */
export function classesOf({
  roots,
  features,
  others,
}: Application): { type: ConfigClass; options: LoadOptions }[] {
  const [main = { options: { classes: [] } }, ...rest]: readonly Pick<
    Call,
    'options' | 'loaded'
  >[] = roots;
  const seen = new Set<ConfigClass>();
  const all = [main, ...rest, ...others].flatMap((call, index) => {
    const types = new Set([
      ...call.options.classes,
      ...builtLater(call),
      ...(index === 0 ? features : []),
    ]);
    const own = [...types].filter((type) => index <= rest.length || !seen.has(type));
    for (const type of own) seen.add(type);
    return own.map((type) => ({ type, options: call.options }));
  });
  requireSoundDeclarations(all.map(({ type }) => type));
  return all;
}

/** The classes that a module has asked a call of `loadProps` for, beside those that it listed. */
export function builtLater({ loaded }: Pick<Call, 'loaded'>): ConfigClass[] {
  return [...(loaded?.roots.keys() ?? [])].filter((type) => !loaded?.listed.has(type));
}

/** @param topLevel Gets the calls of `loadProps` that the module makes as it is imported. */
export async function readApplication(
  path: string,
  topLevel: readonly Call[],
): Promise<Application> {
  const exported = await importModule(path);
  const named = [exported.AppModule, exported.default].find(
    (value) => value !== undefined && !isOptions(value),
  );
  const values = Object.values(exported).filter((value) => !(value instanceof Promise));
  const fromNamed = await findCalls([named]);
  const calls = fromNamed.length > 0 ? fromNamed : await findCalls(values);

  const features = calls
    .filter(({ kind }) => kind === 'feature')
    .flatMap(({ options }) => options.classes);
  const roots = calls
    .filter(({ kind }) => kind !== 'feature')
    .sort((a, b) => Number(b.isGlobal) - Number(a.isGlobal));
  const [main] = roots;
  // An exported options object stands in for a root that is missing, or that only Nest can run.
  const standIn = !main || main.kind === 'async' ? exportedOptions(exported, path) : undefined;
  if (standIn) {
    const classes = [...(main?.options.classes ?? []), ...standIn.options.classes];
    roots[0] = { ...standIn, options: { ...standIn.options, classes } };
  }

  const others = topLevel.filter(({ loaded }) => roots.every((root) => root.loaded !== loaded));
  if (roots.length === 0) {
    roots.push(
      ...others.splice(0, 1).map((call) => ({ ...call, isGlobal: features.length === 0 })),
    );
  }

  const hasClasses = (call: Call): boolean =>
    call.options.classes.length + builtLater(call).length > 0;
  if (features.length === 0 && ![...roots, ...others].some(hasClasses)) {
    throw new WrongCall(
      `${path} has nothing to check\nPass the compiled file that exports the root module, with PropsModule.forRoot\namong its imports, or one that exports an options object { file, classes }.`,
    );
  }
  return { roots, features: [...new Set(features)], others };
}

function exportedOptions(exported: Record<string, unknown>, path: string): Call | undefined {
  const candidates = isOptions(exported.default)
    ? [exported.default]
    : [...new Set(Object.values(exported))].filter(isOptions);
  const objects = candidates.filter((candidate) => !(candidate instanceof LoadedProps));
  if (objects.length > 1) {
    throw new WrongCall(
      `${path} exports several options objects\nMake one of them the default export.`,
    );
  }
  const found = objects[0] ?? candidates[0];
  return found === undefined ? undefined : rootCall(found);
}

function isOptions(value: unknown): boolean {
  return (
    value instanceof LoadedProps ||
    (isObject(value) && Array.isArray(value.classes) && !('useFactory' in value))
  );
}

/** The children that a slot could have. A class that lies within one of its own kind has none. */
export function describedChildren(slot: Slot): Slot[] {
  const isWithin = ({ parent }: Slot): boolean =>
    parent !== undefined &&
    (parent.shape.schemas.some((schema) => slot.shape.schemas.includes(schema)) ||
      isWithin(parent));
  if (isWithin(slot)) return [];
  return onFailure(
    () => slot.shape.describe?.(slot) ?? [],
    ({ findings }) => {
      throw errorOf(findings);
    },
  );
}
