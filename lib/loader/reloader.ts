import { type Change, changesIn } from '../inspection/changes';
import { secretTexts } from '../inspection/failure';
import { reasonOf } from '../problems/finding';
import { redactorOf } from '../problems/masking';
import { formatLine, publish } from '../problems/report';
import type { ConfigClass, Load } from '../slots/model';
import { Disk } from '../sources/disk';
import { load, type LoadResult } from './load';
import type { LoadOptions } from './options';
import { populateEnv } from './populate-env';
import { WarningLog } from './warning-log';

export type ChangeListener = (next: object, previous: object) => unknown;

/** Gives the options for another load, as the factory of `forRootAsync` does. */
export type OptionsFactory = () => LoadOptions | Promise<LoadOptions>;

/** Makes whole new loads, one after the other, and swaps in each that has no problem. */
export class Reloader {
  readonly listeners = new Map<ConfigClass, Set<ChangeListener>>();
  /** A class whose values are the same keeps its instance from an earlier load. */
  readonly instances = new Map<ConfigClass, object>();
  private queue: Promise<unknown> = Promise.resolve();

  /** @param result The newest good load. */
  constructor(
    public result: LoadResult,
    private readonly options?: OptionsFactory,
  ) {}

  /**
   * @param stamps Gets the state of each path that the load reads, even if it fails.
   * @param isWanted Asked once the load is made. If not, it is dropped.
   */
  reload(
    stamps = this.result.disk.stamps && new Map<string, string>(),
    isWanted = (): boolean => true,
  ): Promise<Change[]> {
    const reloading = this.queue.then(async () => {
      const options = (await this.options?.()) ?? this.result.options;
      const { instances, disk, expected } = this.result;
      const extras = {
        features: [...instances.keys()],
        warnings: new WarningLog(false),
        disk: new Disk(disk.cwd, stamps, disk.copies),
        isReload: true,
        expected,
      };
      const next = load(options, extras);
      return isWanted() ? this.swap(next) : [];
    });
    this.queue = reloading.catch(() => undefined);
    return reloading;
  }

  private swap(next: LoadResult): Change[] {
    const { result: last, instances } = this;
    const changed = [...next.instances].flatMap(([type, instance]) => {
      const changes = changesIn(last.roots.get(type), next.roots.get(type));
      const previous = instances.get(type) ?? last.instances.get(type);
      instances.set(type, changes.length > 0 ? instance : (previous ?? instance));
      return changes.length > 0 ? { type, instance, previous, changes } : [];
    });
    this.result = next;
    if (next.options.populateEnv) populateEnv(next.layers);
    next.warnings.succeed(last.warnings);

    for (const { type, instance, previous = instance } of changed) {
      const tell = (thrown: unknown): void =>
        next.warnings.say(describeThrow(`a listener of ${type.name}`, thrown, [last, next]));
      for (const listener of [...(this.listeners.get(type) ?? [])]) {
        // A listener is not waited for, so that it may itself reload.
        new Promise((resolve) => resolve(listener(instance, previous))).catch(tell);
      }
    }
    return changed.flatMap(({ changes }) => changes);
  }
}

/** What the application's code threw, without the secrets of these loads. */
export function describeThrow(what: string, thrown: unknown, loads: readonly Load[]): string {
  const redact = redactorOf(loads.flatMap(secretTexts));
  return formatLine(
    publish({ code: 'definition', message: `${what} threw`, reason: reasonOf(thrown) }, redact),
  );
}
