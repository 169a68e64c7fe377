import type { Lines } from '../lines';

/** The rules for reading a file's lines. */
export type Syntax = 'auto' | 'java' | 'plain';

/** What a dialect tells the parser. */
export interface Listener {
  /** `written` is the value before its escapes were resolved, where it has any. */
  entry(key: string, text: string, written: string): void;
  /** `content` is kept to recognise the key that was meant, and is never shown. */
  malformed(content: string, message: string, ...hints: string[]): void;
  ambiguous(line: number, key: string, message: string, hint: string): void;
}

/** Reads what starts on `line`, taking from `lines` those that continue it. */
export type Dialect = (line: string, lines: Lines, listener: Listener) => void;

export function isComment(trimmed: string): boolean {
  const first = trimmed.charAt(0);
  return first === '#' || first === '!';
}
