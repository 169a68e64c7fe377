import type { Entry } from '../formats/entry';
import { Findings } from '../problems/finding';
import type { Disk } from './disk';
import { addUnder, type Key } from './key';
import { pathAt } from './location';
import type { Match, Query, Source, Traits } from './source';
import { variableFor, variablesFor } from './variable-name';

export type Variables = Readonly<Record<string, string | undefined>>;

/** What Kubernetes sets `NAME_PORT` to, for every service called `name`. */
const SERVICE_LINK = /^(?:tcp|udp|sctp):\/\/\S+:\d+$/;

/** The environment variables, as they were when loading began. */
export class Environment implements Source {
  private readonly variables = new Map<string, string | undefined>();
  /** The variables that were asked for. One name always gives the same entry. */
  private readonly asked = new Map<string, Entry>();
  private readonly files = new Map<string, Entry>();
  /** For `APP_` and `APP_DB_`, the names that start so. */
  private byStem?: Map<string, string[]>;

  constructor(
    readonly traits: Traits,
    variables: Variables,
    readonly prefix: string | undefined,
    private readonly disk: Disk,
  ) {
    for (const name of Object.keys(variables)) this.variables.set(fold(name), variables[name]);
  }

  variable(name: string): Entry | undefined {
    const key = fold(name);
    const text = this.variables.get(key);
    if (text === undefined) return undefined;
    if (!this.asked.has(key)) this.asked.set(key, { key, text, source: `env ${key}` });
    return this.asked.get(key);
  }

  find(query: Query, findings: Findings): Match[] {
    const { key, variables } = query;
    if (variables.length === 0 && this.prefix === undefined) return [];
    const namesOf = (isEarlier: boolean): string[] =>
      key.others.flatMap((other) =>
        other.isEarlier === isEarlier ? variablesFor(other.text, [], this.prefix) : [],
      );
    const own = variablesFor(key.text, variables, this.prefix);
    const current = [...own, ...namesOf(false)];
    const matches: Match[] = [];
    for (const name of new Set([...current, ...namesOf(true)])) {
      const entry = this.fromFile(name, query) ?? this.variable(name);
      if (!entry || !isMeantFor(query, entry, findings)) continue;
      matches.push({
        entry,
        source: this,
        renameTo: current.includes(name) ? undefined : own.at(-1),
      });
    }
    return matches;
  }

  under(key: Key, separator: '.' | '['): Match[] {
    const { prefix } = this;
    if (prefix === undefined) return [];
    return [key, ...key.others].flatMap(({ text }) => {
      const stem = `${variableFor(text, prefix)}_`;
      return this.startingWith(stem).flatMap((entry): Match[] => {
        const tail = entry.key.slice(stem.length);
        if (separator === '.') return [{ entry, source: this, rest: tail }];
        const [, index, field] = /^(\d+)(?:_FILE|_(.+))?$/.exec(tail) ?? [];
        if (index === undefined || entry.text === '') return [];
        return [{ entry, source: this, rest: field ? `${index}].${field}` : `${index}]` }];
      });
    });
  }

  /** None: the environment belongs to the whole machine, so an unread variable says nothing. */
  entries(): Iterable<Entry> {
    return [];
  }

  /** The file that `NAME_FILE` names, for a query that may take it. */
  fromFile(name: string, query: Query): Entry | undefined {
    const pointer = query.mayBeInFile ? this.variable(`${name}_FILE`) : undefined;
    if (!pointer?.text || query.isTaken?.(pointer.key)) return undefined;
    if (this.variable(name)?.text) {
      const findings = new Findings();
      const message = `is set by both ${name} and ${pointer.key}: unset one of them`;
      findings.error({ code: 'invalid', message, origin: pointer });
      return { key: name, text: '', source: pointer.source, findings };
    }
    const entry =
      this.files.get(name) ?? this.disk.valueFile(name, pointer.source, pathAt(pointer.text));
    this.files.set(name, entry);
    return entry;
  }

  private startingWith(stem: string): Entry[] {
    this.byStem ??= byStem(this.variables.keys());
    return (this.byStem.get(fold(stem)) ?? []).flatMap((name) => this.variable(name) ?? []);
  }
}

function byStem(names: Iterable<string>): Map<string, string[]> {
  const stems = new Map<string, string[]>();
  for (const name of names) {
    for (const { index } of name.matchAll(/_/g)) addUnder(stems, name.slice(0, index + 1), name);
  }
  return stems;
}

/** Windows ignores the letter case of a variable's name. */
function fold(name: string): string {
  return process.platform === 'win32' ? name.toUpperCase() : name;
}

/** False for a variable that is set, but was not meant as this field's value. */
export function isMeantFor(query: Query, variable: Entry, findings: Findings): boolean {
  if (variable.findings?.errors.length) return true;
  if (variable.text.trim() === '') return query.keepsEmpty;
  if (!query.numeric || !SERVICE_LINK.test(variable.text)) return true;
  findings.warn({
    code: 'ambiguous',
    subject: { text: variable.text, masked: query.mayBeInFile },
    message: 'is skipped: it is no number, but a link that Kubernetes sets for a service',
    hints: ['use another variable, or set enableServiceLinks: false on the pod'],
    key: query.key.text,
    origin: variable,
  });
  return false;
}
