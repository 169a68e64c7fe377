/**
 * A text that a message may show. `isSecret` in slots/secrecy.ts decides whether the text is
 * hidden.
 */
export interface Text {
  readonly text: string;
  /** The text is known to be a secret, whichever field takes it. */
  readonly isSecret?: boolean | undefined;
}

/** Tells whether a text must be hidden. Only the load that has read the text can tell. */
export type SecretTest = (text: Text) => boolean;
