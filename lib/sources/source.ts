import { type Entry, hasPlaceholder, parentAt } from '../formats/entry';
import type { Parent } from '../formats/tree';
import type { Findings } from '../problems/finding';
import type { Key } from './key';

/** Somewhere that text comes from. Binding knows sources only through this. */
export interface Source {
  readonly traits: Traits;
  /** The entries that set a key, the best first. */
  find(query: Query, findings: Findings): Match[];
  /** The entries whose key starts with `key` and then `separator`. */
  under(key: Key, separator: '.' | '['): Match[];
  /** Every entry, for noticing those that nothing read. */
  entries(): Iterable<Entry>;
}

/** How a kind of source's text is treated. */
export interface Traits {
  /** Placeholders in it are expanded. */
  readonly expands?: boolean;
  /** It is hidden from every message. */
  readonly masked?: boolean;
  /** People type it, so quotes around a value are probably a slip. */
  readonly typed?: boolean;
  /**
   * Which of its unread keys may be mistakes: under `strict` any, or only those like a declared
   * one.
   */
  readonly checked?: 'any' | 'alike';
  /** It can set one field of one item and leave the rest of the list alone. */
  readonly patchesLists?: boolean;
  /** It holds variables: the real ones, or those of a `.env` file. */
  readonly variables?: boolean;
  /** It holds the parts of one entry's JSON text, and they all have that entry's origin. */
  readonly isUnpacked?: boolean;
}

/** What a field asks of a source. */
export interface Query {
  readonly key: Key;
  /** The field's own variables. */
  readonly variables: readonly string[];
  /** `NAME_FILE` may stand in for the variable `NAME`. */
  readonly mayBeInFile: boolean;
  /**
   * Whether a variable is another field's by its exact name, as `KEY_FILE` is that of `keyFile`.
   *
   * @param byAnyClass The fields of all listed classes count, and not only those of this one.
   */
  readonly isTaken?: (variable: string, byAnyClass?: boolean) => boolean;
  readonly numeric: boolean;
  /** For a value of one text: whether that is JSON, and so may be written as a mapping. */
  readonly isJson?: boolean | undefined;
  /** Empty text is a value, and does not mean "not set". */
  readonly keepsEmpty: boolean;
}

/** An entry that answers a query. */
export interface Match {
  readonly entry: Entry;
  readonly source: Source;
  /** The name to use instead, where the entry was found by an alias. */
  readonly renameTo?: string | undefined;
  /** For an entry under the key, what follows the separator. */
  readonly rest?: string;
  /** For an entry of a record that is written `key[name]`. Its `rest` starts with that bracket. */
  readonly isBracketed?: boolean;
  /** It was found by a variable's spelling, which has lost the key's case and dots. */
  readonly byVariable?: boolean;
}

export function needsExpanding(entry: Entry, { traits }: Source): boolean {
  return traits.expands === true && !entry.isLiteral && hasPlaceholder(entry.text);
}

/** For an entry under a key: the collection at that key, in YAML, JSON or an object. */
export function collectionAround({ entry, rest = '' }: Match): Parent | undefined {
  return parentAt(entry, entry.key.length - rest.length - 1);
}

/** A source that lacks some of its entries. It keeps the same `traits` object. */
export function without(source: Source, isLost: (entry: Entry) => boolean): Source {
  const isKept = ({ entry }: Match): boolean => !isLost(entry);
  return {
    traits: source.traits,
    find: (query, findings) => source.find(query, findings).filter(isKept),
    under: (key, separator) => source.under(key, separator).filter(isKept),
    entries: () => source.entries(),
  };
}

/** A query by key alone, for any text. */
export function queryFor(key: Key): Query {
  return { key, variables: [], mayBeInFile: false, numeric: false, keepsEmpty: true };
}
