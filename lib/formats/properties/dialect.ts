import { LIMITS } from '../../problems/limits';
import type { Entry } from '../entry';
import type { Input } from '../input';

/** The rules for reading a file's lines. */
export type Syntax = 'auto' | 'java' | 'plain';

/** Reads the entry that starts on `line`, if there is one, and takes any lines that continue it. */
export type Dialect = (line: string, lines: Lines) => Entry | undefined;

/** A cursor over the lines of a properties file. LF, CRLF and CR each end a line. */
export class Lines {
  /** The number of the line that `next` last gave, from 1. */
  number = 0;
  /** The number of the line on which the entry that is being read starts. */
  first = 0;
  /** The first word of each malformed line. */
  readonly malformedKeys = new Set<string>();

  private position = 0;
  // The next LF and CR are remembered. Otherwise a text with no CR would be searched to its end for
  // every line.
  private nextLf = -1;
  private nextCr = -1;

  constructor(
    private readonly text: string,
    private readonly input: Input,
  ) {}

  next(): string | undefined {
    const { text, position } = this;
    if (position >= text.length) return undefined;
    if (this.nextLf < position) this.nextLf = this.find('\n');
    if (this.nextCr < position) this.nextCr = this.find('\r');
    const end = Math.min(this.nextLf, this.nextCr);
    const isCrlf = this.nextLf === end + 1 && this.nextLf < text.length;
    this.position = end + (isCrlf ? 2 : 1);
    this.number++;
    return text.slice(position, end);
  }

  /** Whether the line that `next` last gave ends the text, and does not end in CRLF. */
  get stoppedShort(): boolean {
    return this.position >= this.text.length && !this.text.endsWith('\r\n');
  }

  /** @param escaped The value before its escapes were resolved. */
  entry(key: string, text: string, escaped = ''): Entry {
    const entry = { key, text, source: this.input.source, line: this.first };
    return escaped.includes('\\') ? { ...entry, escaped } : entry;
  }

  /**
   * @param content The line's text. It is kept to recognise the key that was meant, and is never
   * shown.
   */
  malformed(content: string, message: string, ...hints: string[]): undefined {
    if (this.malformedKeys.size < LIMITS.findings) {
      this.malformedKeys.add(content.slice(0, content.search(/[\s=:]|$/)));
    }
    const origin = this.input.at(this.first);
    this.input.findings.error({ code: 'syntax', message, hints, origin });
  }

  warnOfEscape(key: string, message: string, hint: string, line = this.first): void {
    this.input.warn('escape', message, line, { hints: [hint], key, unreadText: key });
  }

  private find(char: string): number {
    const index = this.text.indexOf(char, this.position);
    return index === -1 ? this.text.length : index;
  }
}

export function isComment(trimmed: string): boolean {
  const first = trimmed.charAt(0);
  return first === '#' || first === '!';
}
