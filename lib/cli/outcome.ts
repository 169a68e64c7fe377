/** What a command prints, and its exit status: 0, 1 for a bad configuration, 2 for a wrong call. */
export interface Outcome {
  readonly status: 0 | 1 | 2;
  readonly out?: string;
  readonly err?: string;
}

/** The command was called wrongly. The message says what to pass instead. */
export class WrongCall extends Error {}
