/** The values of each name, in order. `Map.groupBy` would do, but Node 20 lacks it. */
export function grouped<Name, T>(pairs: Iterable<readonly [Name, T]>): Map<Name, [T, ...T[]]> {
  const groups = new Map<Name, [T, ...T[]]>();
  for (const [name, value] of pairs) {
    const group = groups.get(name);
    if (group) group.push(value);
    else groups.set(name, [value]);
  }
  return groups;
}
