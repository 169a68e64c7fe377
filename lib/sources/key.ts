const SEPARATOR = /[.[]/g;

/** A key without what loose matching ignores: letter case, `-` and `_`. */
export function loosen(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

/** Adds an item to those that share a name. `Map.groupBy` would do, but Node 20 lacks it. */
export function addUnder<Name, T>(groups: Map<Name, T[]>, name: Name, item: T): void {
  const group = groups.get(name);
  if (group) group.push(item);
  else groups.set(name, [item]);
}

/** A segment that must, or must not, be spelled exactly so. */
interface Pin {
  /** How many separators come before it. */
  readonly depth: number;
  readonly name: string;
  readonly wanted: boolean;
}

/** A declared key, and the other spellings that it answers to. */
export class Key {
  readonly loose: string;
  /** The loose key up to and with its last separator. */
  readonly parent: string;

  private constructor(
    readonly text: string,
    private readonly pins: readonly Pin[],
    /** What the aliases of this field, and of those around it, make of the key. */
    readonly earlier: readonly Key[],
  ) {
    this.loose = loosen(text);
    this.parent = parentOf(this.loose);
  }

  static of(text: string): Key {
    return new Key(text, [], []);
  }

  /** @param rivals Other fields' keys that match loosely too, and that this one must leave them. */
  field(name: string, aliases: readonly string[], rivals: readonly string[]): Key {
    if (aliases.length + rivals.length + this.earlier.length === 0) {
      return new Key(joinKey(this.text, name), this.pins, this.earlier);
    }

    const extend = (parent: Key, segment: string, earlier: readonly Key[] = []): Key => {
      const pins = rivals
        .filter((rival) => rival !== segment && loosen(rival) === loosen(segment))
        .map((rival) => ({ depth: parent.childDepth, name: rival, wanted: false }));
      return new Key(joinKey(parent.text, segment), [...parent.pins, ...pins], earlier);
    };
    return extend(this, name, [
      ...aliases.map((alias) => extend(this, alias)),
      ...this.earlier.flatMap((parent) => [name, ...aliases].map((each) => extend(parent, each))),
    ]);
  }

  item(index: number): Key {
    const earlier = this.earlier.map((key) => key.item(index));
    return new Key(`${this.text}[${index}]`, this.pins, earlier);
  }

  /** A record's names are data, so unlike the rest of the key they match exactly. */
  entry(name: string): Key {
    const pins = [...this.pins, { depth: this.childDepth, name, wanted: true }];
    const earlier = this.earlier.map((key) => key.entry(name));
    return new Key(`${this.text}.${name}`, pins, earlier);
  }

  /** Whether a key that matches loosely, or lies under one that does, is really this one's. */
  accepts(actual: string): boolean {
    return this.pins.every(({ depth, name, wanted }) => {
      const rest = actual.slice(afterSeparators(actual, depth));
      return (rest.startsWith(name) && '.['.includes(rest.charAt(name.length))) === wanted;
    });
  }

  /** What follows this key and one separator in `actual`. */
  restOf(actual: string): string {
    return actual.slice(afterSeparators(actual, this.childDepth));
  }

  private get childDepth(): number {
    return this.text === '' ? 0 : depthOf(this.text) + 1;
  }
}

export function joinKey(prefix: string, name: string): string {
  return prefix === '' ? name : `${prefix}.${name}`;
}

/** How many separators, `.` or `[`, a key has. */
export function depthOf(key: string): number {
  return key.split(SEPARATOR).length - 1;
}

/** A key up to and with its last separator. */
export function parentOf(key: string): string {
  return key.slice(0, Math.max(key.lastIndexOf('.'), key.lastIndexOf('[')) + 1);
}

/** The position just after so many separators, if the key has them. */
export function afterSeparators(key: string, count: number): number | undefined {
  SEPARATOR.lastIndex = 0;
  for (let passed = 0; passed < count; passed++) if (!SEPARATOR.test(key)) return undefined;
  return SEPARATOR.lastIndex;
}
