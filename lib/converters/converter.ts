import { Failure } from '../problems/finding';

/** Turns text into one kind of value, and back. */
export interface Converter<T = unknown> {
  /** What the generated reference calls the type. */
  readonly name: string;
  /** Throws a `refusal` for text that it does not accept. */
  parse(text: string): T;
  format(value: T): string;
  /** Takes text as it is, so that empty text is a value and quotes become part of it. */
  readonly verbatim?: boolean;
  readonly numeric?: boolean;
  readonly isJson?: boolean;
  /** For a whole number, its least and greatest value. For a choice, each way to write one. */
  readonly range?: readonly [bigint, bigint];
  readonly choices?: readonly string[];
  /** It accepts much text without reading all of it, so what a tool mangled may pass. */
  readonly lenient?: boolean;
  /** Allows fewer values than its TypeScript type does, so a default that is a value is checked. */
  readonly narrow?: boolean;
  /** No value of it can be a secret, so its field's name alone does not mask it. */
  readonly harmless?: boolean;
  /** Nothing says how its values are written, so what `format` gives may not read back. */
  readonly guesses?: boolean;
  /** For a type that is not `verbatim`: its values are strings, or may be. */
  readonly gives?: 'strings' | 'anything';
  /** Whether it is a schema with a default of its own, which is never used. */
  hasOwnDefault?(): boolean;
  /** Whether a text of this type is a secret, whatever its field says. */
  hides?(text: string): boolean;
  /** Makes of a default that is a value what `parse` would make of its text. */
  adopt?(value: unknown): T;
}

/**
 * Why a text is no value.
 *
 * @param message Follows the text, as in `is not a date`, and never repeats it. Nor does the hint.
 */
export function refusal(message: string, hint?: string): Failure {
  return new Failure({ code: 'invalid', message, hints: hint === undefined ? [] : [hint] });
}
