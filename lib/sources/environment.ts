import type { Entry } from '../formats/entry';
import type { Finding, Findings } from '../problems/finding';
import { looksLikePath } from '../problems/looks-like';
import { originOf } from '../problems/problem';
import type { Opening } from './disk';
import type { Key } from './key';
import { pathAt } from './location';
import type { Variables } from './options';
import { type Match, needsExpanding, type Query, type Source, type Traits } from './source';
import {
  fullPrefix,
  realName,
  variableFor,
  VariableNames,
  variablesFor,
  withoutFileSuffix,
  withoutUnderscores,
} from './variable-name';

/** A variable that a field may be read from. */
type Name = Pick<Match, 'renameTo'> & { readonly name: string };

/** What Kubernetes sets `NAME_PORT` to, for every service called `name`. */
export const SERVICE_LINK = /^(?:tcp|udp|sctp):\/\/\S{1,99}:\d{1,5}$/;
/** The other variables that Kubernetes sets for a service, such as `NAME_SERVICE_HOST`. */
const OF_SERVICE =
  /^(\w{1,99}?)_(?:SERVICE_(?:HOST|PORT(?:_\w*)?)|PORT(?:_\d{1,5}_(?:TCP|UDP|SCTP)\w*)?)$/;

/**
 * The real variables as they were when loading began, or the variables of one `.env` file. Only
 * this class decides which names a key has, when a blank is skipped, and when `NAME_FILE` stands in
 * for `NAME`.
 */
export class Environment implements Source {
  readonly id = Symbol('environment');
  /** The entry that each `NAME_FILE` stands for, by `NAME`. */
  private readonly pointers = new Map<string, Entry>();
  /**
   * The files that `NAME_FILE` names, by name and path. Each is read once, however many fields take
   * it.
   */
  private readonly files = new Map<string, Entry>();
  private names?: VariableNames;

  constructor(
    readonly traits: Traits,
    private readonly variables: ReadonlyMap<string, Entry>,
    private readonly opening: Opening,
  ) {}

  variable(name: string): Entry | undefined {
    return this.variables.get(name) ?? this.variables.get(realName(name));
  }

  find(query: Query, findings: Findings): Match[] {
    const matches: Match[] = [];
    if (this.variables.size === 0) return matches;
    for (const { name, renameTo } of this.namesFor(query)) {
      const entry = this.fromFile(name, query) ?? this.variable(name);
      if (entry && this.isMeantFor(query, entry, findings)) {
        matches.push({ entry, source: this, byVariable: true, renameTo });
      }
    }
    return matches;
  }

  under(key: Key): Match[] {
    const prefix = this.opening.options.envPrefix;
    if (prefix === undefined) return [];
    return key.spellings.flatMap(({ text }) => {
      const stem = variableFor(text, prefix);
      return this.prefixed()
        .under(stem)
        .flatMap(([name, rest]) => {
          const entry =
            prefix !== '' || name.startsWith(`${stem}_`) ? this.variable(name) : undefined;
          return entry ? { entry, source: this, rest, byVariable: true } : [];
        });
    });
  }

  entries(): Iterable<Entry> {
    return this.variables.values();
  }

  /** The entries of `NAME` and `NAME_FILE`, if those variables are set. */
  withFileVariable(name: string): Entry[] {
    return [name, `${name}_FILE`].flatMap((each) => this.variable(each) ?? []);
  }

  /**
   * What `${name}` finds here. If both `NAME` and `NAME_FILE` are set, that is a warning and no
   * error.
   */
  forPlaceholder(name: string, query: Query, findings: Findings): Entry | undefined {
    const variable = this.variable(name);
    const inFile = this.fromFile(name, query);
    if (inFile && variable?.text) {
      const message = `reads ${name}, though ${name}_FILE is set too: unset one of them`;
      findings.warn({
        code: 'ambiguous',
        rule: 'conflicting-variables',
        message,
        key: query.key.text,
        origin: inFile,
      });
    }
    const entry = variable?.text ? variable : (inFile ?? variable);
    return entry && (entry.errors?.length || !this.skips(entry.text, true)) ? entry : undefined;
  }

  /** Whether a variable of this text is blank and passed over, so that the next source counts. */
  skips(text: string, keepsEmpty: boolean): boolean {
    return text.trim() === '' && (!keepsEmpty || this.opening.options.emptyAsUnset === true);
  }

