import { sortedByName, startingWith } from './indexes';

/** No system passes on a longer variable. Cutting megabytes into words would fill the heap. */
const LONGEST_NAME = 128 * 1024;

/**
 * The variable that `envPrefix` gives a key: `db.poolSize` is `APP_DB_POOL_SIZE` and
 * `nodes[0].host` is `APP_NODES_0_HOST`. A prefix of `'APP'` is taken as `'APP_'`.
 */
export function variableFor(key: string, prefix: string): string {
  const words = key
    .slice(0, LONGEST_NAME)
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3_$2$4')
    .split(/[^A-Za-z\d\xc0-\uffff]/)
    .filter((word) => word !== '');
  return fullPrefix(prefix) + words.join('_').toUpperCase();
}

export function fullPrefix(prefix: string): string {
  return /[a-z\d]$/i.test(prefix) ? `${prefix}_` : prefix;
}

export function withoutUnderscores(name: string): string {
  return name.replaceAll('_', '');
}

/** Finds variables' names by how they start, whatever their underscores. */
export class VariableNames {
  private readonly sorted: (readonly [string, string])[];

  constructor(names: readonly string[]) {
    this.sorted = sortedByName(names.map((name) => [`${withoutUnderscores(name)}\0`, name]));
  }

  /** The names that differ from this one in underscores at most. */
  alike(name: string): string[] {
    return startingWith(this.sorted, `${withoutUnderscores(name)}\0`);
  }

  /**
   * The names that may lie under a key's variable, each with the rest of that key. The rest is
   * empty where no underscore shows that the key ends.
   */
  under(stem: string, separator: '.' | '['): [name: string, rest: string][] {
    const letters = withoutUnderscores(stem);
    return startingWith(this.sorted, letters).flatMap((name): [string, string][] => {
      let end = 0;
      for (let count = 0; count < letters.length; end++) if (name[end] !== '_') count++;
      if (end === name.length) return [];
      const tail = name[end] === '_' ? name.slice(end).replace(/^_*/, '') : '';
      if (separator === '.') return [[name, tail]];
      const [, index, field] = /^(\d+)(?:_FILE|_+(.+))?$/.exec(tail) ?? [];
      return index === undefined ? [] : [[name, field ? `${index}].${field}` : `${index}]`]];
    });
  }
}

/** The variables of a field, in the order they are tried. */
export function variablesFor(
  key: string,
  own: readonly string[],
  prefix: string | undefined,
): readonly string[] {
  return prefix === undefined ? own : [...new Set([...own, variableFor(key, prefix)])];
}

/** How a real variable is looked up. Windows ignores the letter case of its name. */
export function realName(name: string): string {
  return process.platform === 'win32' ? name.toUpperCase() : name;
}
