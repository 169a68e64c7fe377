import type { Finding, Warning } from '../problems/finding';
import { type Origin, originOf } from '../problems/problem';
import type { Text } from '../problems/text';
import type { WarningRule } from '../problems/warning-rules';
import type { Tree } from './tree';

/**
 * A key, its text and its origin. The origin is no object of its own, to save memory in large
 * files.
 */
export interface Entry extends Text, Origin {
  readonly key: string;
  /** A `${` in the text is no placeholder. */
  readonly isLiteral?: boolean | undefined;
  /** The text is all that a file holds: a mounted file, or the file that `NAME_FILE` names. */
  readonly isFileContent?: boolean;
  /** The text as it was written, if it has escapes. A quote or a `#` that is escaped was meant. */
  readonly escaped?: string;
  /** In a `.env` file, the kind of quote around the text. */
  readonly quote?: string;
  /** The text is the path of the value's file, which is read once its placeholders are expanded. */
  readonly isPath?: boolean;
  /** Another tool has put this text in `process.env`, so it counts even if it cannot be expanded. */
  readonly isCopied?: boolean;
  /** Errors of this entry alone. They matter only if a field takes the entry. */
  readonly errors?: readonly Finding[];
  readonly warnings?: readonly Warning[];
  /**
   * The entry is no unknown key if nothing reads it, like a YAML anchor or another profile's key.
   */
  readonly mayGoUnread?: boolean;

  /** In YAML, JSON or an object: the collections that the entry lies in, the outermost first. */
  readonly path?: readonly Segment[] | undefined;
  /** In YAML, JSON or an object: the value as JSON, if the value is no string. */
  readonly json?: string | undefined;
  /** In YAML, JSON or an object: the value is written `null` or `~`, and not just left blank. */
  readonly isNull?: boolean | undefined;
  /** The text is a whole collection, written as JSON. */
  readonly isCollection?: boolean;
  /** The entries that count as read when this entry is read, such as the parts of a collection. */
  readonly covers?: readonly Entry[];
  /** For a YAML alias, the key of the anchor, where the same text stands first. */
  readonly aliasOf?: string | undefined;
  /** For a part of a JSON text, the key or variable that holds the whole text. */
  readonly cutFrom?: string | undefined;

  /** From `fromConfig`: the text of each item, where the entry was a list already. */
  readonly items?: readonly string[] | undefined;
  /** From `fromConfig`: the value itself, where the text is only a guess at how to write it. */
  readonly value?: unknown;
}

/** A mapping or a list on the way to an entry. Unlike a dotted key, it shows where a name ends. */
export interface Segment {
  readonly name: string;
  /** The whole key, up to and with this name. */
  readonly key: string;
  readonly tree: Tree;
}

/** A file's entries, by key, for each of its documents. */
export interface Documents {
  readonly documents: readonly Map<string, Entry>[];
  /** Keys that a malformed line was probably meant to set. */
  readonly malformedKeys?: ReadonlySet<string>;
}

export function hasPlaceholder(text: string): boolean {
  return text.includes('${');
}

export function withWarning(entry: Entry, rule: WarningRule, message: string): Entry {
  const warning: Warning = { code: 'ambiguous', rule, message, origin: originOf(entry) };
  return { ...entry, warnings: [...(entry.warnings ?? []), warning] };
}

/**
 * The warning for a duplicate key.
 *
 * @param earlier The line of the earlier entry, or else that entry's file.
 */
export function duplicateKeyWarning(earlier: number | string | undefined): string {
  const where = typeof earlier === 'number' ? `line ${earlier}` : earlier;
  return `is set again with another value${where ? `, which replaces that of ${where}` : ''}`;
}
