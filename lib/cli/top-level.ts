import { resolve } from 'node:path';
import { interceptFromFunctions } from '../loader/from';
import { buildEach, buildTogether, type LoadResult, readSources } from '../loader/load';
import { interceptLoadProps, LoadedProps, reloaderOf } from '../loader/loaded-props';
import { checkLoadOptions, type LoadOptions } from '../loader/options';
import { populateEnv } from '../loader/populate-env';
import { type Call, loadedCall } from '../nest/call';
import { Findings, orUndefined } from '../problems/finding';
import { isClass } from '../schema/option-rules';
import { ListShape } from '../shapes/list';
import { type ConfigClass, type Slot, Stage } from '../slots/model';
import { Disk } from '../sources/disk';
import { withEnvFileDefaults } from '../sources/env-files';
import type { Source } from '../sources/source';
import type { Flags } from './arguments';

/**
 * Stand-ins for missing values, of which most types accept one. A boolean gets `1`, so that a
 * conditional import is found too.
 */
const SAMPLES = ['http://localhost', '1', '1970-01-01'];

/**
 * Lets a module call `loadProps` while it is being imported, even if values are missing.
 *
 * @returns The list that collects those calls, to be checked with the application's roots.
 */
export function noteTopLevelLoads(flags: Flags): Call[] {
  const calls: Call[] = [];
  interceptLoadProps((options) => {
    checkLoadOptions(options);
    const made = loadWithStandIns({ ...options, ...optionsFrom(flags, options) });
    const loaded = { ...made, options: { ...options, watch: false } };
    calls.push(loadedCall(loaded, false));
    return new PropsWithStandIns(loaded);
  });
  return calls;
}

/** For a command that needs no values: lets the `from` functions succeed, whatever is missing. */
export function excuseFromFunctions(): void {
  interceptFromFunctions(loadWithStandIns);
}

/** A load that reports nothing, and gives an instance even to a class that has problems. */
function loadWithStandIns(options: LoadOptions, given?: readonly Source[]): LoadResult {
  const ignored = new Findings();
  const load = readSources(options, new Disk(), ignored, given);
  if (options.populateEnv) populateEnv(load);
  buildTogether(load, [...load.listed], ignored);
  giveStandIns(load);
  return load;
}

class PropsWithStandIns extends LoadedProps {
  override get<T extends object>(type: ConfigClass<T>): T {
    const load = reloaderOf(this)?.result;
    if (load && isClass(type)) {
      buildEach(load, [type], new Findings());
      giveStandIns(load);
    }
    return super.get(type);
  }
}

/** The options that the flags of `check` and `explain` replace. */
export function optionsFrom(flags: Flags, options: LoadOptions): LoadOptions {
  const { baseDir, profile: stage, emptyAsUnset } = withEnvFileDefaults(options);
  const { file, 'env-file': envFile, profile, strict } = flags;
  // A path on the command line starts from the working directory, whatever `baseDir` says.
  const fromHere = (paths: string[]): string[] =>
    baseDir === undefined ? paths : paths.map((path) => resolve(path));
  return {
    ...(envFile && { profile: stage, emptyAsUnset, envFile: fromHere(envFile) }),
    ...(file && { file: fromHere(file) }),
    ...(profile && { profile }),
    ...(strict && { strict }),
  };
}

function giveStandIns({ roots, instances }: LoadResult): void {
  for (const [type, root] of roots) {
    if (!instances.has(type)) instances.set(type, standIn(root) as object);
  }
}

/** A slot's value, with something of the right type in place of whatever failed. */
function standIn(slot: Slot): unknown {
  const { shape, built, stage, failure } = slot;
  const { schema, children } = slot.layout;
  if (stage === Stage.Built && !failure) return built.value;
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
