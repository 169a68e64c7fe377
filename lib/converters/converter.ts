/** Turns text into one kind of value, and back. */
export interface Converter<T = unknown> {
  /** What the generated reference calls the type. */
  readonly name: string;
  /** Throws a `Refusal` for text that it does not accept. */
  parse(text: string): T;
  format(value: T): string;
  /** Takes text as it is, so that empty text is a value and quotes become part of it. */
  readonly verbatim?: boolean;
  readonly numeric?: boolean;
  /** Allows fewer values than its TypeScript type does, so a default that is a value is checked. */
  readonly narrow?: boolean;
}

/** Why a text is no value. */
export class Refusal extends Error {
  /**
   * @param message Follows the text, as in `is not a date`, and never repeats it.
   * @param reason Words from code that is not ours, which may.
   */
  constructor(
    message: string,
    readonly reason?: string,
  ) {
    super(message);
  }
}

/** The type cannot work for any text, so the class needs mending and not the file. */
export class UnusableType extends Error {}
