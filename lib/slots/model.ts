import type { Converter } from '../converters/converter';
import type { Entry } from '../formats/entry';
import type { Budget } from '../problems/budget';
import type { Failure, Finding, Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Marks, Text } from '../problems/text';
import type { Key } from '../sources/key';
import type { Layers } from '../sources/layers';
import type { Match, Source } from '../sources/source';

// The nouns of a load. They all mention each other, and so share a file.

/** A class with `@Prop` fields. Its constructor gets no arguments. */
export type ConfigClass<T extends object = object> = new () => T;

/** A `@Prop` field, checked and with its type settled. */
export interface Field {
  readonly name: string;
  /** `ServerConfig.port` */
  readonly label: string;
  /** After the class's prefix. */
  readonly key: string;
  /** What `@Expose` calls it, which is read beside `key`. */
  readonly synonyms: readonly string[];
  readonly aliases: readonly string[];
  readonly variables: readonly string[];
  readonly shape: Shape;
  /** Each `@Transform`. It gets the text of the class's fields too, which it knows as `obj`. */
  readonly transforms: readonly ((value: unknown, texts: object) => unknown)[];
  /** Where a value of several keys has a `@Transform`: the shape of text at the key itself. */
  readonly textShape?: Shape | undefined;
  readonly default?: unknown;
  readonly defaultFrom?: ((config: never) => unknown) | undefined;
  readonly requiredIf?: ((config: never) => unknown) | undefined;
  readonly optional: boolean;
  /** The compiler has recorded it as a `string`. */
  readonly isString?: boolean;
  readonly secret?: boolean | undefined;
  readonly description?: string | undefined;
  /** The class or parent whose `@Prop` this is. */
  readonly owner: ConfigClass;
}

export type Check = (config: object, fail: (field: string, message: string) => void) => unknown;

/** What a class declares, with what it inherits. */
export interface Schema {
  readonly type: ConfigClass;
  readonly prefix: string;
  /** Those that are declared correctly. */
  readonly fields: readonly Field[];
  /** Each field's key under the class's own prefix. */
  readonly keys: readonly Key[];
  /** The `check` of each `@Properties`, the furthest parent's first. */
  readonly checks: readonly Check[];
  readonly mistakes: readonly Finding[];
  readonly warnings: readonly Finding[];
  /** For a variant's class, the tag's value that chooses it. The tag is then its first field. */
  readonly tag?: string;
}

/** How a value lies in keys. Each subclass binds it, writes it back and describes it. */
export abstract class Shape {
  /** What the generated reference calls it. */
  abstract readonly name: string;
  /** For a single value, what reads its text. */
  readonly converter?: Converter;
  /** For a list or a record, the shape of each item or entry. */
  readonly part?: Shape;
  /** One text can hold the whole value, and need not be JSON. */
  readonly isOneText: boolean = false;
  /** Its parts have names: it is a record, a class or a variant. */
  readonly isMapping: boolean = false;
  /** Empty text is a value, and does not mean "not set". */
  readonly keepsEmpty: boolean = false;

  /** The shape at the bottom of any lists and records. */
  get innermost(): Shape {
    return this.part?.innermost ?? this;
  }

  /** The classes that a value may be: none, one, or those of a variant. */
  get schemas(): readonly Schema[] {
    return [];
  }

  /** Finds the entries that could fill a slot, or makes its children. It reads no text. */
  abstract layOut(slot: Slot, binding: Binding): void;

  /** The value of one text, or for a list of its `items` where those are known already. */
  parse?(text: string, budget?: Budget, items?: readonly string[]): unknown;

  /** The value of a slot whose children have theirs. */
  assemble?(slot: Slot): unknown;

  /** The one text that reads back as `value`, if there is one. */
  spell?(value: unknown): string | undefined;

  /** Otherwise a slot for each of the value's parts, which has that part as its default. */
  split?(slot: Slot, value: object): Slot[];

