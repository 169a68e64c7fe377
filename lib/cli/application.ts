import { LoadedProps } from '../loader/loaded-props';
import { rootCall } from '../nest/options';
import type { Call } from '../nest/registration';
import { isObject } from '../schema/option-rules';
import type { ConfigClass } from '../schema/types';
import { importModule } from './import-module';
import { findCalls } from './module-graph';
import { WrongCall } from './outcome';

/** An application's configuration, as its modules declare it. */
export interface Application {
  /** The main root first: the global one, which the features and the flags apply to. */
  readonly roots: readonly Call[];
  readonly features: readonly ConfigClass[];
}

export async function readApplication(path: string): Promise<Application> {
  const exported = await importModule(path);
  const named = [exported.AppModule, exported.default].find(
    (value) => value !== undefined && !isOptions(value),
  );
  const others = Object.values(exported).filter((value) => !(value instanceof Promise));
  const fromNamed = await findCalls([named]);
  const calls = fromNamed.length > 0 ? fromNamed : await findCalls(others);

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

  if (features.length === 0 && roots.every(({ options }) => options.classes.length === 0)) {
    throw new WrongCall(
      `${path} has nothing to check\nPass the compiled file that exports the root module, with PropsModule.forRoot\namong its imports, or one that exports an options object { file, classes }.`,
    );
  }
  return { roots, features: [...new Set(features)] };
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
