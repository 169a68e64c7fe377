import { resolve } from 'node:path';
import { load } from '../loader/load';
import { type Explanation, LoadedProps } from '../loader/loaded-props';
import type { LoadOptions } from '../loader/options';
import { WarningLog } from '../loader/warning-log';
import { NO_GLOBAL_ROOT, SEVERAL_GLOBAL_ROOTS } from '../nest/global-roots';
import type { Problem } from '../problems/problem';
import { PropsError } from '../problems/props-error';
import { publish } from '../problems/publish';
import type { Application } from './application';
import type { Flags } from './arguments';
import { WrongCall } from './outcome';

/** What a boot would find. */
export interface DryRun {
  readonly problems: readonly Problem[];
  readonly warnings: readonly Problem[];
  readonly classCount: number;
  explain(): Explanation[];
}

const ASYNC_ROOT = "forRootAsync's factory cannot run without starting the application";

export function dryRun({ roots, features }: Application, flags: Flags): DryRun {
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

  const loads = roots.flatMap(({ kind, isGlobal, options }, index) => {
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
          ...(index === 0 && optionsFrom(flags, options)),
          ...(flags['fail-on-warning'] && { failOnWarning: true }),
        },
        {
          features: index === 0 && isGlobal ? features : [],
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
    problems: problems.flat(),
    warnings: warnings.flat(),
    classCount: loads.reduce((count, { instances }) => count + instances.size, 0),
    explain: () => loads.flatMap((loaded) => new LoadedProps(loaded).explain()),
  };
}

function optionsFrom(flags: Flags, { baseDir }: LoadOptions): LoadOptions {
  const { file, 'env-file': envFile, profile, strict } = flags;
  // A path on the command line starts from the working directory, whatever `baseDir` says.
  const fromHere = (paths: string[]): string[] =>
    baseDir === undefined ? paths : paths.map((path) => resolve(path));
  return {
    ...(file && { file: fromHere(file) }),
    ...(envFile && { envFile: fromHere(envFile) }),
    ...(profile && { profile }),
    ...(strict && { strict }),
  };
}
