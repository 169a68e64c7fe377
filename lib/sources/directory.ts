import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from '../formats/entry';
import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { isAbsent, readValueFile, unreadable } from './disk';
import { joinKey } from './key';
import { type Path, pathAt } from './location';

/** Reads a folder with one file per key. */
export function readDirectory(root: Path, findings: Findings): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  let folders = 0;

  function readFolder(folder: Path, prefix: string, around: readonly string[]): void {
    const origin = { source: folder.shown };
    const real = realpathSync(folder.absolute);
    if (around.includes(real)) {
      findings.error({
        code: 'file',
        message: `is a link back to ${real}, so the folders form a loop`,
        origin,
      });
    } else if (around.length > LIMITS.depth) {
      findings.error({
        code: 'limit',
        message: `lies more than ${LIMITS.depth} folders deep`,
        origin,
      });
    } else if (++folders <= LIMITS.folders) {
      // Skipping dotted names leaves out the `..data` link and dated folder of a Kubernetes volume.
      const names = readdirSync(real).filter((name) => !name.startsWith('.'));
      for (const name of names.sort()) {
        readChild(pathAt(join(folder.shown, name)), joinKey(prefix, name), [...around, real]);
      }
    }
  }

  function readChild(path: Path, key: string, around: readonly string[]): void {
    try {
      // A dangling link counts as a file, whose failure matters only if a field reads it.
      const stats = statSync(path.absolute, { throwIfNoEntry: false });
      if (stats?.isDirectory()) readFolder(path, key, around);
      else if (!stats || stats.isFile()) add(readValueFile(key, path.shown, path));
    } catch (error) {
      findings.error(unreadable(path, error));
    }
  }

  function add(entry: Entry): void {
    const earlier = entries.get(entry.key);
    if (earlier && earlier.text !== entry.text) {
      const message = `is set again with another value, which replaces that of ${earlier.source}`;
      findings.warn({ code: 'ambiguous', message, key: entry.key, origin: entry });
    }
    entries.set(entry.key, entry);
  }

  try {
    readFolder(root, '', []);
  } catch (error) {
    const mayBeLeftOut = root.optional && isAbsent(error) && !existsSync(root.absolute);
    if (!mayBeLeftOut) findings.error(unreadable(root, error));
  }
  if (folders > LIMITS.folders) {
    const message = `holds more than ${LIMITS.folders} folders`;
    findings.error({ code: 'limit', message, origin: { source: root.shown } });
  }
  return entries;
}
