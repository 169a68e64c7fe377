// Two ways to find many things by name: grouped in a map, or sorted for a search by prefix.

/** Adds an item to those that share a name. `Map.groupBy` would do, but Node 20 lacks it. */
export function addUnder<Name, T>(groups: Map<Name, T[]>, name: Name, item: T): void {
  const group = groups.get(name);
  if (group) group.push(item);
  else groups.set(name, [item]);
}

/** The items whose name starts with `prefix`, among items that are sorted by name. */
export function startingWith<T>(
  sorted: readonly (readonly [name: string, item: T])[],
  prefix: string,
): T[] {
  let low = 0;
  for (let high = sorted.length; low < high;) {
    const middle = (low + high) >>> 1;
    if ((sorted[middle]?.[0] ?? '') < prefix) low = middle + 1;
    else high = middle;
  }
  let end = low;
  while (sorted[end]?.[0].startsWith(prefix)) end++;
  return sorted.slice(low, end).map(([, item]) => item);
}

export function sortedByName<T>(pairs: (readonly [name: string, item: T])[]): typeof pairs {
  return pairs.sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
}
