import type { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';

/** A key, its text and where they stand. The origin is flat because a file may hold a million. */
export interface Entry extends Origin {
  readonly key: string;
  readonly text: string;
  /** The text with its escapes, if it has any. A quote or a `#` that is escaped was meant. */
  readonly typed?: string;
  /** For a `.env` value in quotes: they are single ones, in which placeholders are text. */
  readonly isLiteral?: boolean;
  /** Trouble with this entry alone, which matters only if a field takes it. */
  readonly findings?: Findings;
  readonly masked?: boolean;
  /** The text of each item, where the entry was a list already. */
  readonly items?: readonly string[];
  /** The value itself, where the text is only a guess at how to write it. */
  readonly value?: unknown;
}
