import { bounded } from '../problems/limits';
import { looksLikeName } from '../problems/looks-like';
import { hasEmbeddedSecret } from '../problems/masking';
import { PrefixIndex } from './indexes';

/**
 * The variable that `envPrefix` gives a key: `db.poolSize` is `APP_DB_POOL_SIZE` and
 * `nodes[0].host` is `APP_NODES_0_HOST`. A prefix of `'APP'` is taken as `'APP_'`.
 */
export function variableFor(key: string, prefix: string): string {
  const words = bounded(key)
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
  private readonly index: PrefixIndex<string>;

  constructor(names: readonly string[]) {
    this.index = new PrefixIndex(names, (name) => `${withoutUnderscores(name)}=`);
  }

  /** The names that differ from `name` only in underscores, or not at all. */
  alike(name: string): string[] {
    return this.index.startingWith(`${withoutUnderscores(name)}=`);
  }

  /**
   * The names that may lie under a key's variable, each with the rest of its name. Under `DB`, the
   * rest of `DB_HOST` is `HOST`. The rest of `DBHOST` is empty, as no underscore ends the key.
   */
  under(stem: string): [name: string, rest: string][] {
    const letters = withoutUnderscores(stem);
    return this.index
      .startingWith(letters)
      .flatMap((name): [string, string][] => {
        let end = 0;
        for (let count = 0; count < letters.length; end++) if (name[end] !== '_') count++;
        if (end === name.length) return [];
        return [[name, name[end] === '_' ? name.slice(end).replace(/^_+/, '') : '']];
      })
      .sort(([a], [b]) => (withoutUnderscores(a) < withoutUnderscores(b) ? -1 : 1));
  }
}

/** For `NAME_FILE`, the variable that it stands in for. Any other name stays as it is. */
export function withoutFileSuffix(name: string): string {
  return name.endsWith('_FILE') ? name.slice(0, -'_FILE'.length) : name;
}

/** The variables of a field, in the order they are tried. */
export function variablesFor(
  key: string,
  own: readonly string[],
  prefix: string | undefined,
): readonly string[] {
  return prefix === undefined ? own : [...new Set([...own, variableFor(key, prefix)])];
}

/** The same for a message. `env: process.env.DATABASE_URL` has put a value where a name is due. */
export function shownVariablesFor(
  key: string,
  own: readonly string[],
  prefix: string | undefined,
): readonly string[] {
  return variablesFor(
    key,
    own.filter((name) => looksLikeName(name) && !hasEmbeddedSecret(name)),
    prefix,
  );
}

/** How a real variable is looked up. Windows ignores the letter case of its name. */
export function realName(name: string): string {
  return process.platform === 'win32' ? name.toUpperCase() : name;
}
