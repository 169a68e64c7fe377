import { LoadedProps } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import { type Call, rootCall } from '../nest/call';
import type { MadeByNest } from '../nest/made-by-nest';
import { isObject } from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';
import { requireSoundDeclarations } from '../validation/declarations';
import { type ImportedFile, importFile } from './import-module';
import { type ModuleGraph, readModules } from './module-graph';
import { WrongCall } from './terminal';

/** An application's configuration, as its modules declare it. */
export interface DeclaredConfiguration {
  /**
   * The main root comes first. That is the global root, to which the features and the flags apply.
   */
  readonly roots: readonly Call[];
  readonly features: readonly ConfigClass[];
  /** The calls of `loadProps` that the module made and handed to no root. */
  readonly others: readonly Call[];
  readonly madeByNest: readonly MadeByNest[];
}

type ClassWithOptions = readonly [type: ConfigClass, options: LoadOptions];

/** Every class, with the options of its root. Throws if a class is declared wrongly. */
export function classesOf({ roots, features, others }: DeclaredConfiguration): ClassWithOptions[] {
  const [main = rootCall({}), ...rest] = roots;
  const seen = new Set<ConfigClass>();
  const all = [main, ...rest, ...others].flatMap((call) => {
    const types = [
      ...call.options.classes,
      ...builtLater(call),
      ...(call === main ? features : []),
    ];
    const own = [...new Set(types)].filter((type) => !others.includes(call) || !seen.has(type));
    for (const type of own) seen.add(type);
    return own.map((type): ClassWithOptions => [type, call.options]);
  });
  requireSoundDeclarations(all.map(([type]) => type));
  return all;
}

/** The classes that a module has asked a call of `loadProps` for, beside those that it listed. */
export function builtLater({ loaded }: Call): ConfigClass[] {
  return [...(loaded?.roots.keys() ?? [])].filter((type) => !loaded?.listed.has(type));
}

/** @param topLevel Gets the calls of `loadProps` that the module makes as it is imported. */
export async function readApplication(
  path: string,
  topLevel: readonly Call[],
): Promise<DeclaredConfiguration> {
  const file = await importFile(path);
  const { exported } = file;
  const { calls, madeByNest } = await findModules(file, topLevel);

  const isFeature = ({ kind }: Call): boolean => kind === 'feature';
  const features = calls.filter(isFeature).flatMap(({ options }) => options.classes);
  const roots = calls.filter((call) => !isFeature(call));
  roots.sort((a, b) => Number(b.isGlobal) - Number(a.isGlobal));
  const [main] = roots;
  // An exported options object stands in for a root that is missing, or that only Nest can run.
  const standIn = !main || main.kind === 'async' ? exportedOptions(exported, path) : undefined;
  if (standIn) {
    const classes = [...(main?.options.classes ?? []), ...standIn.options.classes];
    roots[0] = { ...standIn, options: { ...standIn.options, classes } };
  }

  const others = topLevel.filter(({ loaded }) => roots.every((root) => root.loaded !== loaded));
  const first = roots.length === 0 && others.shift();
  if (first) roots.push({ ...first, isGlobal: features.length === 0 });

  const hasClasses = (call: Call): boolean =>
    call.options.classes.length + builtLater(call).length > 0;
  if (features.length + madeByNest.length === 0 && ![...roots, ...others].some(hasClasses)) {
    throw new WrongCall(
      `${path} has nothing to check\nPass the compiled file that calls NestFactory, such as dist/main.js, or a file that exports\nthe root module or an options object { file, classes }. The root module must have\nPropsModule.forRoot among its imports.`,
    );
  }
  return { roots, features: [...new Set(features)], others, madeByNest };
}

/** The modules that a file exports, or else the root module that it hands to `NestFactory`. */
async function findModules(file: ImportedFile, topLevel: readonly Call[]): Promise<ModuleGraph> {
  const { exported, namesNestFactory } = file;
  const isModule = (value: unknown): boolean => value !== undefined && !isOptions(value);
  const named = await readModules([[exported.AppModule, exported.default].find(isModule)]);
  if (named.calls.length > 0) return named;

  const values = Object.values(exported).filter((value) => !(value instanceof Promise));
  const others = await readModules(values);
  // A script that has shown its configuration is not left running, as it may write to a database.
  const hasConfiguration = topLevel.length > 0 || values.some(isOptions);
  if (others.calls.length > 0 || (hasConfiguration && !namesNestFactory)) return others;

  const rootModules = await file.awaitRootModule();
  if (rootModules.length > 0) return readModules(rootModules);
  if (hasConfiguration || !namesNestFactory) return others;
  throw new WrongCall(
    `${file.path} never called NestFactory, so there is nothing to check\nSomething that it awaits first does not settle, or it starts only when it is run directly.\nPass a file that exports the root module, such as dist/app.module.js.`,
  );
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
  if (value instanceof LoadedProps) return true;
  return isObject(value) && Array.isArray(value.classes) && !('useFactory' in value);
}
