import { interceptFromFunctions } from '../loader/from';
import { loadMore, type LoadPlan, type LoadResult, startLoad } from '../loader/load';
import { interceptLoadProps, LoadedProps, reloaderOf } from '../loader/loaded-props';
import { checkLoadOptions, type LoadOptions } from '../loader/options';
import { orUndefined } from '../problems/finding';
import { isClass } from '../schema/option-rules';
import { ListShape } from '../shapes/list';
import { type ConfigClass, type Slot, Stage } from '../slots/model';
import type { Flags } from './arguments';
import { withFlags } from './flags';

/**
 * Stand-ins for missing values, of which most types accept one. A boolean gets `1`, so that a
 * conditional import is found too.
 */
const SAMPLES = ['http://localhost', '1', '1970-01-01'];

/** A call of `loadProps` that a module has made while it was imported. */
export interface TopLevelLoad {
  /** The options as the module gave them. */
  readonly options: LoadOptions;
  readonly props: LoadedProps;
  /** What the module has seen: the load under the flags, with stand-ins for what failed. */
  readonly load: LoadResult;
}

/**
 * Lets a module call `loadProps` while it is being imported, even if values are missing.
 *
 * @returns The list that collects those calls, to be checked with the application's roots.
 */
export function noteTopLevelLoads(flags: Flags): TopLevelLoad[] {
  const calls: TopLevelLoad[] = [];
  interceptLoadProps((options) => {
    checkLoadOptions(options);
    const load = loadWithStandIns(withFlags(options, flags, true));
    const props = new PropsWithStandIns(load);
    calls.push({ options, props, load });
    return props;
  });
  return calls;
}

/** For a command that needs no values: lets the `from` functions succeed, whatever is missing. */
export function giveFromFunctionsStandIns(): void {
  interceptFromFunctions(loadWithStandIns);
}

/** A load that reports nothing, and gives an instance even to a class that has problems. */
function loadWithStandIns(options: LoadOptions, plan?: LoadPlan): LoadResult {
  const load = startLoad(options, { ...plan, isDeferred: true });
  giveStandIns(load);
  return load;
}

class PropsWithStandIns extends LoadedProps {
  override get<T extends object>(type: ConfigClass<T>): T {
    const load = reloaderOf(this)?.result;
    if (load && isClass(type)) {
      loadMore(load, [type]);
      giveStandIns(load);
    }
    return super.get(type);
  }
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
