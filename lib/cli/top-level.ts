import { resolve } from 'node:path';
import { entrance, load } from '../loader/load';
import { checkOptions, LOAD_RULES, type LoadOptions } from '../loader/options';
import type { Call } from '../nest/registration';
import { FAILED, type Slot, UNBUILT } from '../slots/slot';
import type { Flags } from './arguments';

/** Text that most types accept. A switch is on, so that a conditional import is found too. */
const SAMPLES = ['http://localhost', '1', '1970-01-01'];

/**
 * Lets a module that loads its configuration as it is imported do so whatever is missing. Its calls
 * are noted, to be checked with the others. It ends with the process.
 *
 * @param needsValues The command reads values, so the problems of a `from` function still end the
 * import.
 */
export function interceptLoads(flags: Flags, needsValues: boolean): Call[] {
  const calls: Call[] = [];
  entrance.load = (options, extras) => {
    checkOptions(options, LOAD_RULES);
    if (extras && needsValues) return load(options, extras);
    const made = load(
      { ...options, ...(!extras && optionsFrom(flags, options)) },
      { ...extras, standIn },
    );
    const loaded = { ...made, options: { ...options, watch: false } };
    if (!extras) {
      calls.push({
        kind: 'loaded',
        isGlobal: false,
        options: { ...loaded.options, classes: [...loaded.listed] },
        loaded,
      });
    }
    return loaded;
  };
  return calls;
}

/** The options that the flags of `check` and `explain` replace. */
export function optionsFrom(flags: Flags, { baseDir }: LoadOptions): LoadOptions {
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

/** A slot's value, with something of the right type in place of whatever failed. */
function standIn(slot: Slot): unknown {
  const { shape, value, schema, children } = slot;
  if (value !== FAILED && value !== UNBUILT) return value;
  if (shape.kind === 'list') return [];
  if (shape.kind !== 'text') {
    const fields = children.map(
      (child) => [child.name, { value: standIn(child), enumerable: true }] as const,
    );
    return Object.defineProperties(schema ? new schema.type() : {}, Object.fromEntries(fields));
  }
  for (const text of shape.converter.choices ?? SAMPLES) {
    try {
      return shape.converter.parse(text);
    } catch {
      // The next may do.
    }
  }
  return {};
}
