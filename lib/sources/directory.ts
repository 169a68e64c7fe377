import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Entry, setAgain } from '../formats/entry';
import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { PropsError } from '../problems/props-error';
import { type Disk, isAbsent, unreadable } from './disk';
import { joinKey } from './key';
import { type Path, pathAt } from './location';
import { Mounted } from './mounted';
import type { Source } from './source';

const DENIED = ['EACCES', 'EPERM', 'ERR_ACCESS_DENIED'];

/** Reads a folder with one file per key. */
export function readDirectory(
  root: Path,
  envPrefix: string | undefined,
  disk: Disk,
  findings: Findings,
): Source {
  const entries = new Map<string, Entry>();
  const denied: Entry[] = [];
  let folders = 0;

  function readFolder(folder: Path, prefix: string, around: readonly string[]): void {
    const origin = { source: folder.shown };
    disk.note(folder);
    statSync(folder.absolute); // It says that access is denied, where `realpathSync` may not.
    const real = realpathSync(folder.absolute);
    if (around.includes(real)) {
      const message = `is a link back to ${real}, so the folders form a loop`;
      findings.error({ code: 'file', message, origin });
    } else if (around.length > LIMITS.depth) {
      const message = `lies more than ${LIMITS.depth} folders deep`;
      findings.error({ code: 'limit', message, origin });
    } else if (++folders <= LIMITS.folders) {
      // Skipping dotted names leaves out the `..data` link and dated folder of a Kubernetes volume.
      const names = readdirSync(folder.absolute).filter((name) => !name.startsWith('.'));
      for (const name of names.sort()) {
        readChild(pathAt(join(folder.shown, name), disk.cwd), joinKey(prefix, name), [
          ...around,
          real,
        ]);
      }
    }
  }

  function readChild(path: Path, key: string, around: readonly string[]): void {
    try {
      // A dangling link counts as a file, whose failure matters only if a field reads it.
      const stats = statSync(path.absolute, { throwIfNoEntry: false });
      if (stats?.isDirectory()) readFolder(path, key, around);
      else if (!stats || stats.isFile()) add(disk.valueFile(key, { source: path.shown }, path));
    } catch (error) {
      if (error instanceof PropsError) throw error;
      const isDenied = DENIED.includes((error as NodeJS.ErrnoException).code ?? '');
      if (!isDenied) return findings.error(unreadable(path, error));
      const entry = { key, text: '', source: path.shown, errors: [unreadable(path, error)] };
      denied.push(entry);
      add(entry);
    }
  }

  function add(entry: Entry): void {
    const earlier = entries.get(entry.key);
    if (earlier && earlier.text !== entry.text) {
      const message = setAgain(earlier.source);
      findings.warn({ code: 'ambiguous', message, key: entry.key, origin: entry });
    }
    entries.set(entry.key, entry);
  }

  try {
    readFolder(root, '', []);
  } catch (error) {
    if (error instanceof PropsError) throw error;
    if (!(root.optional && isAbsent(error) && isNothing(root))) {
      findings.error(unreadable(root, error));
    }
  }
  if (folders > LIMITS.folders) {
    const message = `holds more than ${LIMITS.folders} folders`;
    findings.error({ code: 'limit', message, origin: { source: root.shown } });
  }
  return new Mounted(entries, denied, envPrefix);
}

/** False also where Node's permission model forbids to look, as a secret may be there. */
function isNothing({ absolute }: Path): boolean {
  try {
    statSync(absolute);
    return false;
  } catch (error) {
    return isAbsent(error);
  }
}
