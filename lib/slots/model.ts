import type { Converter } from '../converters/converter';
import type { Entry } from '../formats/entry';
import type { Budget } from '../problems/budget';
import type { Failure, Finding, Findings, Warning } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Text } from '../problems/text';
import type { Key } from '../sources/key';
import type { Layers } from '../sources/layers';
import type { Match, Source } from '../sources/source';

// The nouns of a load. They all mention each other, and so share a file.

/** A class with `@Prop` fields. Its constructor gets no arguments. */
export type ConfigClass<T extends object = object> = new () => T;

/** A `@Prop` field, checked and with its type settled. */
export interface Field {
  readonly name: string;
  /** The class and the field, as in `ServerConfig.port`. */
  readonly label: string;
  /** The key without the class's prefix. */
  readonly key: string;
  /** The names that `@Expose` gives the field. They are read as well as `key`. */
  readonly synonyms: readonly string[];
  readonly aliases: readonly string[];
  readonly variables: readonly string[];
  readonly shape: Shape;
  /**
   * Each `@Transform`. It also gets the texts of the class's fields, which class-transformer calls
   * `obj`.
   */
  readonly transforms: readonly ((value: unknown, texts: object) => unknown)[];
  /**
   * For a list, record or class with a `@Transform`: the shape that reads a text at the field's own
   * key.
   */
  readonly textShape?: Shape | undefined;
  readonly default?: unknown;
  readonly defaultFrom?: ((config: never) => unknown) | undefined;
  readonly requiredIf?: ((config: never) => unknown) | undefined;
  readonly optional: boolean;
  /** The compiler has recorded the field's type as `string`. */
  readonly isString?: boolean;
  readonly secret?: boolean | undefined;
  readonly description?: string | undefined;
  /** The class that has this `@Prop`: the class itself, or a parent. */
  readonly owner: ConfigClass;
}

export type Check = (config: object, fail: (field: string, message: string) => void) => unknown;

/** What a class declares, with what it inherits. */
export interface Schema {
  readonly type: ConfigClass;
  readonly prefix: string;
  /** The fields that are declared correctly. */
  readonly fields: readonly Field[];
  /** Each field's key under the class's own prefix. */
  readonly keys: readonly Key[];
  /** The `check` of each `@Properties`, the furthest parent's first. */
  readonly checks: readonly Check[];
  readonly mistakes: readonly Finding[];
  readonly warnings: readonly Warning[];
  /**
   * For a variant's class, the tag's value that chooses the class. The tag is then the first field.
   */
  readonly tag?: string;
}

const NO_SCHEMAS: readonly Schema[] = [];

/** How a value lies in keys. Each subclass lays out, writes and describes one kind of value. */
export abstract class Shape {
  /** The type's name in generated docs and templates. */
  abstract readonly name: string;
  /** For a single value, the converter that reads its text. */
  readonly converter?: Converter;
  /** For a list or a record, the shape of each item or entry. */
  readonly part?: Shape;
  /** One text can hold the whole value, and need not be JSON. */
  readonly isOneText: boolean = false;
  /** The value's parts have names: the value is a record, a class or a variant. */
  readonly isMapping: boolean = false;
  /** Empty text is a value, and does not mean "not set". */
  readonly keepsEmpty: boolean = false;

  get isList(): boolean {
    return this.part !== undefined && !this.isMapping;
  }

  /** The shape at the bottom of any lists and records. */
  get innermost(): Shape {
    return this.part?.innermost ?? this;
  }

  /** The classes that a value may be: none, one, or those of a variant. */
  get schemas(): readonly Schema[] {
    return NO_SCHEMAS;
  }

  /** Finds the entries that could fill a slot, or makes its children. It reads no text. */
  abstract layOut(slot: Slot, supply: Supply, context: Context): Layout;

  /**
   * Converts one text. A list takes its `items` in place of the text, if those are known already.
   */
  parse?(text: string, budget?: Budget, items?: readonly string[]): unknown;

  /** Puts a slot's value together from the values of its children. */
  assemble?(slot: Slot): unknown;

  /** The one text that reads back as `value`, if there is one. */
  spell?(value: unknown): string | undefined;

  /**
   * For a value that no one text can express: a slot for each part, with that part as its default.
   */
  split?(slot: Slot, value: object): Slot[];

  /** The children that a slot could have, whatever the sources hold. */
  describe?(slot: Slot): Slot[];
}

/** What can give a slot its value. */
export interface Supply {
  /** The highest source comes first. An item of a list has fewer sources than the load has. */
  readonly sources: readonly Source[];
  readonly byDefault: Default | undefined;
}

/** A default: text to convert, the value itself, or what `defaultFrom` has yet to give. */
export interface Default {
  readonly text?: string;
  readonly value?: unknown;
  readonly isDerived?: boolean;
  /** For the result of `defaultFrom`: the texts of the fields that the function has read. */
  readonly madeOf?: readonly Reading[] | undefined;
  /** A `${` in the text is no placeholder. */
  readonly isLiteral?: boolean;
}

/** Where one value goes: a class, a field, a list's item or a record's entry. */
export interface Slot extends Supply, Results {
  readonly parent: Slot | undefined;
  /** The field's name, the item's index or the entry's name. */
  readonly name: string;
  readonly key: Key;
  readonly shape: Shape;
  /** For an item or an entry, this is the field of the whole list or record. */
  readonly field: Field;
  /** For a field, the class that has the field. */
  readonly declaredIn: Schema | undefined;
  /** The `secret` option of the field, or else of a field around the slot. */
  readonly secretOption: boolean | undefined;
  /** The slot gives the inner `${path}` of `path=${path}:/extra` its text, from lower sources. */
  readonly isBelow: boolean;
  /** The entries of lower sources that `tls: null` has switched off. */
  readonly hiddenByNull?: readonly Match[];
  /** For a slot that only expands one known entry, the layout that holds that entry. */
  readonly givenLayout?: Layout;
  /** For an entry that no field declares, the slot whose placeholder names the entry. */
  readonly readFor?: Slot;
}

