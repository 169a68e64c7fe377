import { type Entry, hasPlaceholder, type Segment } from '../formats/entry';
import type { FormatName } from '../formats/formats';
import { Findings } from '../problems/finding';
import type { Key } from './key';

/** Somewhere that text comes from. Binding knows sources only through this. */
export interface Source {
  /** Identifies the source. A view that `without` makes has the identity of the whole source. */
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
  /** Placeholders in it are expanded. Otherwise all its text is literal. */
  readonly expands?: boolean;
  /** All its text is secret. */
  readonly isSecret?: boolean;
  /**
   * Which unread keys may be mistakes: under `strict` any, or only those like a declared one.
   * Variables have neither, as other programs share them.
   */
  readonly checked?: 'any' | 'alike';
  /** It can set one field of one item and leave the rest of the list alone. */
  readonly patchesLists?: boolean;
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
  /** For an entry under the key, what follows that: `.host`, `[0]`, or a variable's last words. */
  readonly rest?: string;
  /** For such an entry in YAML, JSON or an object: its path, from the collection at the key on. */
  readonly path?: readonly Segment[] | undefined;
  /** It was found by a variable's spelling, which has lost the key's case and dots. */
  readonly byVariable?: boolean;
}

export function needsExpanding(entry: Entry, { traits }: Source): boolean {
  return traits.expands === true && !entry.isLiteral && hasPlaceholder(entry.text);
}

/** Whether an entry under a key is written as an item is, `key[…]`. */
export function isBracketed({ rest }: Match): boolean {
  return rest?.startsWith('[') === true;
}

/** A view of a source that lacks some of the source's entries. */
export function without(source: Source, isLost: (entry: Entry) => boolean): Source {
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

/** The entries at a key, the highest first. This is only a look, so it warns of nothing. */
export function entriesAt(key: Key, sources: readonly Source[]): Match[] {
  const query = queryFor(key);
  const unheard = new Findings();
  return sources.flatMap((source) => source.find(query, unheard));
}

/** An object that starts so is meant as JSON. `{0} files` is not. */
export const JSON_OBJECT = /^\s*\{\s*["}]/;

export function mayBeJsonObject({ entry, source }: Match): boolean {
  return (
    JSON_OBJECT.test(entry.text) || (source.traits.expands === true && /^\s*\$\{/.test(entry.text))
  );
}
