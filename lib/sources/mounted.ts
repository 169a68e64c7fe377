import type { Entry } from '../formats/entry';
import type { Findings } from '../problems/finding';
import { addUnder } from './indexes';
import { type Key, loosen } from './key';
import type { Match, Query } from './source';
import { Table, warnIfOther } from './table';
import { variableFor, VariableNames } from './variable-name';

/**
 * The files of a `directory`. One matches a key by its path, or by the spelling of the key's
 * variable, as `db_password` does. A subfolder that may not be read answers with its error for all
 * under it.
 */
export class Mounted extends Table {
  private readonly byVariable = new Map<string, Entry[]>();
  private readonly names: VariableNames;

  constructor(
    entries: ReadonlyMap<string, Entry>,
    private readonly denied: readonly Entry[],
    private readonly prefix: string | undefined,
  ) {
    super({ isSecret: true, checked: 'alike' }, entries);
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
