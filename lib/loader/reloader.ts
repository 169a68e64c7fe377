import { type Change, changesIn } from '../inspection/changes';
import { secretTexts } from '../inspection/failure';
import { type Finding, reasonOf } from '../problems/finding';
import { redactorOf } from '../problems/masking';
import { formatLine, publish } from '../problems/report';
import { initializersIn } from '../slots/defaults';
import type { ConfigClass, Load } from '../slots/model';
import { allSlots } from '../slots/slot';
import {
  buildEach,
  buildTogether,
  checkUnread,
  type LoadResult,
  readSources,
  repeatIfSwapped,
  report,
} from './load';
import { checkLoadOptions, type LoadOptions } from './options';
import { populateEnv } from './populate-env';

export type ChangeListener = (next: object, previous: object) => unknown;

/** Gives the options for another load, as the factory of `forRootAsync` does. */
export type OptionsFactory = () => LoadOptions | Promise<LoadOptions>;

/** The methods of another `LoadedProps`, which answers for a class that this load lacks. */
export interface FallbackRoot {
  get<T extends object>(type: ConfigClass<T>): T;
  onChange<T extends object>(
    type: ConfigClass<T>,
    listener: (next: T, previous: T) => unknown,
  ): () => void;
}

/** A reload may hold up the next for this many of the watcher's intervals, but from 1s to 60s. */
const PATIENCE = 10;

/**
 * Runs reloads one after the other. Each makes a whole new load, which replaces the old load if it
 * has no problem.
 */
export class Reloader {
  readonly listeners = new Map<ConfigClass, Set<ChangeListener>>();
  /**
   * The current instance of each class. A class whose values are the same keeps its earlier
   * instance. A load must not hold this map: an instance holds its load, so each load would keep
   * the previous load alive.
   */
  readonly instances = new Map<ConfigClass, object>();
  /** The classes of `forFeature`. Their keys count as read even if a test has replaced them. */
  readonly expected = new Set<ConfigClass>();
  /** For a library's root: the application's global root, if that root provides a class. */
  fallbackRootFor?: (type: ConfigClass) => FallbackRoot | undefined;
  watcher?: NodeJS.Timeout;
  isClosed = false;
  private queue = Promise.resolve();
  /**
   * Reloads are numbered. These are the last to be asked for, to leave the queue and to be swapped
   * in.
   */
  private readonly last = { asked: 0, passed: 0, swapped: 0 };

  /** @param result The newest good load. */
  constructor(
    public result: LoadResult,
    private readonly interval: number,
    private readonly options?: OptionsFactory,
  ) {}

  close(): void {
    this.isClosed = true;
    clearInterval(this.watcher);
  }

  get isBusy(): boolean {
    return this.last.passed < this.last.asked;
  }

  /**
   * @param stamps Collects the state of each path that the load reads, even if the load fails.
   * @param accepts Called once the load is made. If it returns false, the load is dropped.
   */
  reload(
    stamps = this.result.disk.stamps && new Map<string, string>(),
    accepts: (next: LoadResult) => boolean = () => true,
  ): Promise<Change[]> {
    const number = ++this.last.asked;
    const reloading = this.queue.then(async () => {
      const options = (await this.options?.()) ?? this.result.options;
      // This reload has hung, and a later reload with newer options has overtaken it.
      if (this.last.swapped > number) return [];
      const next = this.load(options, stamps);
      if (!accepts(next)) return [];
      this.last.swapped = number;
      return this.swap(next);
    });
    this.queue = this.queue.then(async () => {
      await this.endOrHang(reloading);
      this.last.passed = number;
    });
    return reloading;
  }

  private endOrHang(reloading: Promise<unknown>): Promise<void> {
    const patience = Math.min(Math.max(PATIENCE * this.interval, 1000), 60_000);
    return new Promise((resolve) => {
      const timer = setTimeout(() => {
        const line = `a reload has waited ${patience / 1000}s for forRootAsync's factory, so later ones go ahead`;
        if (!this.isClosed) this.result.warnings.say(line);
        resolve();
      }, patience).unref();
      const end = (): void => resolve(clearTimeout(timer));
      reloading.then(end, end);
    });
  }

  /** Makes a new load, which logs nothing and leaves `process.env` alone until it is swapped in. */
  private load(options: LoadOptions, stamps: Map<string, string> | undefined): LoadResult {
    checkLoadOptions(options);
    const last = this.result;
    const keptInitializers = initializersIn(allSlots(last.roots.values()));
    const quiet = { ...options, logger: false } as const;
    const { load, findings } = repeatIfSwapped(last.disk.again(stamps), (disk, findings) => {
      const load = { ...readSources(quiet, disk, findings), keptInitializers };
      buildTogether(load, [...load.listed], findings);
      buildEach(
        load,
        [...last.instances.keys()].filter((type) => !load.listed.has(type)),
        findings,
      );
      checkUnread(load, this.expected, findings);
      return load;
    });
    report(load, findings);
    return load;
  }

  private swap(next: LoadResult): Change[] {
    const { result: last, instances } = this;
    const changed = [...next.instances].flatMap(([type, instance]) => {
      const changes = changesIn(last.roots.get(type), next.roots.get(type));
      const previous = instances.get(type) ?? last.instances.get(type) ?? instance;
      instances.set(type, changes.length > 0 ? instance : previous);
      return changes.length > 0 ? { type, instance, previous, changes } : [];
    });
    this.result = next;
    if (next.options.populateEnv) populateEnv(next);
    next.warnings.succeed(last.warnings);

    for (const { type, instance, previous } of changed) {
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
  const finding: Finding = {
    code: 'definition',
    message: `${what} threw`,
    reason: reasonOf(thrown),
  };
  return formatLine(publish(finding, undefined, redactorOf(loads.flatMap(secretTexts))));
}
