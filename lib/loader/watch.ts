import type { Change } from '../inspection/changes';
import { printable } from '../problems/printable';
import { errorOf, PropsError } from '../problems/props-error';
import { MAX_SHOWN } from '../problems/report';
import { stampOf } from '../sources/disk';
import type { LoadResult } from './load';
import { lossesIn } from './losses';
import { describeThrow, type Reloader } from './reloader';

type Stamps = ReadonlyMap<string, string>;

/** The pause before another try doubles, up to this many intervals. */
const LONGEST_PAUSE = 64;

/** A reload that failed. The paths that it read are watched until another load is swapped in. */
interface Failed {
  readonly after: LoadResult;
  readonly stamps: Stamps;
  readonly report: string;
  /** If the factory failed, the number of intervals until the next try. */
  readonly pause: number | undefined;
  waited: number;
}

/**
 * Reloads when a path that was read has changed, and has then stayed the same for one interval. The
 * paths are polled, because file events miss bind mounts, network drives and swapped links.
 */
export function watch(reloader: Reloader, interval: number): void {
  let failed: Failed | undefined;
  let seen: Stamps | undefined;

  function look(): void {
    if (failed?.after !== reloader.result) failed = undefined;
    const known = failed?.stamps ?? reloader.result.disk.stamps ?? new Map<string, string>();
    const now = readStampsAgain(known);
    const hasSettled = seen && haveSameStamps(now, seen);
    const isDue = failed?.pause !== undefined && ++failed.waited >= failed.pause;
    seen = now;
    if (hasSettled && !reloader.isBusy && (isDue || !haveSameStamps(now, known))) void reload(now);
  }

  async function reload(settled: Stamps): Promise<void> {
    const { result: last } = reloader;
    const stamps = new Map<string, string>();
    // A file that changed during the load may have been read half-way. It is read again once it
    // settles.
    const isWhole = (): boolean =>
      !reloader.isClosed &&
      haveSameStamps(stamps, settled) &&
      haveSameStamps(stamps, readStampsAgain(stamps));
    const accepts = (next: LoadResult): boolean => {
      if (!isWhole()) return false;
      const losses = lossesIn(next, reloader.result);
      if (losses.length > 0) throw errorOf(losses);
      return true;
    };
    try {
      const changes = await reloader.reload(stamps, accepts);
      if (changes.length > 0) reloader.result.warnings.say(describeChanges(changes));
    } catch (error) {
      if (reloader.result !== last || !isWhole()) return;
      const isOurs = error instanceof PropsError;
      const report = isOurs ? error.message : describeThrow('a step of the reload', error, [last]);
      const line = `kept the last good configuration: ${report}`;
      if (report !== failed?.report) last.warnings.say(line);
      // If no path was read, the factory has failed. No change of a file will mend that, so try
      // again later.
      const pause =
        stamps.size > 0 ? undefined : Math.min(2 * (failed?.pause ?? 0.5), LONGEST_PAUSE);
      failed = { after: last, stamps: new Map([...settled, ...stamps]), report, pause, waited: 0 };
    }
  }

  reloader.watcher = setInterval(look, interval).unref();
}

function describeChanges(changes: readonly Change[]): string {
  const keys = [...new Set(changes.map(({ key }) => key))];
  const shown = keys.length > MAX_SHOWN ? [...keys.slice(0, MAX_SHOWN), '...'] : keys;
  return printable(`reloaded the configuration, with changes to ${shown.join(', ')}`);
}

function readStampsAgain(stamps: Stamps): Stamps {
  return new Map(Array.from(stamps.keys(), (path) => [path, stampOf(path)]));
}

/** Whether each path that is in both records has the same state in both. */
function haveSameStamps(some: Stamps, others: Stamps): boolean {
  return [...some].every(([path, stamp]) => (others.get(path) ?? stamp) === stamp);
}
