import { resolve } from 'node:path';
import { type Explanation, LoadedProps } from '../loader/loaded-props';
import { Loader } from '../loader/loader';
import type { LoadOptions } from '../loader/options';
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

  const loaders = roots.flatMap(({ kind, isGlobal, options }, index) => {
    if (kind === 'async') {
      const names = options.classes.map(({ name }) => name).join(', ');
      warnings.push([
        publish({ code: 'definition', message: `not checked: ${names}`, hints: [ASYNC_ROOT] }),
      ]);
      return [];
    }
    const loader = new Loader({
      ...options,
      ...(index === 0 && optionsFrom(flags, options)),
      logger: false,
    });
    // `loadProps` has checked its keys before Nest builds any feature.
    if (kind === 'loaded') loader.checkKeys();
    try {
      loader
        .build(index === 0 && isGlobal ? features : [])
        .checkKeys()
        .report();
    } catch (error) {
      if (!(error instanceof PropsError)) throw error;
      problems.push(error.problems);
    }
    warnings.push(loader.warnings.all());
    return loader;
  });

  return {
    problems: problems.flat(),
    warnings: warnings.flat(),
    classCount: loaders.reduce((count, { instances }) => count + instances.size, 0),
    explain: () => loaders.flatMap((loader) => new LoadedProps(loader).explain()),
  };
}

function optionsFrom({ file, profile, strict }: Flags, { baseDir }: LoadOptions): LoadOptions {
  return {
    // A path on the command line starts from the working directory, whatever `baseDir` says.
    ...(file && { file: baseDir === undefined ? file : file.map((path) => resolve(path)) }),
    ...(profile && { profile }),
    ...(strict && { strict }),
  };
}
