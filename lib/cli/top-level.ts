import { resolve } from 'node:path';
import { interceptLoads, load, type LoadResult } from '../loader/load';
import { LOAD_RULES, type LoadOptions } from '../loader/options';
import { type Call, loadedCall } from '../nest/call';
import { orUndefined } from '../problems/finding';
import { checkOptions } from '../schema/option-rules';
import { ListShape } from '../shapes/list';
import { type Slot, Stage } from '../slots/model';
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
export function noteTopLevelLoads(flags: Flags, needsValues: boolean): Call[] {
  const calls: Call[] = [];
  interceptLoads((options, extras) => {
    checkOptions(options, LOAD_RULES);
    if (extras && needsValues) return load(options, extras);
    const given = { ...options, ...(!extras && optionsFrom(flags, options)) };
    const made = load(given, { ...extras, report: giveStandIns });
    const loaded = { ...made, options: { ...options, watch: false } };
    if (!extras) calls.push(loadedCall(loaded, false));
    return loaded;
  });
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

/** Reports nothing, and gives each class that has problems an instance all the same. */
function giveStandIns({ roots, instances }: LoadResult): void {
  for (const [type, root] of roots) {
    if (!instances.has(type)) instances.set(type, standIn(root) as object);
  }
}

/** A slot's value, with something of the right type in place of whatever failed. */
function standIn(slot: Slot): unknown {
  const { shape, value, schema, children, stage, failure } = slot;
  if (stage === Stage.Built && !failure) return value;
  if (shape instanceof ListShape) return [];
  const { converter } = shape;
  if (!converter) {
    const fields = children.map(
      (child) => [child.name, { value: standIn(child), enumerable: true }] as const,
    );
    return Object.defineProperties(schema ? new schema.type() : {}, Object.fromEntries(fields));
  }
  const parse = (text: string): unknown => orUndefined(() => shape.parse?.(text));
  return (converter.choices ?? SAMPLES).map(parse).find((each) => each !== undefined) ?? {};
}
