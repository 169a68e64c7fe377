const SEPARATOR = /[.[]/g;

/** A key without what loose matching ignores: letter case, `-` and `_`. */
export function normalizeKey(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

const NONE: readonly never[] = [];

/** A segment of a key that must, or must not, have one exact spelling. */
interface Pin {
  /** How many separators come before the segment. */
  readonly depth: number;
  readonly name: string;
  readonly wanted: boolean;
}

/** A declared key, and the other spellings that it answers to. */
export class Key {
  readonly normalized: string;

  private constructor(
    readonly text: string,
    private readonly pins: readonly Pin[],
    /**
     * The key's other spellings, from the aliases and `@Expose` names of its field and its parents.
     */
    readonly others: readonly Key[] = NONE,
    /** This spelling uses an alias, so it is deprecated. */
    readonly isEarlier = false,
  ) {
    this.normalized = normalizeKey(text);
  }

  /** This key, and then its other spellings. */
  get spellings(): Key[] {
    return [this, ...this.others];
  }

  static of(text: string): Key {
    return new Key(text, NONE);
  }

  /**
   * The key of a field under this key.
   *
   * @param synonyms Other names that are as good as `name`.
   * @param lookAlikes Other fields' keys that match `name` loosely. The new key must not match
   * them.
   */
  field(
    name: string,
    synonyms: readonly string[],
    aliases: readonly string[],
    lookAlikes: readonly string[],
  ): Key {
    if (synonyms.length + aliases.length + lookAlikes.length + this.others.length === 0) {
      return new Key(joinKey(this.text, name), this.pins);
    }
    return this.extended([name, ...synonyms, ...aliases], (parent, segment) => {
      const pins = lookAlikes
        .filter((other) => other !== segment && normalizeKey(other) === normalizeKey(segment))
        .map((other) => ({ depth: parent.childDepth, name: other, wanted: false }));
      const isEarlier = parent.isEarlier || (segment !== name && aliases.includes(segment));
      return new Key(joinKey(parent.text, segment), [...parent.pins, ...pins], NONE, isEarlier);
    });
  }

  item(index: number): Key {
    return this.extended(
      [`[${index}]`],
      ({ text, pins, isEarlier }, suffix) => new Key(text + suffix, pins, NONE, isEarlier),
    );
  }

  /**
   * A record's names are data, so unlike the rest of the key they match exactly.
   *
   * @param suffixes The ways in which the name is written after this key, such as `.a` or `[a.b]`.
   */
  entry(suffixes: readonly string[]): Key {
    return this.extended(suffixes, ({ text, pins, childDepth, isEarlier }, suffix) => {
      const pin = { depth: childDepth, name: suffix.slice(1), wanted: true };
      return new Key(text + suffix, pins.concat(pin), NONE, isEarlier);
    });
  }

  /** The same key with fewer other spellings. */
  with(others: readonly Key[]): Key {
    return new Key(this.text, this.pins, others, this.isEarlier);
  }

  /**
   * Whether `actual`, which matches loosely, also has the exact spellings that this key demands.
   */
  accepts(actual: string): boolean {
    return this.pins.every(({ depth, name, wanted }) => {
      const rest = actual.slice(afterSeparators(actual, depth));
      return (rest.startsWith(name) && '.['.includes(rest.charAt(name.length))) === wanted;
    });
  }

  /** What follows this key in `actual`, from the separator on. */
  restOf(actual: string): string {
    return actual.slice(afterSeparators(actual, this.childDepth) - 1);
  }

  /** Joins each spelling of this key with each ending. The first result is the new key itself. */
  private extended(endings: readonly string[], extend: (key: Key, ending: string) => Key): Key {
    const [key = this, ...others] = this.spellings.flatMap((parent) =>
      endings.map((ending) => extend(parent, ending)),
    );
    return others.length > 0 ? key.with(others) : key;
  }

  private get childDepth(): number {
    return this.text === '' ? 0 : this.text.split(SEPARATOR).length;
  }
}

export function joinKey(prefix: string, name: string): string {
  return prefix === '' ? name : `${prefix}.${name}`;
}

/** The position in a key just after `count` separators. */
function afterSeparators(key: string, count: number): number {
  SEPARATOR.lastIndex = 0;
  for (let passed = 0; passed < count; passed++) SEPARATOR.test(key);
  return SEPARATOR.lastIndex;
}
