import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Entry, duplicateKeyWarning } from '../formats/entry';
import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { PropsError } from '../problems/props-error';
import { isAbsent, namesIn, type Opening, stampOf, unreadableFinding } from './disk';
import { addUnder } from './indexes';
import { joinKey, type Key, normalizeKey } from './key';
import { type Path, pathAt } from './location';
import type { Match, Query } from './source';
import { Table, warnIfSpellingsDiffer } from './table';
import { variableFor, VariableNames } from './variable-name';

const DENIED = ['EACCES', 'EPERM', 'ERR_ACCESS_DENIED'];

/**
 * A folder with one file per key. A file matches a key by its path, or by being named like the
 * key's variable, as `db_password` is. If a subfolder cannot be read, each key under it gives that
 * error.
 */
export class Directory extends Table {
  private readonly denied: Entry[] = [];
  /**
   * For each file, a function that marks the file as used. A change of an unused file causes no
   * reload.
   */
  private readonly uses = new Map<Entry, () => void>();
  private readonly byVariable = new Map<string, Entry[]>();
  private readonly names: VariableNames;
  private folders = 0;

  constructor(
    root: Path,
    private readonly opening: Opening,
  ) {
    super({ kind: 'mounted', isSecret: true, checked: 'alike' }, new Map());
    this.readRoot(root);
    for (const entry of this.entries()) {
      const isOneName = !/[.[]/.test(entry.key) && this.uses.has(entry);
      if (isOneName) addUnder(this.byVariable, variableFor(entry.key, ''), entry);
    }
    this.names = new VariableNames([...this.byVariable.keys()]);
  }

  override find(query: Query, findings: Findings): Match[] {
    const { key, variables } = query;
    const byKey = super.find(query, findings);
    const names = [...variables.map((name) => variableFor(name, '')), ...this.variablesOf(key)];
    const byVariable = names.flatMap((name) => this.filesOf(name));
    const matches = mergeMatches(byKey, byVariable);
    for (const { entry } of matches) this.uses.get(entry)?.();
    const [winner, ...losers] = matches;
    if (!winner) return this.deniedAt(key);
    for (const { entry } of losers.filter((match) => match.byVariable)) {
      const isSameName = variableFor(entry.key, '') === variableFor(winner.entry.key, '');
      if (isSameName) warnIfSpellingsDiffer(winner.entry, entry, findings);
    }
    return matches;
  }

  override under(key: Key): Match[] {
    const byVariable = this.variablesOf(key)
      .flatMap((stem) => this.names.under(stem))
      .flatMap(([name, rest]) =>
        rest === '' ? [] : this.filesOf(name).map((match) => ({ ...match, rest })),
      );
    const denied = this.deniedAt(key).map((match) => ({ ...match, rest: '.*' }));
    return mergeMatches(super.under(key), [...byVariable, ...denied]);
  }

  private readRoot(root: Path): void {
    const { disk, findings } = this.opening;
    try {
      this.readFolder(root, '', []);
      disk.recordCount(root, this.byKey.size);
    } catch (error) {
      if (error instanceof PropsError) throw error;
      // ENOTDIR also comes when a file stands in the folder's place, and that folder is not just
      // absent.
      const isGone = isAbsent(error) && stampOf(root.absolute) === 'absent';
      disk.record(root, isGone ? 'absent' : 'unreadable');
      if (!(isGone && root.optional)) findings.error(unreadableFinding(root, error));
    }
    if (this.folders <= LIMITS.folders) return;
    const message = `holds more than ${LIMITS.folders} folders`;
    findings.error({ code: 'limit', message, origin: { source: root.shown } });
  }

  /**
   * @param around The real paths of the folders that `folder` lies in, to notice a loop of links.
   */
  private readFolder(folder: Path, prefix: string, around: readonly string[]): void {
    const { disk, findings } = this.opening;
    const origin = { source: folder.shown };
    disk.look(folder)();
    statSync(folder.absolute); // This throws if access is denied. `realpathSync` may not.
    const real = realpathSync(folder.absolute);
    if (around.includes(real)) {
      const message = `is a link back to ${real}, so the folders form a loop`;
      findings.error({ code: 'file', message, origin });
    } else if (around.length > LIMITS.depth) {
      const message = `lies more than ${LIMITS.depth} folders deep`;
      findings.error({ code: 'limit', message, origin });
    } else if (++this.folders <= LIMITS.folders) {
      for (const name of namesIn(folder.absolute)) {
        const path = pathAt(join(folder.shown, name), disk.cwd);
        this.readChild(path, joinKey(prefix, name), [...around, real]);
      }
    }
  }

  private readChild(path: Path, key: string, around: readonly string[]): void {
    const { disk, findings } = this.opening;
    try {
      // A dangling link counts as a file, whose failure matters only if a field reads it.
      const stats = statSync(path.absolute, { throwIfNoEntry: false });
      if (stats?.isDirectory()) this.readFolder(path, key, around);
      else if (!stats || stats.isFile()) {
        const { entry, use } = disk.valueFile(key, { source: path.shown }, path);
        this.uses.set(this.add(entry), use);
      }
    } catch (error) {
      if (error instanceof PropsError) throw error;
      const cause = unreadableFinding(path, error);
      if (!DENIED.includes((error as NodeJS.ErrnoException).code ?? '')) findings.error(cause);
      else this.denied.push(this.add({ key, text: '', source: path.shown, errors: [cause] }));
    }
  }

  private add(entry: Entry): Entry {
    const earlier = this.byKey.get(entry.key);
    if (earlier && earlier.text !== entry.text) {
      const message = duplicateKeyWarning(earlier.source);
      this.opening.findings.warn({
        code: 'ambiguous',
        rule: 'duplicate-key',
        message,
        key: entry.key,
        origin: entry,
      });
    }
    this.byKey.set(entry.key, entry);
    return entry;
  }

  private variablesOf({ spellings }: Key): string[] {
    const { envPrefix } = this.opening.options;
    const prefixes = envPrefix ? ['', envPrefix] : [''];
    return spellings.flatMap(({ text }) => prefixes.map((prefix) => variableFor(text, prefix)));
  }

  private filesOf(variable: string): Match[] {
    const entries = this.byVariable.get(variable) ?? [];
    return entries.map((entry) => ({ entry, source: this, byVariable: true }));
  }

  private deniedAt(key: Key): Match[] {
    const keys = key.spellings.map(({ normalized }) => `${normalized}.`);
    return this.denied
      .filter((entry) => keys.some((each) => each.startsWith(`${normalizeKey(entry.key)}.`)))
      .map((entry) => ({ entry, source: this }));
  }
}

function mergeMatches(first: Match[], more: readonly Match[]): Match[] {
  const seen = new Set(first.map(({ entry }) => entry));
  return [...first, ...more.filter(({ entry }) => !seen.has(entry) && seen.add(entry))];
}
