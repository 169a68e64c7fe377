import type { Entry } from '../formats/entry';
import { Findings } from '../problems/finding';
import { originOf } from '../problems/problem';
import type { Disk } from './disk';
import type { Key } from './key';
import { pathAt } from './location';
import { type Match, needsExpanding, type Query, type Source, type Traits } from './source';
import {
  fullPrefix,
  realName,
  variableFor,
  VariableNames,
  variablesFor,
  withoutUnderscores,
} from './variable-name';

export type Variables = Readonly<Record<string, string | undefined>>;

/** How variables are read. */
export interface VariableOptions {
  /** Gives every key a variable: with `'APP_'`, `db.pool-size` is `APP_DB_POOL_SIZE`. */
  readonly envPrefix?: string | undefined;
  /**
   * `true` skips a blank variable for strings and lists too, as for other types. `false` takes it
   * as the value. By default it is the value, with a warning where it blanks a secret.
   */
  readonly emptyAsUnset?: boolean | undefined;
}

/** What Kubernetes sets `NAME_PORT` to, for every service called `name`. */
export const SERVICE_LINK = /^(?:tcp|udp|sctp):\/\/\S{1,99}:\d{1,5}$/;

/** The real variables as they were when loading began, or those of one `.env` file. */
export class Environment implements Source {
  /** What each `NAME_FILE` stands for, by `NAME`. */
  private readonly pointers = new Map<string, Entry>();
  /** Their files, by name and path. Each is read once, however many fields take it. */
  private readonly files = new Map<string, Entry>();
  private names?: VariableNames;

  /** @param variables A real one is its text, until it is asked for. */
  constructor(
    readonly traits: Traits,
    private readonly variables: Map<string, Entry | string>,
    private readonly options: VariableOptions,
    private readonly disk: Disk,
  ) {}

  static snapshot(env: Variables): Map<string, string> {
    const variables = new Map<string, string>();
    for (const name of Object.getOwnPropertyNames(env)) {
      const text = env[name];
      if (text !== undefined) variables.set(realName(name), text);
    }
    return variables;
  }

  variable(name: string): Entry | undefined {
    const key = this.variables.has(name) ? name : realName(name);
    const known = this.variables.get(key);
    if (typeof known !== 'string') return known;
    const entry = { key, text: known, source: `env ${key}` };
    this.variables.set(key, entry);
    return entry;
  }

  find(query: Query, findings: Findings): Match[] {
    const { key, variables } = query;
    const prefix = this.options.envPrefix;
    if (variables.length === 0 && prefix === undefined) return [];
    const own = variablesFor(key.text, variables, prefix);
    const spellings = prefix === undefined ? [] : [key, ...key.others];
    const isEarlier = new Map(own.map((name) => [name, false]));
    const add = (name: string, spelling: Key): unknown =>
      isEarlier.has(name) || isEarlier.set(name, spelling.isEarlier);
    for (const other of spellings.slice(1)) add(variableFor(other.text, prefix ?? ''), other);
    for (const spelling of prefix ? spellings : []) {
      for (const name of this.alike(variableFor(spelling.text, prefix ?? ''), query)) {
        add(name, spelling);
      }
    }

    return [...isEarlier].flatMap(([name, earlier]) => {
      const entry = this.fromFile(name, query) ?? this.variable(name);
      if (!entry || !this.isMeantFor(query, entry, findings)) return [];
      return { entry, source: this, byVariable: true, renameTo: earlier ? own.at(-1) : undefined };
    });
  }

  under(key: Key, separator: '.' | '['): Match[] {
    const prefix = this.options.envPrefix;
    if (prefix === undefined) return [];
    return [key, ...key.others].flatMap(({ text }) => {
      const stem = variableFor(text, prefix);
      return this.prefixed()
        .under(stem, separator)
        .flatMap(([name, rest]) => {
          const entry =
            prefix !== '' || name.startsWith(`${stem}_`) ? this.variable(name) : undefined;
          return entry && (separator === '.' || entry.text !== '')
            ? { entry, source: this, rest, byVariable: true }
            : [];
        });
    });
  }

  /** None: variables are shared with other programs, so `strict` has nothing to say of them. */
  entries(): Iterable<Entry> {
    return [];
  }

  /** The variables whose name starts so. */
  startingWith(prefix: string): Entry[] {
    return [...this.variables.keys()].flatMap(
      (name) => (name.startsWith(prefix) && this.variable(name)) || [],
    );
  }

  /** The file that `NAME_FILE` names, for a query that may take it. */
  fromFile(name: string, query: Query): Entry | undefined {
    const pointer = query.mayBeInFile ? this.variable(`${name}_FILE`) : undefined;
    if (!pointer?.text || query.isTaken?.(pointer.key)) return undefined;
    if (this.variable(name)?.text) {
      const findings = new Findings();
      const message = `is set by both ${name} and ${pointer.key}: unset one of them`;
      findings.error({ code: 'invalid', message, origin: pointer });
      return { key: name, text: '', ...originOf(pointer), findings };
    }
    const path = this.pointers.get(name) ?? { ...pointer, key: name, masked: true, isPath: true };
    this.pointers.set(name, path);
    return needsExpanding(path, this) ? path : this.fileAt(path);
  }

  /** What the file holds whose path is this entry's text. */
  fileAt(path: Entry): Entry {
    const identity = `${path.key}=${path.text}`;
    const known = this.files.get(identity);
    if (known) return known;
    const entry = this.disk.valueFile(path.key, path, pathAt(path.text, this.disk.cwd));
    entry.findings?.include(path.findings);
    this.files.set(identity, entry);
    return entry;
  }

  /** False for a variable that is set, but was not meant as this field's value. */
  isMeantFor(query: Query, variable: Entry, findings: Findings): boolean {
    if (variable.findings?.errors.length) return true;
    if (variable.text.trim() === '') {
      if (query.keepsEmpty && !this.options.emptyAsUnset) return true;
      findings.include(variable.findings); // It may be blank only because it was cut at a `#`.
      return false;
    }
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

  /** Whether Kubernetes made this variable, beside the link of some service. */
  isOfService(name: string): boolean {
    const service =
      /^(\w{1,99}?)_(?:SERVICE_(?:HOST|PORT(?:_\w*)?)|PORT(?:_\d{1,5}_(?:TCP|UDP|SCTP)\w*)?)$/.exec(
        name,
      )?.[1];
    return service !== undefined && SERVICE_LINK.test(this.variable(`${service}_PORT`)?.text ?? '');
  }

  /** The names that differ from a derived one only in underscores, and are no other field's. */
  private alike(derived: string, query: Query): string[] {
    const pointers = query.mayBeInFile ? this.prefixed().alike(`${derived}_FILE`) : [];
    return [
      ...this.prefixed().alike(derived),
      ...pointers.map((name) => name.replace(/_FILE$/, '')),
    ].filter(
      (name) =>
        name !== derived &&
        withoutUnderscores(name) === withoutUnderscores(derived) &&
        !query.isTaken?.(name, true),
    );
  }

  private prefixed(): VariableNames {
    const prefix = fullPrefix(this.options.envPrefix ?? '');
    return (this.names ??= new VariableNames(
      [...this.variables.keys()].filter((name) => name.startsWith(prefix)),
    ));
  }
}