/** The stages of a slot, in their order. binding/resolver.ts describes them. */
export const Stage = { New: 0, LaidOut: 1, Settled: 2, Read: 3, Built: 4 } as const;

/** What the stages have returned for a slot. Only the resolver stores these. */
export interface Results {
  /** The last stage that the slot has passed. A result is empty until its stage is passed. */
  readonly stage: number;
  readonly layout: Layout;
  readonly selection: Selection;
  readonly built: Built;
  /** Why the slot cannot pass its next stage, or why `requiredIf` has refused its value. */
  readonly failure: Failure | undefined;
}

/** The result of laying a slot out: which entries and which children make the slot's value. */
export interface Layout {
  /**
   * - `text`: the value is read from one text.
   * - `parts`: the value is put together from the children.
   * - `absent`: the slot is optional, and nothing sets it.
   * - `awaitsText`: a JSON text or a `defaultFrom` must give the parts first.
   * - `awaitsTag`: the tag of a variant must choose the class first.
   * - `unknown`: the slot is not laid out, or its entries were refused.
   */
  readonly form: 'text' | 'parts' | 'absent' | 'awaitsText' | 'awaitsTag' | 'unknown';
  /** For a text, the entries that could give it, the winner first. Otherwise those under the key. */
  readonly matches: readonly Match[];
  readonly children: readonly Slot[];
  /** The entries that count as read because of this slot, whether they win or lose. */
  readonly claims: readonly Match[];
  /** Replaces the slot's own supply, where JSON or `defaultFrom` has given the parts. */
  readonly supply?: Supply | undefined;
  /** Why the entries make no value. A layout that fails still claims its entries. */
  readonly failure?: Failure | undefined;
  /** For a list that is written item by item, the lower lists that it replaces. */
  readonly replaced?: readonly Origin[];
  /** For a class: its declaration, the instance to fill, and each field's initializer. */
  readonly schema?: Schema;
  readonly instance?: object;
  readonly initializers?: readonly unknown[];
}

/** The result of reading a slot of one text: which text has won. */
export interface Selection {
  /** Without a reading, the slot gets a default that is a value, or stays unset. */
  readonly reading: Reading | undefined;
  /** Where the value came from. For an unset slot, where a source left the value empty. */
  readonly origin: Origin | undefined;
  /** For an unset slot, the text that a source left empty. */
  readonly blank?: Reading | undefined;
  /** The slot's default. If `defaultFrom` was needed, this is its result. */
  readonly byDefault: Default | undefined;
}

/** The result of building a slot. */
export interface Built {
  readonly value: unknown;
  /** The slot is an optional class, and no source sets any of its fields. */
  readonly isLeftOut?: boolean;
}

/** A text with its placeholders expanded, and where the text came from. */
export interface Reading extends Text {
  /** The slot that took the text. A piece of a longer text has none. */
  readonly slot?: Slot | undefined;
  /** The entry that holds the text. A default has none. */
  readonly match?: Match | undefined;
  /** The texts that placeholders or `defaultFrom` have put into this text. */
  readonly parts?: readonly Reading[] | undefined;
  /** For what one placeholder has become: the text that its name has found. */
  readonly found?: Reading;
  /** For `local` in `${DB_PASSWORD:local}`: that name, and the shape that reads the fallback. */
  readonly fallbackOf?: { readonly name: string; readonly shape: Shape };
  /** How many placeholders deep the expansion went. */
  readonly depth?: number | undefined;
}

/** One read of the sources, with what the resolver has made of them so far. */
export interface Load extends Layers {
  /** The `classes` option. Every class's placeholders can see the keys of these classes. */
  readonly listed: ReadonlySet<ConfigClass>;
  /** The slot of each class that was laid out. */
  readonly roots: ReadonlyMap<ConfigClass, Slot>;
  /** The entries that some layout claims. Every other entry is unread. */
  readonly claimed: ReadonlySet<Entry>;
  /** The claimed entries that some field reads which lies in no variant. */
  readonly readOutsideVariants: ReadonlySet<Entry>;
  /** The keys and variables that a secret field takes, normalized. */
  readonly secretNames: ReadonlySet<string>;
  /** These replace what the constructors give, so that a reload keeps `id = randomUUID()`. */
  readonly keptInitializers?: Initializers;
}

/** The value of each field's initializer, by the field and then by its whole key. */
export type Initializers = ReadonlyMap<Field, ReadonlyMap<string, unknown>>;

/** The load that a step works on, and where the step reports what it finds. */
export interface Context {
  readonly load: Load;
  readonly findings: Findings;
}

/** The work of giving some classes their values. */
export interface Binding extends Context {
  /** The slots that are laid out so far, in that order. */
  readonly slots: readonly Slot[];
  /** Takes a slot as far as a stage, or throws its failure. All recursion passes through here. */
  readonly resolve: (slot: Slot, stage: number) => Slot;
  /** Settles the slots that a key lies under, so that any slot at that key exists. */
  settleAbove(key: string): void;
}

export function newLoad(layers: Layers, classes: readonly ConfigClass[] = []): Load {
  const listed = new Set(classes);
  return {
    ...layers,
    listed,
    roots: new Map(),
    claimed: new Set(),
    readOutsideVariants: new Set(),
    secretNames: new Set(),
  };
}
