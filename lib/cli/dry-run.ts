import { isDeepStrictEqual } from 'node:util';
import { describeFiles } from '../advice/files';
import { factsOf, fileFactsOf } from '../inspection/facts';
import { summarize } from '../inspection/summary';
import {
  buildEach,
  buildTogether,
  checkUnread,
  diskFor,
  type LoadResult,
  readSources,
  repeatIfSwapped,
  report,
} from '../loader/load';
import { type Explanation, LoadedProps } from '../loader/loaded-props';
import { checkLoadOptions, type LoadOptions } from '../loader/options';
import { populateEnv } from '../loader/populate-env';
import type { Call } from '../nest/call';
import { NO_GLOBAL_ROOT } from '../nest/feature';
import { emptyInstanceError, type MadeByNest, missedValueWarnings } from '../nest/made-by-nest';
import { SEVERAL_GLOBAL_ROOTS } from '../nest/root';
import type { Problem } from '../problems/problem';
import { PropsError } from '../problems/props-error';
import { publish } from '../problems/report';
import type { ConfigClass } from '../slots/model';
import { type DeclaredConfiguration, builtLater } from './application';
import type { Flags } from './arguments';
import { WrongCall } from './terminal';
import { optionsFrom } from './top-level';

/** What a boot would find. */
export interface DryRun {
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** Lines on the optional files that were not found. */
  readonly notes: readonly string[];
  readonly classCount: number;
  explain(): Explanation[];
  /** What the boot would log, with no list cut short. */
  summarize(): string[];
}

const ASYNC_ROOT = "forRootAsync's factory cannot run without starting the application";
const EXPORT_OPTIONS =
  'Export an options object { file, classes } from this file, or pass one that does.';

export function dryRun(application: DeclaredConfiguration, flags: Flags): DryRun {
  const { roots, features, others, madeByNest } = application;
  if (roots[0]?.kind === 'async') throw new WrongCall(`${ASYNC_ROOT}\n${EXPORT_OPTIONS}`);
  const globalCount = roots.filter(({ isGlobal }) => isGlobal).length;
  const emptyInstances = madeByNest.flatMap((made) => emptyInstanceError(made) ?? []);
  const filledInstances = madeByNest.filter((made) => !emptyInstanceError(made));
  const problems = emptyInstances.map((error) => publish(error));
  const notes: string[][] = [];
  const warnings: Problem[] = [];
  if (features.length > 0 && globalCount !== 1) {
    problems.push(publish(globalCount === 0 ? NO_GLOBAL_ROOT : SEVERAL_GLOBAL_ROOTS));
  }

  const loads = [...roots, ...others].flatMap((call, index, [main = call]) => {
    const { kind, isGlobal, options } = call;
    const failOnWarning = flags['fail-on-warning'] ?? options.failOnWarning;
    if (kind === 'async') {
      const message = `not checked: ${options.classes.map(({ name }) => name).join(', ')}`;
      const rule = 'not-checked';
      const problem = publish({ code: 'definition', rule, message, hints: [ASYNC_ROOT] });
      if (main.options.ignoreWarnings?.includes(rule)) return [];
      (failOnWarning ? problems : warnings).push(problem);
      return [];
    }
    // A call of `loadProps` that reads the main root's files is the same configuration.
    const isMain = index === 0 || (others.includes(call) && readSameFiles(options, main.options));
    const given = {
      ...options,
      watch: false,
      failOnWarning,
      ...(isMain && optionsFrom(flags, options)),
    };
    const later = [...builtLater(call), ...(index === 0 && isGlobal ? features : [])];
    const outcome = loadAsBootWould(kind, given, later, index === 0 ? filledInstances : []);
    const files = outcome.load && fileFactsOf(outcome.load);
    if (outcome.load && files?.absent.length) notes.push(describeFiles(files, outcome.load));
    problems.push(...outcome.problems);
    warnings.push(...(outcome.load?.warnings.all() ?? []));
    return outcome.load && outcome.problems.length === 0 ? outcome.load : [];
  });

  return {
    problems: distinct(problems),
    warnings: distinct(warnings),
    notes: distinct(notes).flat(),
    classCount: new Set(loads.flatMap(({ instances }) => [...instances.keys()])).size,
    summarize: () => loads.slice(0, 1).flatMap((load) => summarize(factsOf(load), Infinity)),
    explain: () => distinct(loads.flatMap((loaded) => new LoadedProps(loaded).explain())),
  };
}

/** @param later The classes that the application asks for beside the listed classes. */
function loadAsBootWould(
  kind: Call['kind'],
  options: LoadOptions,
  later: readonly ConfigClass[],
  madeByNest: readonly MadeByNest[],
): { load: LoadResult | undefined; problems: readonly Problem[] } {
  let made: LoadResult | undefined;
  try {
    checkLoadOptions(options);
    const { load, findings } = repeatIfSwapped(diskFor(options), (disk, findings) => {
      const load = readSources({ ...options, logger: false }, disk, findings);
      if (options.populateEnv) populateEnv(load);
      buildTogether(load, [...load.listed], findings);
      // `loadProps` looks for unread keys at once. A Nest root waits for its features.
      if (kind !== 'loaded') buildEach(load, later, findings);
      checkUnread(load, [], findings);
      if (kind === 'loaded') buildEach(load, later, findings);
      return load;
    });
    made = load;
    for (const warning of madeByNest.flatMap((each) => missedValueWarnings(each, load))) {
      findings.warn(warning);
    }
    report(load, findings);
    return { load, problems: [] };
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    return { load: made, problems: error.problems };
  }
}

function readSameFiles(a: LoadOptions, b: LoadOptions): boolean {
  return isDeepStrictEqual([a.file, a.envFile, a.baseDir], [b.file, b.envFile, b.baseDir]);
}

/** Removes duplicates, as two loads of the same files report the same things. */
function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
