import { type Call, CALLS, REGISTRATION } from '../nest/call';
import { describeMadeByNest, type MadeByNest } from '../nest/made-by-nest';
import { PropsModule } from '../nest/props.module';
import { reasonOf } from '../problems/finding';
import { maskEmbedded } from '../problems/masking';
import { PropsError } from '../problems/props-error';
import { hasFields } from '../schema/declarations';
import { isClass, isObject } from '../schema/option-rules';
import { WrongCall } from './terminal';
import { STALLED, untilStalled } from './waiting';

/** What the modules of an application say about its configuration. */
export interface ModuleGraph {
  /** Every use of `PropsModule`. */
  readonly calls: Call[];
  /** An instance of each config class that some module has under `providers`. */
  readonly madeByNest: MadeByNest[];
}

/** Follows `imports` as Nest would. No provider is made, except a config class. */
export async function readModules(modules: readonly unknown[]): Promise<ModuleGraph> {
  const calls = new Set<Call>();
  const shared = new Set<Call>();
  const seen = new Set<unknown>();

  async function visit(module: unknown): Promise<void> {
    if (seen.has(module)) return;
    seen.add(module);
    const own = callOf(module);
    if (own) calls.add(own);
    for (const reference of metadataOf(module, 'imports')) {
      const imported = await settle(reference);
      const call = callOf(imported);
      if (call && exportsGlobally(module, imported)) shared.add(call);
      await visit(imported);
    }
  }

  async function visitAll(): Promise<void> {
    for (const module of modules) await visit(await settle(module));
  }

  if ((await untilStalled(visitAll())) === STALLED) {
    throw new WrongCall("a promise in the module's imports never finished loading");
  }
  const all = [...calls];
  // With no global root, the features read a root that a global module exports.
  const standIn = all.find((call) => shared.has(call) && call.kind !== 'feature');
  const hasGlobal = all.some(({ isGlobal }) => isGlobal);
  return {
    calls: all.map((call) => (call === standIn && !hasGlobal ? { ...call, isGlobal: true } : call)),
    madeByNest: [...seen].flatMap(configClassesUnderProviders),
  };
}

function configClassesUnderProviders(module: unknown): MadeByNest[] {
  const moduleClass = isObject(module) ? module.module : module;
  const moduleName = isClass(moduleClass) ? moduleClass.name : undefined;
  return metadataOf(module, 'providers').flatMap((provider) => {
    const type = isObject(provider) ? provider.useClass : provider;
    const canBeMade = isClass(type) && hasFields(type);
    const made = canBeMade && describeMadeByNest(type, undefined);
    return made ? { ...made, moduleName } : [];
  });
}

/** What `@Module` says of a module, followed by what a dynamic module adds. */
function metadataOf(module: unknown, name: string): unknown[] {
  const isDynamic = isObject(module) && 'module' in module;
  const type = isDynamic ? module.module : module;
  const declared: unknown = typeof type === 'function' ? Reflect.getMetadata(name, type) : [];
  return [declared ?? [], (isDynamic ? module[name] : undefined) ?? []].flat();
}

function exportsGlobally(module: unknown, imported: unknown): boolean {
  const flags = [...metadataOf(module, '__module:global__'), ...metadataOf(module, 'global')];
  const exported = metadataOf(module, 'exports');
  return flags.includes(true) && (exported.includes(PropsModule) || exported.includes(imported));
}

function callOf(module: unknown): Call | undefined {
  const provider = metadataOf(module, 'providers')
    .filter(isObject)
    .find(({ provide }) => provide === REGISTRATION);
  if (!provider) return undefined;
  const call = CALLS.get(provider);
  if (call) return call;
  throw new WrongCall(
    'the module uses another copy of nestjs-props\nPass a build that is not bundled, and run the command that is installed beside it.',
  );
}

async function settle(reference: unknown): Promise<unknown> {
  try {
    const module: unknown = await reference;
    return isObject(module) && typeof module.forwardRef === 'function'
      ? await (module.forwardRef as () => unknown)()
      : module;
  } catch (error) {
    if (error instanceof PropsError) throw error;
    throw new WrongCall(`one of the module's imports failed: ${maskEmbedded(reasonOf(error))}`);
  }
}
