import { LoadedProps } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import { type Call, callOf, callOfMetadata, REGISTRATION, rootCall } from '../nest/call';
import type { NestModule } from '../nest/module-ref';
import type { DynamicModule } from '../nest/nest-types';
import { PropsModule } from '../nest/props.module';
import { isClass, isObject } from '../schema/option-rules';
import type { ConfigClass } from '../slots/model';
import type { ImportedFile } from './import-module';
import { moduleWith, preview, type RootModule } from './preview';
import { WrongCall } from './terminal';
import { untilStalled } from './waiting';

/** The part of a program that one boot would start. */
export interface FoundApplication {
  /** Its uses of `PropsModule`. The main root comes first, and the flags apply to that root. */
  readonly calls: readonly Call[];
  /** What to give to Nest, or else the modules of `calls` themselves. */
  readonly boot: RootModule | readonly DynamicModule[];
  /** The modules, if they are known to be all of the application's. */
  readonly allModules?: readonly NestModule[] | undefined;
  /** The options that stand in for the factory of a main root from `forRootAsync`. */
  readonly standIn?: LoadOptions | undefined;
}

const OTHER_COPY =
  'the module uses another copy of nestjs-props\nPass a build that is not bundled, and run the command that is installed beside it.';
const OTHER_NEST =
  'starts a copy of Nest that the command cannot stop in its place, so nothing was started or checked\nPass a build that does not contain Nest, or a file that exports the root module, such as dist/app.module.js.';

/**
 * Finds what a file would boot: the modules that it hands to `NestFactory` or exports, or else the
 * calls of `PropsModule` that its import has made.
 *
 * @param hasLoaded The file has called `loadProps`.
 */
export async function findApplications(
  file: ImportedFile,
  hasLoaded: () => boolean,
): Promise<FoundApplication[]> {
  const { exported, takeOver, path } = file;
  const ofExports = await scanExports(file);
  // A script that has shown its configuration is not left running, as it may write to a database.
  const isScript =
    !file.namesNestFactory && (hasLoaded() || Object.values(exported).some(isOptions));
  if (!ofExports && !isScript) await file.awaitStart();

  const found: FoundApplication[] = [];
  for (const root of takeOver.rootModules) found.push(...(await scan(root, true)));
  const isStarted = (call: Call): boolean => found.some(({ calls }) => calls.includes(call));
  if (ofExports && !ofExports.calls.every(isStarted)) found.unshift(ofExports);
  if (found.length > 0) return found.map((each) => withStandIn(each, file));

  const modules = takeOver.modules.map(({ module }) => module);
  if (modules.some(({ module }) => module !== PropsModule)) throw new WrongCall(OTHER_COPY);
  if (takeOver.hasEscaped) throw new WrongCall(`${path} ${OTHER_NEST}`);
  return applicationsOfCalls(modules, file);
}

/** The application that a file exports as `AppModule`, as its default, or else under any names. */
async function scanExports({
  exported,
  takeOver,
}: ImportedFile): Promise<FoundApplication | undefined> {
  const { nest } = takeOver;
  if (!nest) return undefined;
  const named = [exported.AppModule, exported.default].find(
    (value) => isModule(value) || value instanceof Promise,
  );
  for (const candidates of [[await orNothing(named)], Object.values(exported)]) {
    const modules = candidates.filter(isModule);
    const [found] =
      modules.length > 0 ? await scan({ module: moduleWith(modules), nest }, false) : [];
    if (found) return found;
  }
  return undefined;
}

/** A default export may be the promise of a boot, which never settles here. */
function orNothing(value: unknown): Promise<unknown> {
  return value instanceof Promise
    ? untilStalled(value).catch(() => undefined)
    : Promise.resolve(value);
}

function isModule(value: unknown): boolean {
  if (isObject(value)) return 'module' in value || 'forwardRef' in value;
  return isClass(value) && Reflect.hasMetadata('imports', value);
}

