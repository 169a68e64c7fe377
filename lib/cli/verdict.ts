import { describeFiles } from '../advice/files';
import { factsOf, fileFactsOf } from '../inspection/facts';
import { summarize } from '../inspection/summary';
import { type LoadResult, report } from '../loader/load';
import { type Explanation, LoadedProps } from '../loader/loaded-props';
import type { Warning } from '../problems/finding';
import type { Problem } from '../problems/problem';
import { PropsError } from '../problems/props-error';
import { publish } from '../problems/report';
import type { Flags } from './arguments';

/** What a boot would find. */
export interface Verdict {
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  /** Lines on the files that were not found or not read. */
  readonly notes: readonly string[];
  readonly classCount: number;
  explain(): Explanation[];
  /** What the boot would log, with no list cut short. */
  summarize(): string[];
}

/**
 * Puts all that a dry run has found into one report.
 *
 * @param loads Loads whose findings are deferred, the main root's first.
 */
export function verdictOf(
  loads: readonly LoadResult[],
  errors: readonly PropsError[],
  notChecked: readonly Warning[],
  flags: Flags,
): Verdict {
  const failures = loads.map(reportDeferred);
  const problems = [...errors, ...failures].flatMap((error) => error?.problems ?? []);
  const warnings = loads.flatMap((load) => load.warnings.all());
  (flags['fail-on-warning'] ? problems : warnings).push(...notChecked.map((each) => publish(each)));

  const notes = loads.map((load, index) => {
    const files = fileFactsOf(load);
    return files.absent.length > 0 ? describeFiles(files, load) : (failures[index]?.notes ?? []);
  });
  return {
    problems: distinct(problems),
    warnings: distinct(warnings),
    notes: distinct(notes).flat(),
    classCount: new Set(loads.flatMap(({ instances }) => [...instances.keys()])).size,
    explain: () => distinct(loads.flatMap((load) => new LoadedProps(load).explain())),
    summarize: () => loads.slice(0, 1).flatMap((load) => summarize(factsOf(load), Infinity)),
  };
}

function reportDeferred(load: LoadResult): PropsError | undefined {
  try {
    if (load.deferred) report(load, load.deferred);
    return undefined;
  } catch (error) {
    if (error instanceof PropsError) return error;
    throw error;
  }
}

/** Removes duplicates, as two loads of the same files report the same things. */
function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
