import cluster from 'node:cluster';
import { EventEmitter } from 'node:events';
import { createRequire, syncBuiltinESMExports } from 'node:module';
import { dirname } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { LoadedProps } from '../loader/loaded-props';
import { optionalDependency } from '../nest/boot';
import type { DynamicModule } from '../nest/nest-types';
import { orUndefined } from '../problems/finding';
import { isObject } from '../schema/option-rules';
import { SHARED } from '../schema/shared';
import { isPreviewing, type Nest, type RootModule } from './preview';
import { factoriesOf } from './without-nest';

// Before a program is imported, everything by which it could start is taken over.

const FACTORY_METHODS = ['create', 'createApplicationContext', 'createMicroservice'];

/** A module that `PropsModule` has made, and the file that has asked for it. */
export interface MadeModule {
  readonly module: DynamicModule;
  readonly file: string | undefined;
}

/** What the program has tried to do so far. */
export class TakeOver {
  /** The modules of `forRoot`, `forRootAsync` and `forFeature`, by any copy of this package. */
  readonly modules: MadeModule[] = [];
  /** What the program has handed to `NestFactory`. Those calls never return. */
  readonly rootModules: RootModule[] = [];
  /** A copy of Nest that was not taken over has begun to scan the modules, and was held up there. */
  hasEscaped = false;
  /** The Nest that is installed for the program, if there is one. */
  nest: Nest | undefined;
  private onStart?: () => void;
  /** Settles once the program tries to start an application. */
  readonly started = new Promise<void>((resolve) => (this.onStart = resolve));

  async begin(file: string): Promise<void> {
    SHARED.onModule = (module) => this.noteModule(module as DynamicModule);
    // A worker would run this command again.
    cluster.fork = () => Object.assign(new EventEmitter(), IDLE_WORKER) as never;
    syncBuiltinESMExports();
    for (const core of await copiesOfNestCore(file)) {
      const nest = this.replaceFactory(core);
      this.nest ??= nest;
    }
  }

  private replaceFactory(core: Record<string, unknown>): Nest {
    const factory = core.NestFactory as Record<string, unknown>;
    const createContext = (factory.createApplicationContext as Nest['createContext']).bind(factory);
    const nest = { core: core as Nest['core'], createContext };
    for (const method of FACTORY_METHODS) {
      factory[method] = (module: unknown): Promise<never> => {
        this.rootModules.push({ module, nest });
        return this.holdUp();
      };
    }
    return nest;
  }

  /**
   * Any Nest follows a `forwardRef` while it scans the modules, before it makes a provider. So this
   * import also stops a copy of Nest that lies in a bundle, or in another folder.
   */
  private noteModule(module: DynamicModule): void {
    this.modules.push({ module, file: findCallingFile() });
    const forwardRef = (): unknown => {
      if (isPreviewing()) return EmptyModule;
      this.hasEscaped = true;
      return this.holdUp();
    };
    // The factory of `forRootAsync` is not called, so a stand-in can be checked whatever it injects.
    const load = factoriesOf(module).find(({ provide }) => provide === LoadedProps);
    if (load?.inject) {
      load.inject = load.inject.map((each) =>
        typeof each === 'object' ? each : optionalDependency(each),
      );
    }
    module.imports = [{ forwardRef }, ...(module.imports ?? [])];
  }

  private holdUp(): Promise<never> {
    this.onStart?.();
    return new Promise(() => undefined);
  }
}

class EmptyModule {}

const IDLE_WORKER = { id: 0, process: {}, send: (): boolean => true, kill: (): void => undefined };

/** Under tsx, `require` and `import` each give their own copy of Nest 12. */
async function copiesOfNestCore(file: string): Promise<Record<string, unknown>[]> {
  const requireThere = createRequire(file);
  const path = orUndefined(() => requireThere.resolve('@nestjs/core'));
  if (!path) return [];
  const imported: unknown = await import(pathToFileURL(path).href).catch(() => undefined);
  const copies = [orUndefined((): unknown => requireThere(path)), imported]
    .map((core) => (isObject(core) && isObject(core.default) ? core.default : core))
    .filter(isObject)
    .filter((core) => isObject(core.NestFactory));
  return [...new Map(copies.map((core) => [core.NestFactory, core])).values()];
}

/** The first file on the stack that is neither Node's nor this package's. */
function findCallingFile(): string | undefined {
  const frames = new Error().stack?.matchAll(/^\s+at (?:.*? \()?(.+?):\d+:\d+\)?$/gm) ?? [];
  return Array.from(frames, ([, place = '']) =>
    place.startsWith('file:') ? fileURLToPath(place) : place,
  ).find((path) => !path.startsWith('node:') && !path.startsWith(dirname(__dirname)));
}
