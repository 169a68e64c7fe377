import { isDeepStrictEqual } from 'node:util';
import { load } from '../loader/load';
import { type Explanation, LoadedProps } from '../loader/loaded-props';
import { WarningLog } from '../loader/warning-log';
import type { Call } from '../nest/call';
import { NO_GLOBAL_ROOT } from '../nest/feature';
import { SEVERAL_GLOBAL_ROOTS } from '../nest/root';
import type { Problem } from '../problems/problem';
import { PropsError } from '../problems/props-error';
import { publish } from '../problems/report';
import { type Application, builtLater } from './application';
import type { Flags } from './arguments';
import { WrongCall } from './terminal';
import { optionsFrom } from './top-level';

/** What a boot would find. */
export interface DryRun {
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly classCount: number;
  explain(): Explanation[];
}

const ASYNC_ROOT = "forRootAsync's factory cannot run without starting the application";

export function dryRun({ roots, features, others }: Application, flags: Flags): DryRun {
  if (roots[0]?.kind === 'async') {
    throw new WrongCall(
      `${ASYNC_ROOT}\nExport an options object { file, classes } from this file, or pass one that does.`,
    );
  }
  const globalCount = roots.filter(({ isGlobal }) => isGlobal).length;
  const problems: Problem[][] = [];
  const warnings: Problem[][] = [];
  if (features.length > 0 && globalCount !== 1) {
    problems.push([publish(globalCount === 0 ? NO_GLOBAL_ROOT : SEVERAL_GLOBAL_ROOTS)]);
  }

  const filesOfCall = ({ options }: Call): unknown => [
    options.file,
    options.envFile,
    options.baseDir,
  ];
  const loads = [...roots, ...others].flatMap((call, index, [main = call]) => {
    const { kind, isGlobal, options } = call;
    // A call of `loadProps` that reads the main root's files is the same configuration.
    const isMain =
      index === 0 ||
      (others.includes(call) && isDeepStrictEqual(filesOfCall(call), filesOfCall(main)));
    if (kind === 'async') {
      const names = options.classes.map(({ name }) => name).join(', ');
      (flags['fail-on-warning'] ? problems : warnings).push([
        publish({ code: 'definition', message: `not checked: ${names}`, hints: [ASYNC_ROOT] }),
      ]);
      return [];
    }
    const log = new WarningLog(false);
    try {
      return load(
        {
          ...options,
          watch: false,
          ...(isMain && optionsFrom(flags, options)),
          ...(flags['fail-on-warning'] && { failOnWarning: true }),
        },
        {
          features: [...builtLater(call), ...(index === 0 && isGlobal ? features : [])],
          // `loadProps` has checked its keys before Nest builds any feature.
          keys: kind === 'loaded' ? 'before features' : 'last',
          warnings: log,
        },
      );
    } catch (error) {
      if (!(error instanceof PropsError)) throw error;
      problems.push(error.problems);
      return [];
    } finally {
      warnings.push(log.all());
    }
  });

  return {
    problems: distinct(problems.flat()),
    warnings: distinct(warnings.flat()),
    classCount: new Set(loads.flatMap(({ instances }) => [...instances.keys()])).size,
    explain: () => distinct(loads.flatMap((loaded) => new LoadedProps(loaded).explain())),
  };
}

/** Two loads of the same files say the same things. */
function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
