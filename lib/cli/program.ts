import { shortPath } from '../inspection/summary';
import type { LoadOptions } from '../loader/options';
import type { Call } from '../nest/call';
import type { NestProvider } from '../nest/module-ref';
import type { Warning } from '../problems/finding';
import { hasFields } from '../schema/declarations';
import { isClass } from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';
import { requireSoundDeclarations } from '../validation/declarations';
import {
  callsOf,
  featureClassesOf,
  findApplications,
  type FoundApplication,
  isRoot,
} from './find-applications';
import { type ImportedFile, importFile } from './import-module';
import { WrongCall } from './terminal';
import type { TopLevelLoad } from './top-level';
import { unprovidedClasses } from './unprovided-classes';

/** The configuration of a program, as its import has shown it. */
export interface Program {
  readonly applications: readonly FoundApplication[];
  /** The calls of `loadProps` that the program has made while it was imported. */
  readonly topLevel: readonly TopLevelLoad[];
  /** The warnings for the calls of `PropsModule` that lie outside these applications. */
  readonly notChecked: readonly Warning[];
}

type ClassWithOptions = readonly [type: ConfigClass, options: LoadOptions];

/** @param topLevel Gets the calls of `loadProps` that the module makes as it is imported. */
export async function readProgram(
  path: string,
  topLevel: readonly TopLevelLoad[],
): Promise<Program> {
  const file = await importFile(path);
  const applications = await findApplications(file, () => topLevel.length > 0);
  const program = { applications, topLevel, notChecked: callsOutside(applications, file) };
  if (listClasses(program).length > 0 || applications.some(makesOrInjectsClass)) return program;

  const hasWaitedInVain = file.namesNestFactory && file.takeOver.rootModules.length === 0;
  throw new WrongCall(
    hasWaitedInVain && applications.length + topLevel.length === 0
      ? `${path} never called NestFactory, so there is nothing to check\nSomething that it awaits first does not settle, or it starts only when it is run directly.\nPass a file that exports the root module, such as dist/app.module.js.`
      : `${path} has nothing to check\nPass the compiled file that calls NestFactory, such as dist/main.js, or a file that exports\nthe root module or an options object { file, classes }. The root module must have\nPropsModule.forRoot among its imports.`,
  );
}

/** A config class that no call lists may still be wired wrongly. */
function makesOrInjectsClass({ allModules = [] }: FoundApplication): boolean {
  const isConfigClass = ({ metatype }: NestProvider): boolean =>
    isClass(metatype) && hasFields(metatype);
  return (
    allModules.some(({ providers }) => [...providers.values()].some(isConfigClass)) ||
    unprovidedClasses(allModules).length > 0
  );
}

/**
 * A global root outside the applications belongs to one that the program would start later. A
 * feature may belong to a lazy module, so it counts only if the file has such a later start.
 */
function callsOutside(applications: readonly FoundApplication[], file: ImportedFile): Warning[] {
  const { modules, rootModules } = file.takeOver;
  const startsMore = rootModules.length > 0 && file.factoryCallCount > rootModules.length;
  const isInside = (call: Call): boolean => applications.some(({ calls }) => calls.includes(call));
  return modules.flatMap(({ module, file: caller = file.path }) =>
    callsOf([module])
      .filter((call) => (call.isGlobal || startsMore) && !isInside(call))
      .map((call) => {
        const path = shortPath(caller, process.cwd());
        const where = `it lies outside the module that was checked: pass ${path}, or another file that exports its root module`;
        return notCheckedWarning(call, where);
      }),
  );
}

export function notCheckedWarning({ options: { classes } }: Call, hint: string): Warning {
  const names = classes.map(({ name }) => name).join(', ') || 'a call of forRoot';
  return {
    code: 'definition',
    rule: 'not-checked',
    message: `not checked: ${names}`,
    hints: [hint],
  };
}

/** Every class, with the options of its root. Throws if a class is declared wrongly. */
export function classesOf(program: Program): ClassWithOptions[] {
  const all = listClasses(program);
  requireSoundDeclarations(all.map(([type]) => type));
  return all;
}

function listClasses({ applications, topLevel }: Program): ClassWithOptions[] {
  const all: ClassWithOptions[] = [];
  const add = (
    types: readonly ConfigClass[],
    options: LoadOptions,
    known: readonly ClassWithOptions[],
  ): void => {
    const own = [...new Set(types)].filter((type) => known.every(([other]) => other !== type));
    all.push(...own.map((type): ClassWithOptions => [type, options]));
  };
  for (const { calls, standIn } of applications) {
    const earlier = [...all];
    const [main, ...others] = calls.filter(isRoot);
    const ofMain = [
      ...classesOfRoot(main),
      ...(standIn?.classes ?? []),
      ...featureClassesOf(calls),
    ];
    add(ofMain, standIn ?? main?.options ?? {}, earlier);
    for (const root of others) add(classesOfRoot(root), root.options, earlier);
  }
  for (const { load, options } of topLevel) add([...load.roots.keys()], options, all);
  return all;
}

/** The classes that a root lists, and those that the program has asked its `LoadedProps` for. */
function classesOfRoot(root: Call | undefined): ConfigClass[] {
  return [...(root?.options.classes ?? []), ...(root?.loaded?.roots.keys() ?? [])];
}
