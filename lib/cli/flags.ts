import { resolve } from 'node:path';
import type { LoadOptions } from '../loader/options';
import { withEnvFileDefaults } from '../sources/env-files';
import type { Flags } from './arguments';

/**
 * A root's options as a command loads them. The command prints the warnings itself, and ends too soon
 * to watch.
 *
 * @param isMain All flags apply to the main root. To any other root, only `--fail-on-warning` does.
 */
export function withFlags(options: LoadOptions, flags: Flags, isMain: boolean): LoadOptions {
  const { file, 'env-file': envFile, profile, strict } = isMain ? flags : ({} as Flags);
  // A path on the command line starts from the working directory, whatever `baseDir` says.
  const fromHere = (paths: string[]): string[] =>
    options.baseDir === undefined ? paths : paths.map((path) => resolve(path));
  return {
    ...(envFile ? { ...withEnvFileDefaults(options), envFile: fromHere(envFile) } : options),
    ...(file && { file: fromHere(file) }),
    ...(profile && { profile }),
    ...(strict && { strict }),
    ...(flags['fail-on-warning'] && { failOnWarning: true }),
    watch: false,
    logger: false,
  };
}
