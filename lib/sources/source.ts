import { type Entry, hasPlaceholder, type Segment } from '../formats/entry';
import type { FormatName } from '../formats/formats';
import { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Key } from './key';

/**
 * A place that text comes from. The code that decides values knows a source only by this interface.
 */
export interface Source {
  /** Identifies the source. A view from `viewWithout` has the identity of the whole source. */
  readonly id: symbol;
  readonly traits: Traits;
  /** The entries that set a key, the best first. */
  find(query: Query, findings: Findings): Match[];
  /** The entries whose key starts with `key` and then a `.` or a `[`, in the source's order. */
  under(key: Key): Match[];
  /** Every entry, for noticing those that nothing read. */
  entries(): Iterable<Entry>;
}

/** `overrides` stands for all that the program itself gives, as to `fromMap`. */
export type SourceKind =
  FormatName | '.env' | 'variable' | 'mounted' | 'sources' | 'overrides' | 'default';

/** How a kind of source's text is treated. */
export interface Traits {
  readonly kind: SourceKind;
  /** Placeholders in the source's texts are expanded. Otherwise all its texts are literal. */
  readonly expands?: boolean;
  /** Every text of the source is a secret. */
  readonly isSecret?: boolean;
  /**
   * Which unread keys may be mistakes. `any`: every key, under `strict`. `alike`: only keys that
   * resemble a declared key. Variables are not checked, as other programs share them.
   */
  readonly checked?: 'any' | 'alike';
  /** The source can set one field of one item, and leave the rest of the list alone. */
  readonly patchesLists?: boolean;
  /** The source holds the parts of one entry's JSON text. All parts have that entry's origin. */
  readonly isUnpacked?: boolean;
  /** For such a source, the origins of what placeholders have put into the JSON text. */
  readonly via?: readonly Origin[] | undefined;
}

/** What a field asks of a source. */
export interface Query {
  readonly key: Key;
  /** The field's own variables. */
  readonly variables: readonly string[];
  /** `NAME_FILE` may stand in for the variable `NAME`. */
  readonly mayBeInFile: boolean;
  /**
   * Whether another field has exactly this variable, as `keyFile` has `KEY_FILE`.
   *
   * @param byAnyClass The fields of all listed classes count, and not only the fields of this
   * class.
   */
  readonly isTaken?: (variable: string, byAnyClass?: boolean) => boolean;
  readonly numeric: boolean;
  /** For a value of one text: whether the text is JSON, and so may be written as a mapping. */
  readonly isJson?: boolean | undefined;
  /** Empty text is a value, and does not mean "not set". */
  readonly keepsEmpty: boolean;
}

/** An entry that answers a query. */
export interface Match {
  readonly entry: Entry;
  readonly source: Source;
  /** If the entry was found by an alias, the name to use instead. */
  readonly renameTo?: string | undefined;
  /**
   * For an entry under the key, the rest of its name: `.host`, `[0]`, or a variable's last words.
   */
  readonly rest?: string;
  /**
   * For an entry under the key in YAML, JSON or an object: the entry's path, starting at the key.
   */
  readonly path?: readonly Segment[] | undefined;
  /**
   * The entry was found by a variable's spelling, which has lost the key's letter case and dots.
   */
  readonly byVariable?: boolean;
}

export function needsExpanding(entry: Entry, { traits }: Source): boolean {
  return traits.expands === true && !entry.isLiteral && hasPlaceholder(entry.text);
}

/** Whether an entry under a key is written like an item, as `key[…]`. */
export function isBracketed({ rest }: Match): boolean {
  return rest?.startsWith('[') === true;
}

/** A view of a source that lacks some of the source's entries. */
export function viewWithout(source: Source, isLost: (entry: Entry) => boolean): Source {
  const isKept = ({ entry }: Match): boolean => !isLost(entry);
  return {
    id: source.id,
    traits: source.traits,
    find: (query, findings) => source.find(query, findings).filter(isKept),
    under: (key) => source.under(key).filter(isKept),
    entries: () => source.entries(),
  };
}

/** A query by key alone, for any text. */
function queryFor(key: Key): Query {
  return { key, variables: [], mayBeInFile: false, numeric: false, keepsEmpty: true };
}

/** The entries at a key, the highest first. This only looks, and gives no warning. */
export function entriesAt(key: Key, sources: readonly Source[]): Match[] {
  const query = queryFor(key);
  const unheard = new Findings();
  return sources.flatMap((source) => source.find(query, unheard));
}

/** A text that starts like this is meant as a JSON object. `{0} files` is not. */
export const JSON_OBJECT = /^\s*\{\s*["}]/;

export function mayBeJsonObject({ entry, source }: Match): boolean {
  return (
    JSON_OBJECT.test(entry.text) || (source.traits.expands === true && /^\s*\$\{/.test(entry.text))
  );
}
