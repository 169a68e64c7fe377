/** A text that may be shown in a message. `isSecret` in slots/secrecy.ts decides whether it is. */
export interface Text {
  readonly text: string;
  /** The text is known to be a secret, whichever field takes it. */
  readonly isSecret?: boolean | undefined;
}

/** Tells whether a text must be hidden. Only the load that has read the text can tell. */
export type SecretTest = (text: Text) => boolean;