/** @param isStarted The program hands this module to `NestFactory`. */
async function scan(boot: RootModule, isStarted: boolean): Promise<FoundApplication[]> {
  const modules = await preview(boot);
  const ours = modules.filter(({ providers }) => providers.has(REGISTRATION));
  // With no global root, the features read a root that a global module exports.
  const isShared = (own: NestModule): boolean =>
    modules.some(
      ({ isGlobal, imports, exports }) => isGlobal && imports.has(own) && exports.has(PropsModule),
    );
  const calls = [...ours.filter(isShared), ...ours].map(callOf);
  if (!calls.every((call) => call !== undefined)) throw new WrongCall(OTHER_COPY);
  if (calls.length === 0) return [];
  const isWhole = isStarted || calls.some(({ isGlobal }) => isGlobal);
  const inOrder = ours.flatMap((module) => callOf(module) ?? []);
  return [
    { calls: mainRootFirst(calls, inOrder), boot, allModules: isWhole ? modules : undefined },
  ];
}

function mainRootFirst(candidates: readonly Call[], calls = candidates): Call[] {
  const main = candidates.find(({ isGlobal }) => isGlobal) ?? candidates.find(isRoot);
  return [...new Set([...(main ? [main] : []), ...calls])];
}

export function isRoot({ kind }: Call): boolean {
  return kind !== 'feature';
}

export function featureClassesOf(calls: readonly Call[]): ConfigClass[] {
  return calls.flatMap((call) => (isRoot(call) ? [] : call.options.classes));
}

/** An exported options object stands in for a root that is missing, or whose factory cannot run. */
function withStandIn(application: FoundApplication, file: ImportedFile): FoundApplication {
  const { calls, boot } = application;
  const main = calls.find(isRoot);
  const options = !main || main.kind === 'async' ? exportedOptions(file) : undefined;
  if (!options) return application;
  if (main) return { ...application, standIn: rootCall(options).options };

  const root = PropsModule.forRoot(options);
  return {
    calls: [...callsOf([root]), ...calls],
    boot: 'nest' in boot ? { ...boot, module: moduleWith([root, boot.module]) } : [root, ...boot],
  };
}

/**
 * Without a root module, each global root counts as an application. The last is the main one, as a
 * file imports its parts first, and gets the features and the libraries.
 */
function applicationsOfCalls(
  modules: readonly DynamicModule[],
  file: ImportedFile,
): FoundApplication[] {
  const calls = callsOf(modules);
  const main = calls.findLast(({ isGlobal }) => isGlobal);
  const options = exportedOptions(file);
  // Exported options are checked by themselves, unless a root has them or they stand in for a factory.
  const isOwn = ({ options: { classes } }: Call): boolean =>
    classes === (options as LoadOptions).classes;
  const standsAlone =
    options &&
    !(options instanceof LoadedProps) &&
    main?.kind !== 'async' &&
    !calls.some((call) => call.isGlobal && isOwn(call));
  const ofOptions = standsAlone ? [[PropsModule.forRoot(options)]] : [];

  const earlier = modules.filter(({ global }) => global).slice(0, -1);
  const rest = modules.filter((module) => !earlier.includes(module));
  // A script, or a file of options, may import a module's file for its classes alone.
  const isBooted = main !== undefined || (!standsAlone && calls.some(isRoot));
  return [...ofOptions, ...(isBooted ? [rest, ...earlier.map((root) => [root])] : [])].map((boot) =>
    withStandIn({ calls: mainRootFirst(callsOf(boot)), boot }, file),
  );
}

export function callsOf(modules: readonly DynamicModule[]): Call[] {
  return modules.flatMap((module) => callOfMetadata(module) ?? []);
}

function exportedOptions({ exported, path }: ImportedFile): LoadOptions | LoadedProps | undefined {
  const candidates = isOptions(exported.default)
    ? [exported.default]
    : [...new Set(Object.values(exported))].filter(isOptions);
  const objects = candidates.filter((candidate) => !(candidate instanceof LoadedProps));
  if (objects.length > 1) {
    throw new WrongCall(
      `${path} exports several options objects\nMake one of them the default export.`,
    );
  }
  return objects[0] ?? candidates[0];
}

function isOptions(value: unknown): value is LoadOptions | LoadedProps {
  if (value instanceof LoadedProps) return true;
  return isObject(value) && Array.isArray(value.classes) && !('useFactory' in value);
}
