import {
  buildTogether,
  checkUnread,
  countProblems,
  diskFor,
  type LoadResult,
  readSources,
  repeatIfSwapped,
  report,
} from '../loader/load';
import { LoadedProps } from '../loader/loaded-props';
import { checkLoadOptions, type LoadOptions, type PropsLogger } from '../loader/options';
import { populateEnv } from '../loader/populate-env';
import type { OptionsFactory } from '../loader/reloader';
import { Findings } from '../problems/finding';
import { declaredClasses } from '../schema/declarations';
import type { ConfigClass } from '../slots/model';
import { duringBoot } from './boot';
import { nestLogger } from './logger';

/**
 * The load of a Nest root. Unread keys are looked for later, once the features are built too.
 *
 * @param again Gives the options for a reload, if those may differ from the first options.
 */
export function loadForNest(options: LoadOptions, again?: OptionsFactory): LoadedProps {
  return duringBoot(() => {
    checkLoadOptions(options);
    const { load, findings } = repeatIfSwapped(diskFor(options), (disk, findings) => {
      const load = readSources(options, disk, findings);
      if (options.populateEnv) populateEnv(load);
      buildTogether(load, [...load.listed], findings);
      return load;
    });
    load.warnings.defaultLogger = loggerFor(options);
    report(load, findings);
    return new LoadedProps(load, again);
  });
}

/** A watcher may outlive a failed boot, and Jest fails a `require` after its test has ended. */
function loggerFor({ watch }: LoadOptions): PropsLogger {
  return watch
    ? (nestLogger() ?? console)
    : { warn: (line) => (nestLogger() ?? console).warn(line) };
}

/** Reports the keys and variables that nothing has read. */
export function reportUnread(load: LoadResult, expected: Iterable<ConfigClass>): void {
  const findings = new Findings();
  checkUnread(load, expected, findings);
  report(load, findings);
}

/**
 * Like `reportUnread`, for the time in which a slow provider may still ask for another class. A key
 * that any config class of the process declares does not stop the boot yet.
 *
 * @returns Whether such a key may have been spared, so that `reportUnread` is due later.
 */
export function reportUnreadEarly(load: LoadResult, expected: Iterable<ConfigClass>): boolean {
  const findings = new Findings();
  checkUnread(load, expected, findings);
  const wouldStopBoot = countProblems(load, findings) > 0;
  if (wouldStopBoot) reportUnread(load, [...expected, ...declaredClasses()]);
  else report(load, findings);
  return wouldStopBoot;
}
