/**
 * The variable that `envPrefix` gives a key: `db.poolSize` is `APP_DB_POOL_SIZE` and
 * `nodes[0].host` is `APP_NODES_0_HOST`. A prefix of `'APP'` is taken as `'APP_'`.
 */
export function variableFor(key: string, prefix: string): string {
  const words = key
    .replace(/([a-z\d])([A-Z])|([A-Z])([A-Z][a-z]{2})/g, '$1$3_$2$4')
    .split(/[^A-Za-z\d\xc0-\uffff]+/)
    .filter((word) => word !== '');
  return `${prefix}${/[a-z\d]$/i.test(prefix) ? '_' : ''}${words.join('_').toUpperCase()}`;
}

/** The variables of a field, in the order they are tried. */
export function variablesFor(
  key: string,
  own: readonly string[],
  prefix: string | undefined,
): readonly string[] {
  return prefix === undefined ? own : [...new Set([...own, variableFor(key, prefix)])];
}