  /** The children that a slot could have, whatever the sources hold. */
  describe?(slot: Slot): Slot[];
}

/** How far a slot is resolved. Each stage needs the one before it. */
export const Stage = { New: 0, LaidOut: 1, Read: 2, Built: 3 } as const;

/** Where one value goes: a class, a field, a list's item or a record's entry. It is data alone. */
export interface Slot {
  readonly parent: Slot | undefined;
  /** The field's name, the item's index or the entry's name. */
  readonly name: string;
  /** The field that this is, or is an item or entry of. */
  readonly field: Field;
  /** The field's `secret` option, or else that of the field around it. */
  readonly secret: boolean | undefined;
  /** It is masked wherever its value comes from: by that option, or else by its name. */
  readonly isSecret: boolean;
  key: Key;
  shape: Shape;
  /** Those that may fill it, the highest first. Inside a list they are fewer than the load's. */
  sources: readonly Source[];
  byDefault: Default | undefined;
  stage: number;
  /** Why it cannot reach its next stage, or has no value after all. */
  failure: Failure | undefined;

  /** `absent` is optional, with nothing set. It is unknown while the layout needs a text read. */
  form: 'text' | 'parts' | 'absent' | undefined;
  /** The entries that could fill a text, the winner first. Otherwise those under its key. */
  matches: readonly Match[];
  children: readonly Slot[];
  /** The text that it gets. Without one it gets a default that is a value, or is unset. */
  reading: Reading | undefined;
  /** Where that came from, or where it was left empty. */
  origin: Origin | undefined;
  value: unknown;

  /** For an indexed list, the lower lists that it replaces. */
  replaced?: Origin[];
  /** For a class: what it declares, and the instance to fill. */
  schema?: Schema;
  instance?: object;
  /** For an optional class, whether a source sets anything in it. */
  isSet?: boolean;
  /** For an entry that no field declares and a placeholder names: the slot that needs its text. */
  readFor?: Slot;
  /** It holds what lies below an entry that builds on it, as `path=${path}:/extra` does. */
  isBelow?: boolean;
}

/** Text to convert, the value itself, or what `defaultFrom` has yet to give. */
export interface Default extends Marks {
  readonly text?: string;
  readonly value?: unknown;
  readonly isDerived?: boolean;
}

/** A text with its placeholders expanded, which remembers where it came from. */
export interface Reading extends Text {
  readonly match?: Match | undefined;
  readonly parts?: readonly Partial<Reading>[] | undefined;
  /** How many deep its placeholders went. */
  readonly depth?: number | undefined;
}

/** One read of the sources, and the classes that have been laid over them. */
export interface Load extends Layers {
  /** The `classes` option. Every class's placeholders can see their keys. */
  readonly listed: ReadonlySet<ConfigClass>;
  /** The slot of each class that was laid out. */
  readonly roots: Map<ConfigClass, Slot>;
  /** The entries that a field or a placeholder asked for, whether or not they won. */
  readonly read: Set<Entry>;
  /** The keys and variables that a secret field takes, loosened. */
  readonly secretNames: Set<string>;
  /** For a reload: each field's default by its key, as an initializer may give another each time. */
  readonly earlierDefaults?: ReadonlyMap<Field, ReadonlyMap<string, Default>> | undefined;
}

/** The work of giving some classes their values. */
export interface Binding {
  readonly load: Load;
  readonly findings: Findings;
  /** The slots that it has laid out, in that order. */
  readonly slots: readonly Slot[];
  /** Takes a slot as far as a stage, or throws its failure. All recursion passes through here. */
  readonly resolve: (slot: Slot, stage: number) => Slot;
}

export function newLoad(layers: Layers, classes: readonly ConfigClass[] = []): Load {
  const listed = new Set(classes);
  return { ...layers, listed, roots: new Map(), read: new Set(), secretNames: new Set() };
}
