import { realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { type Entry, setAgain } from '../formats/entry';
import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { PropsError } from '../problems/props-error';
import { type Disk, isAbsent, namesIn, unreadable } from './disk';
import { addUnder } from './indexes';
import { joinKey, type Key, loosen } from './key';
import { type Path, pathAt } from './location';
import type { Match, Query, Source } from './source';
import { Table, warnIfOther } from './table';
import { variableFor, VariableNames } from './variable-name';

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
  const uses = new Map<Entry, () => void>();
  let folders = 0;

  function readFolder(folder: Path, prefix: string, around: readonly string[]): void {
    const origin = { source: folder.shown };
    disk.look(folder)();
    statSync(folder.absolute); // It says that access is denied, where `realpathSync` may not.
    const real = realpathSync(folder.absolute);
    if (around.includes(real)) {
      const message = `is a link back to ${real}, so the folders form a loop`;
      findings.error({ code: 'file', message, origin });
    } else if (around.length > LIMITS.depth) {
      const message = `lies more than ${LIMITS.depth} folders deep`;
      findings.error({ code: 'limit', message, origin });
    } else if (++folders <= LIMITS.folders) {
      for (const name of namesIn(folder.absolute)) {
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
      else if (!stats || stats.isFile()) {
        const { entry, use } = disk.valueFile(key, { source: path.shown }, path);
        uses.set(entry, use);
        add(entry);
      }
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
    disk.found(root, entries.size);
  } catch (error) {
    if (error instanceof PropsError) throw error;
    if (root.optional && isAbsent(error) && isNothing(root)) disk.found(root, undefined, true);
    else findings.error(unreadable(root, error));
  }
  if (folders > LIMITS.folders) {
    const message = `holds more than ${LIMITS.folders} folders`;
    findings.error({ code: 'limit', message, origin: { source: root.shown } });
  }
  return new Mounted(entries, denied, uses, envPrefix);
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

/**
 * The files of a `directory`. One matches a key by its path, or by the spelling of the key's
 * variable, as `db_password` does. A subfolder that may not be read answers with its error for all
 * under it.
 */
class Mounted extends Table {
  private readonly byVariable = new Map<string, Entry[]>();
  private readonly names: VariableNames;

  /** @param uses Tells the disk of each file that is asked for. Any other may change as it likes. */
  constructor(
    entries: ReadonlyMap<string, Entry>,
    private readonly denied: readonly Entry[],
    private readonly uses: ReadonlyMap<Entry, () => void>,
    private readonly prefix: string | undefined,
  ) {
    super({ kind: 'mounted', isSecret: true, checked: 'alike' }, entries);
    for (const entry of entries.values()) {
      if (!/[.[]/.test(entry.key) && !denied.includes(entry)) {
        addUnder(this.byVariable, variableFor(entry.key, ''), entry);
      }
    }
    this.names = new VariableNames([...this.byVariable.keys()]);
  }

  override find(query: Query, findings: Findings): Match[] {
    const { key, variables } = query;
    const byKey = super.find(query, findings);
    const names = [...variables.map((name) => variableFor(name, '')), ...this.variablesOf(key)];
    const matches = joined(
      byKey,
      names.flatMap((name) => this.filesOf(name)),
    );
    for (const { entry } of matches) this.uses.get(entry)?.();
    const [winner, ...losers] = matches;
    if (!winner) return this.deniedAt(key);
    for (const { entry } of losers.filter(({ byVariable }) => byVariable)) {
      const isSameName = variableFor(entry.key, '') === variableFor(winner.entry.key, '');
      if (isSameName) warnIfOther(winner.entry, entry, findings);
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
    return joined(super.under(key), [...byVariable, ...denied]);
  }

  private variablesOf(key: Key): string[] {
    const prefixes = this.prefix ? ['', this.prefix] : [''];
    return [key, ...key.others].flatMap(({ text }) =>
      prefixes.map((prefix) => variableFor(text, prefix)),
    );
  }

  private filesOf(variable: string): Match[] {
    return (this.byVariable.get(variable) ?? []).map((entry) => ({
      entry,
      source: this,
      byVariable: true,
    }));
  }

  private deniedAt(key: Key): Match[] {
    const keys = [key, ...key.others].map(({ loose }) => `${loose}.`);
    return this.denied
      .filter((entry) => keys.some((each) => each.startsWith(`${loosen(entry.key)}.`)))
      .map((entry) => ({ entry, source: this }));
  }
}

function joined(first: Match[], more: readonly Match[]): Match[] {
  const seen = new Set(first.map(({ entry }) => entry));
  return [...first, ...more.filter(({ entry }) => !seen.has(entry) && seen.add(entry))];
}
