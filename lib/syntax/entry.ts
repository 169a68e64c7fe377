import type { Origin } from '../problems/problem';

/** A key, its text and where they stand. The origin is flat because a file may hold a million. */
export interface Entry extends Origin {
  readonly key: string;
  readonly text: string;
  /** The text starts with a quote that its author escaped, and so meant. */
  readonly escapedQuote?: boolean;
}

export function originOf({ source, line }: Origin): Origin {
  return line === undefined ? { source } : { source, line };
}
