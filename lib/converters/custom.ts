import { Failure, reasonOf } from '../problems/finding';
import type { Converter } from './converter';

/** A converter around the application's own code. */
export function custom<T>(
  name: string,
  parse: (text: string) => T,
  format?: (value: T) => string,
): Converter<T> {
  return {
    name,
    gives: 'anything',
    parse(text) {
      try {
        return parse(text);
      } catch (thrown) {
        const message = `is not a valid ${name}`;
        throw new Failure({ code: 'invalid', message, reason: reasonOf(thrown) });
      }
    },
    format: format ?? spellAnything,
    guesses: !format,
  };
}

/** The best guess at a value's text, where nothing says how to write it. */
export function spellAnything(value: unknown): string {
  if (Array.isArray(value)) return value.map(spellAnything).join(',');
  if (typeof value !== 'object' || value === null) return String(value);
  const { toString } = value as { toString?: (this: unknown) => string };
  const text = toString?.call(value) ?? '[object Object]';
  return text.startsWith('[object ') ? JSON.stringify(value) : text;
}
