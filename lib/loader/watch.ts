import { printable } from '../problems/printable';
import { PropsError } from '../problems/props-error';
import { type Disk, stampOf } from '../sources/disk';
import { describeThrow, type Reloader } from './reloader';

type Stamps = ReadonlyMap<string, string>;

const MOST_KEYS_SHOWN = 50;

/**
 * Reloads when a path that was read has changed, and then stayed the same for one interval. It
 * looks at the paths in turn, as file events miss bind mounts, network drives and links that are
 * swapped.
 *
 * @returns What stops it.
 */
export function watch(reloader: Reloader, interval: number): () => void {
  /** The paths of a reload that failed. They count until another load has been swapped in. */
  let failed: { after: Disk; stamps: Stamps; report: string } | undefined;
  let seen: Stamps | undefined;
  let isBusy = false;
  let isStopped = false;

  function look(): void {
    if (failed?.after !== reloader.result.disk) failed = undefined;
    const known = failed?.stamps ?? reloader.result.disk.stamps ?? new Map<string, string>();
    const now = restamped(known);
    const hasSettled = seen && agree(now, seen);
    seen = now;
    if (hasSettled && !isBusy && !agree(now, known)) void reload(now);
  }

  async function reload(settled: Stamps): Promise<void> {
    const stamps = new Map<string, string>();
    // A file that was written to meanwhile may have been read half-way. It is read again once it
    // settles.
    const isWanted = (): boolean =>
      !isStopped && agree(stamps, settled) && agree(stamps, restamped(stamps));
    isBusy = true;
    try {
      const keys = [...new Set((await reloader.reload(stamps, isWanted)).map(({ key }) => key))];
      const shown =
        keys.slice(0, MOST_KEYS_SHOWN).join(', ') + (keys.length > MOST_KEYS_SHOWN ? ', ...' : '');
      if (keys.length > 0) {
        reloader.result.warnings.say(
          printable(`reloaded the configuration, with changes to ${shown}`),
        );
      }
    } catch (error) {
      if (!isWanted()) return;
      const { result } = reloader;
      const report =
        error instanceof PropsError
          ? error.message
          : describeThrow('a step of the reload', error, [result]);
      if (report !== failed?.report) {
        result.warnings.say(`kept the last good configuration: ${report}`);
      }
      failed = { after: result.disk, stamps: new Map([...settled, ...stamps]), report };
    } finally {
      isBusy = false;
    }
  }

  const timer = setInterval(look, interval).unref();
  return () => {
    isStopped = true;
    clearInterval(timer);
  };
}

function restamped(stamps: Stamps): Stamps {
  return new Map(Array.from(stamps.keys(), (path) => [path, stampOf(path)]));
}

/** Whether the paths that both have are the same in both. */
function agree(some: Stamps, others: Stamps): boolean {
  return [...some].every(([path, stamp]) => (others.get(path) ?? stamp) === stamp);
}
