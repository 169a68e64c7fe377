import type { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';

/** A key, its text and where they stand. The origin is flat because a file may hold a million. */
export interface Entry extends Origin {
  readonly key: string;
  readonly text: string;
  /** The text starts with a quote that its author escaped, and so meant. */
  readonly escapedQuote?: boolean;
  /** Trouble with this entry alone, which matters only if a field takes it. */
  readonly findings?: Findings;
  readonly masked?: boolean;
  /** The text of each item, where the entry was a list already. */
  readonly items?: readonly string[];
  /** The value itself, where the text is only a guess at how to write it. */
  readonly value?: unknown;
}
