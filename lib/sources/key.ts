const SEPARATOR = /[.[]/g;

/** A key without what loose matching ignores: letter case, `-` and `_`. */
export function loosen(key: string): string {
  return key.replace(/[-_]/g, '').toLowerCase();
}

const NONE: readonly never[] = [];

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

  private constructor(
    readonly text: string,
    private readonly pins: readonly Pin[],
    /** What the other names of this field, and of those around it, make of the key. */
    readonly others: readonly Key[] = NONE,
    /** It is made with an alias, so its use is deprecated. */
    readonly isEarlier = false,
  ) {
    this.loose = loosen(text);
  }

  /** This key, and then its other spellings. */
  get spellings(): Key[] {
    return [this, ...this.others];
  }

  static of(text: string): Key {
    return new Key(text, NONE);
  }

  /**
   * @param synonyms Other names that are as good as `name`.
   * @param lookAlikes Other fields' keys that match loosely too, and that this one must leave them.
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
        .filter((other) => other !== segment && loosen(other) === loosen(segment))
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

  /** Whether a key that matches loosely, or lies under one that does, is really this one's. */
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

  /** Each spelling of this key with each ending. The first of both is the new key itself. */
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

/** The position just after so many separators. */
function afterSeparators(key: string, count: number): number {
  SEPARATOR.lastIndex = 0;
  for (let passed = 0; passed < count; passed++) SEPARATOR.test(key);
  return SEPARATOR.lastIndex;
}
