import { LIMITS } from '../../problems/limits';
import { maskStrayKey } from '../../problems/masking';
import type { Entry } from '../entry';
import type { Input } from '../input';
import { Lines } from '../lines';

/** The rules for reading a file's lines. */
export type Syntax = 'auto' | 'java' | 'plain';

/** The entry that starts on `line`, if one does. It takes the lines that continue it. */
export type Dialect = (line: string, lines: PropertyLines) => Entry | undefined;

/** The lines of a properties file, as a dialect reads them. */
export class PropertyLines extends Lines {
  /** The number of the line on which the entry that is being read starts. */
  first = 0;
  /** The first word of each malformed line. */
  readonly malformedKeys = new Set<string>();

  constructor(
    text: string,
    private readonly input: Input,
  ) {
    super(text);
  }

  /** @param escaped The value before its escapes were resolved. */
  entry(key: string, text: string, escaped = ''): Entry {
    const entry = { key, text, source: this.input.source, line: this.first };
    return escaped.includes('\\') ? { ...entry, escaped } : entry;
  }

  /** @param content It is kept to recognise the key that was meant, and is never shown. */
  malformed(content: string, message: string, ...hints: string[]): undefined {
    if (this.malformedKeys.size < LIMITS.findings) {
      this.malformedKeys.add(content.slice(0, content.search(/[\s=:]|$/)));
    }
    const origin = this.input.at(this.first);
    this.input.findings.error({ code: 'syntax', message, hints, origin });
  }

  warn(key: string, message: string, hint: string, line = this.first): void {
    this.input.warn(message, line, { hints: [hint], key: maskStrayKey(key, key) });
  }
}

export function isComment(trimmed: string): boolean {
  const first = trimmed.charAt(0);
  return first === '#' || first === '!';
}
