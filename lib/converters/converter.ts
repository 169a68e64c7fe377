import { Failure } from '../problems/finding';

/** Turns text into one kind of value, and back. */
export interface Converter<T = unknown> {
  /** What the generated reference calls the type. */
  readonly name: string;
  /** Throws a `refusal` for text that it does not accept. */
  parse(text: string): T;
  format(value: T): string;
  /**
   * The converter takes text as it is. So empty text is a value, and quotes are part of the value.
   */
  readonly verbatim?: boolean;
  readonly numeric?: boolean;
  readonly isJson?: boolean;
  /** For a whole number, the least and the greatest value. */
  readonly range?: readonly [bigint, bigint];
  /** For a choice, each way to write a value. */
  readonly choices?: readonly string[];
  /** The converter accepts text without checking all of it, so mangled text may pass. */
  readonly lenient?: boolean;
  /**
   * The converter allows fewer values than its TypeScript type, so a default has to be checked too.
   */
  readonly narrow?: boolean;
  /** No value of this type can be a secret, so a field's name alone does not mask the value. */
  readonly harmless?: boolean;
  /** The converter has no real `format`, so the text that it writes may not read back. */
  readonly guesses?: boolean;
  /**
   * For a type that is not `verbatim`: whether its values are always strings, or may be anything.
   */
  readonly gives?: 'strings' | 'anything';
  /** Whether the converter is a schema with a default of its own. That default is never used. */
  hasOwnDefault?(): boolean;
  /** Whether a text of this type is a secret, whatever its field says. */
  hides?(text: string): boolean;
  /**
   * Turns a default that is a value into what `parse` would return, such as a string into a
   * `Secret`.
   */
  adopt?(value: unknown): T;
}

/**
 * The failure for a text that a converter does not accept. Neither argument may repeat the text.
 *
 * @param message Follows the text in a report, as `is not a date` does.
 */
export function refusal(message: string, hint?: string): Failure {
  return new Failure({ code: 'invalid', message, hints: hint === undefined ? [] : [hint] });
}