  /** False for a variable that is set, but was not meant as this field's value. */
  isMeantFor(query: Query, variable: Entry, findings: Findings): boolean {
    if (variable.errors?.length) return true;
    const key = query.key.text;
    if (this.skips(variable.text, query.keepsEmpty)) {
      // The variable may be blank only because a `#` has cut it, so its warnings are still given.
      for (const warning of variable.warnings ?? []) {
        findings.warn({ ...warning, key: variable.key });
      }
      return false;
    }
    if (!query.numeric || !SERVICE_LINK.test(variable.text)) return true;
    findings.warn({
      code: 'ambiguous',
      rule: 'service-link',
      subject: { text: variable.text, isSecret: query.mayBeInFile },
      message: 'is skipped: it is not a number, but a link that Kubernetes sets for a service',
      hints: ['use another variable, or set enableServiceLinks: false on the pod'],
      key,
      origin: variable,
    });
    return false;
  }

  /** Reads the file whose path is an entry's text. */
  fileAt(path: Entry): Entry {
    const identity = `${path.key}=${path.text}`;
    const known = this.files.get(identity);
    if (known) return known;
    const { disk } = this.opening;
    const { entry: file, use } = disk.valueFile(path.key, path, pathAt(path.text, disk.cwd));
    use();
    const warnings = [...(file.warnings ?? []), ...(path.warnings ?? [])];
    const entry = { ...file, warnings, errors: file.errors?.map((each) => hidePath(each, path)) };
    this.files.set(identity, entry);
    return entry;
  }

  /** Whether Kubernetes made this variable, beside the link of some service. */
  isOfService(name: string): boolean {
    const service = OF_SERVICE.exec(name)?.[1];
    return service !== undefined && SERVICE_LINK.test(this.variable(`${service}_PORT`)?.text ?? '');
  }

  /** A field's own names, then those that the prefix gives each spelling of its key. */
  private namesFor(query: Query): Name[] {
    const { key, variables } = query;
    const prefix = this.opening.options.envPrefix;
    const own = variablesFor(key.text, variables, prefix);
    const names: Name[] = own.map((name) => ({ name }));
    if (prefix === undefined) return names;
    const add = (name: string, { isEarlier }: Key): void => {
      if (names.every((each) => each.name !== name)) {
        names.push({ name, renameTo: isEarlier ? own.at(-1) : undefined });
      }
    };
    for (const other of key.others) add(variableFor(other.text, prefix), other);
    for (const spelling of prefix ? key.spellings : []) {
      for (const name of this.alike(variableFor(spelling.text, prefix), query)) add(name, spelling);
    }
    return names;
  }

  /** The file that `NAME_FILE` names, for a query that may take it. */
  private fromFile(name: string, query: Query): Entry | undefined {
    const pointer = query.mayBeInFile ? this.variable(`${name}_FILE`) : undefined;
    if (!pointer?.text || query.isTaken?.(pointer.key)) return undefined;
    if (this.variable(name)?.text) {
      const message = `is set by both ${name} and ${pointer.key}: unset one of them`;
      const origin = originOf(pointer);
      return { key: name, text: '', ...origin, errors: [{ code: 'invalid', message, origin }] };
    }
    const path = this.pointers.get(name) ?? {
      ...pointer,
      key: name,
      isFileContent: true,
      isPath: true,
    };
    this.pointers.set(name, path);
    return needsExpanding(path, this) ? path : this.fileAt(path);
  }

  /**
   * The set names that differ from `derived` only in underscores, and that no other field has
   * exactly.
   */
  private alike(derived: string, query: Query): string[] {
    const pointers = query.mayBeInFile ? this.prefixed().alike(`${derived}_FILE`) : [];
    return [...this.prefixed().alike(derived), ...pointers.map(withoutFileSuffix)].filter(
      (name) =>
        name !== derived &&
        withoutUnderscores(name) === withoutUnderscores(derived) &&
        !query.isTaken?.(name, true),
    );
  }

  private prefixed(): VariableNames {
    const prefix = fullPrefix(this.opening.options.envPrefix ?? '');
    return (this.names ??= new VariableNames(
      [...this.variables.keys()].filter((name) => name.startsWith(prefix)),
    ));
  }
}

/** `TLS_KEY_FILE` may hold the key itself, which an error about the file must not show. */
function hidePath(error: Finding, { key, text }: Entry): Finding {
  if (error.code !== 'file' || looksLikePath(text)) return error;
  const message = `${key}_FILE must hold the path of a file, and names no file that can be read`;
  return { ...error, message, hints: [`to give the value itself, set ${key}`] };
}

export function realVariables(env: Variables): Map<string, Entry> {
  const variables = new Map<string, Entry>();
  for (const name of Object.getOwnPropertyNames(env)) {
    const key = realName(name);
    const text = env[name];
    if (text !== undefined) variables.set(key, { key, text, source: `env ${key}` });
  }
  return variables;
}

/** Whether an entry is a variable: a real one, or one of a `.env` file. */
export function isVariable(match: Match): match is Match & { readonly source: Environment } {
  return match.source instanceof Environment;
}
