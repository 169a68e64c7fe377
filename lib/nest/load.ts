import {
  checkUnread,
  countProblems,
  type LoadResult,
  report,
  runAndReport,
  startLoad,
} from '../loader/load';
import { LoadedProps } from '../loader/loaded-props';
import type { LoadOptions, PropsLogger } from '../loader/options';
import type { OptionsFactory } from '../loader/reloader';
import { Findings } from '../problems/finding';
import { declaredClasses } from '../schema/declarations';
import type { ConfigClass } from '../slots/model';
import type { Application } from './application';
import { duringBoot } from './boot';
import type { Call } from './call';
import { currentDryRun } from './dry-run';
import { nestLogger } from './logger';

/** What a dry run provides for a root that it could not load. */
const NOT_LOADED = { get: () => undefined } as unknown as LoadedProps;

/**
 * The load of a Nest root. Unread keys are looked for later, once the features are built too.
 *
 * @param again Gives the options for a reload, if those may differ from the first options.
 */
export function loadRoot(
  call: Call,
  given: LoadOptions,
  application: Application,
  again?: OptionsFactory,
): LoadedProps {
  const dryRun = currentDryRun();
  const options = dryRun ? dryRun.optionsOf(call) : given;
  const plan = { awaitsFeatures: true, defaultLogger: loggerFor(given), isDeferred: !!dryRun };
  const load = options && duringBoot(() => startLoad(options, plan));
  if (!load) return NOT_LOADED;
  dryRun?.onLoad(call, load);
  const props = new LoadedProps(load, again);
  application.addOwnLoad(call, props);
  return props;
}

/** A watcher may outlive a failed boot, and Jest fails a `require` after its test has ended. */
function loggerFor({ watch }: LoadOptions): PropsLogger {
  const logger = (): PropsLogger => nestLogger() ?? console;
  return watch ? logger() : { warn: (line) => logger().warn(line) };
}

/** Reports the keys and variables that nothing has read. */
export function reportUnread(load: LoadResult, expected: Iterable<ConfigClass>): void {
  runAndReport(load, (findings) => checkUnread(load, expected, findings));
}

/**
 * Like `reportUnread`, for the time in which a slow provider may still ask for another class. A key
 * that any config class of the process declares does not stop the boot yet.
 *
 * @returns Whether such a key may have been spared, so that `reportUnread` is due later.
 */
export function reportUnreadEarly(load: LoadResult, expected: Iterable<ConfigClass>): boolean {
  if (load.deferred) return true; // Nothing stops a dry run, so the later look is enough.
  const findings = new Findings();
  checkUnread(load, expected, findings);
  const wouldStopBoot = countProblems(load, findings) > 0;
  if (wouldStopBoot) reportUnread(load, [...expected, ...declaredClasses()]);
  else report(load, findings);
  return wouldStopBoot;
}
