import { isDeepStrictEqual } from 'node:util';
import { loadMore, type LoadResult, startLoad } from '../loader/load';
import { reloaderOf } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import { GLOBAL_APPLICATION } from '../nest/application';
import { stallAll } from '../nest/async-root';
import type { Call } from '../nest/call';
import { beginDryRun } from '../nest/dry-run';
import { PropsModule } from '../nest/props.module';
import type { Warning } from '../problems/finding';
import { errorOf, type PropsError } from '../problems/props-error';
import { isIgnored } from '../problems/warning-rules';
import type { Flags } from './arguments';
import { featureClassesOf, type FoundApplication, isRoot } from './find-applications';
import { withFlags } from './flags';
import { preview } from './preview';
import { notCheckedWarning, type Program } from './program';
import { WrongCall } from './terminal';
import type { TopLevelLoad } from './top-level';
import { unprovidedClasses } from './unprovided-classes';
import { type Verdict, verdictOf } from './verdict';
import { untilIdle } from './waiting';
import { makeProviders } from './without-nest';

const ASYNC_ROOT = "forRootAsync's factory cannot run without starting the application";
const EXPORT_OPTIONS =
  'Export an options object { file, classes } from this file, or pass one that does.';

/** What the dry run of one application has made. */
interface DryBoot {
  readonly loads: readonly LoadResult[];
  readonly errors: readonly PropsError[];
  readonly notChecked: readonly Warning[];
}

/** Boots each application of a program with nothing but this package's own providers. */
export async function dryRun(program: Program, flags: Flags): Promise<Verdict> {
  const ofTopLevel = new Map(
    program.topLevel.map((each) => [each.load, loadAgain(each, program, flags)]),
  );
  const boots: DryBoot[] = [];
  for (const application of program.applications) {
    boots.push(await bootDry(application, flags, ofTopLevel));
  }

  const loads = new Set([...boots.flatMap((boot) => boot.loads), ...ofTopLevel.values()]);
  const ignored = mainOptionsOf(program)[0]?.ignoreWarnings ?? [];
  const notChecked = [...program.notChecked, ...boots.flatMap((boot) => boot.notChecked)].filter(
    (warning) => !isIgnored(warning, ignored),
  );
  return verdictOf(
    [...loads],
    boots.flatMap((boot) => boot.errors),
    notChecked,
    flags,
  );
}

function mainOptionsOf({ applications, topLevel }: Program): LoadOptions[] {
  const optionsOf = ({ calls, standIn }: FoundApplication): LoadOptions | undefined => {
    const main = calls.find(isRoot);
    return topLevel.find(({ load }) => load === main?.loaded)?.options ?? standIn ?? main?.options;
  };
  const mains = applications.flatMap((application) => optionsOf(application) ?? []);
  return mains.length > 0 ? mains : topLevel.slice(0, 1).map(({ options }) => options);
}

/**
 * Only now is it known whether the flags apply to a call of `loadProps`: they do if the call reads
 * the files of a main root. So the call is made again, and its `LoadedProps` gets the new load.
 */
function loadAgain(
  { options, props, load }: TopLevelLoad,
  program: Program,
  flags: Flags,
): LoadResult {
  const filesOf = ({ file, envFile, baseDir }: LoadOptions): unknown => [file, envFile, baseDir];
  const isMain = mainOptionsOf(program).some((main) =>
    isDeepStrictEqual(filesOf(main), filesOf(options)),
  );
  const again = startLoad(withFlags(options, flags, isMain), { isDeferred: true });
  loadMore(again, [...load.roots.keys()]);
  const reloader = reloaderOf(props);
  if (reloader) reloader.result = again;
  return again;
}

/** @param ofTopLevel The load that replaces each load of `loadProps`. */
async function bootDry(
  { calls, boot, standIn, allModules = [] }: FoundApplication,
  flags: Flags,
  ofTopLevel: ReadonlyMap<LoadResult, LoadResult>,
): Promise<DryBoot> {
  const roots = calls.filter(isRoot);
  const [main] = roots;
  if (main?.kind === 'async' && !standIn) throw new WrongCall(`${ASYNC_ROOT}\n${EXPORT_OPTIONS}`);
  const optionsOf = (call: Call): LoadOptions | undefined => {
    if (call.kind !== 'async') return withFlags(call.options, flags, call === main);
    const classes = [...call.options.classes, ...(standIn?.classes ?? [])];
    return call === main ? withFlags({ ...standIn, classes }, flags, true) : undefined;
  };

  const loads = new Map<Call, LoadResult>();
  const onLoad = (call: Call, load: LoadResult): void => {
    loads.set(call, load);
    // Nest makes the features side by side. The report lists them in the order of the imports.
    if (call === main && call.isGlobal) loadMore(load, featureClassesOf(calls));
  };
  for (const root of roots) {
    const load = root.loaded && ofTopLevel.get(root.loaded);
    if (load) onLoad(root, load);
  }
  const errors: PropsError[] = [];
  beginDryRun({ optionsOf, onLoad, errors });
  if ('nest' in boot) await preview(boot, [PropsModule, GLOBAL_APPLICATION.module]);
  else await makeProviders(boot);
  await untilIdle();
  stallAll();
  await untilIdle();

  const unprovided = unprovidedClasses(allModules);
  const skipped = roots.filter(
    (root) => !loads.has(root) && (!optionsOf(root) || errors.length === 0),
  );
  return {
    loads: roots.flatMap((root) => loads.get(root) ?? []),
    errors: unprovided.length > 0 ? [...errors, errorOf(unprovided)] : errors,
    notChecked: skipped.map((root) => notCheckedWarning(root, ASYNC_ROOT)),
  };
}
