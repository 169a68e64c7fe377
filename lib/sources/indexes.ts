/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Name, T>(items: Iterable<T>, nameOf: (item: T) => Name): Map<Name, T[]> {
  const groups = new Map<Name, T[]>();
  for (const item of items) addUnder(groups, nameOf(item), item);
  return groups;
}

/** Adds an item to the group of a name. */
export function addUnder<Name, T>(groups: Map<Name, T[]>, name: Name, item: T): void {
  const group = groups.get(name);
  if (group) group.push(item);
  else groups.set(name, [item]);
}

/** Finds items by how their names start. */
export class PrefixIndex<T> {
  private readonly names: string[];
  /** The items' positions, sorted by name. */
  private readonly sorted: number[];

  constructor(
    private readonly items: readonly T[],
    nameOf: (item: T) => string,
  ) {
    this.names = items.map(nameOf);
    this.sorted = items
      .map((_, at) => at)
      .sort((a, b) => (this.nameAt(a) < this.nameAt(b) ? -1 : 1));
  }

  /** The items whose name has one of these prefixes, in their original order. */
  startingWith(...prefixes: string[]): T[] {
    const { sorted } = this;
    const positions: number[] = [];
    for (const prefix of prefixes) {
      let low = 0;
      for (let high = sorted.length; low < high;) {
        const middle = (low + high) >>> 1;
        if (this.nameAt(sorted[middle]) < prefix) low = middle + 1;
        else high = middle;
      }
      while (low < sorted.length && this.nameAt(sorted[low]).startsWith(prefix)) {
        positions.push(sorted[low++] ?? 0);
      }
    }
    return positions.sort((a, b) => a - b).map((at) => this.items[at] as T);
  }

  private nameAt(position = -1): string {
    return this.names[position] ?? '';
  }
}
