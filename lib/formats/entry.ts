import type { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Parent } from './tree';

/** A key, its text and where they stand. The origin is flat because a file may hold a million. */
export interface Entry extends Origin {
  readonly key: string;
  readonly text: string;
  /** The text with its escapes, if it has any. A quote or a `#` that is escaped was meant. */
  readonly typed?: string;
  /**
   * Its placeholders are text, as in a secret's file or in single quotes. `false` in other quotes.
   */
  readonly isLiteral?: boolean;
  /**
   * The text is the path of the value's file, which can be read once its placeholders are expanded.
   */
  readonly isPath?: boolean;
  /** Another tool has put this text in `process.env`, so it counts even if it cannot be expanded. */
  readonly isCopied?: boolean;
  /** Trouble with this entry alone, which matters only if a field takes it. */
  readonly findings?: Findings;
  readonly masked?: boolean;
  /** The collection that it lay in, in YAML, JSON or an object. */
  readonly parent?: Parent | undefined;
  /** It is a whole collection, written as JSON. It then `covers` the entries of its parts. */
  readonly isCollection?: boolean;
  readonly covers?: readonly Entry[];
  /** For a part of a JSON text, the key or variable that has all of that. */
  readonly cutFrom?: string | undefined;
  /**
   * It is no unknown key if nothing reads it: it belongs to another profile, or is a YAML anchor's.
   */
  readonly mayGoUnread?: boolean;
  /** The text of each item, where the entry was a list already. */
  readonly items?: readonly string[];
  /** The value itself, where the text is only a guess at how to write it. */
  readonly value?: unknown;
}

export function hasPlaceholder(text: string): boolean {
  return text.includes('${');
}

/** The collection around an entry whose key has this length, if there is one. */
export function parentAt({ parent }: Pick<Entry, 'parent'>, length: number): Parent | undefined {
  if (parent && parent.key.length > length) return parentAt(parent, length);
  return parent?.key.length === length ? parent : undefined;
}

/** The warning for a duplicate key. The earlier one is known by its line, or else by its file. */
export function setAgain(earlier: number | string | undefined): string {
  const where = typeof earlier === 'number' ? `line ${earlier}` : earlier;
  return `is set again with another value${where ? `, which replaces that of ${where}` : ''}`;
}
