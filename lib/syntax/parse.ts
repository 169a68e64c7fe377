import type { Findings } from '../problems/finding';
import { decode } from './decode';
import type { Syntax } from './dialect';
import { scan, type Scanned } from './scanner';

/** How a file's bytes and lines are read. */
export interface FormatOptions {
  /**
   * `'auto'` (the default) reads files as people write them, `'java'` is exactly
   * `java.util.Properties.load`, and `'plain'` is `key=value` with no escapes.
   */
  readonly syntax?: Syntax | undefined;
  /** Any `TextDecoder` label, for files without a byte-order mark. Default: UTF-8. */
  readonly encoding?: string | undefined;
}

/** A file's entries, or `undefined` once an error has said why it cannot be read at all. */
export function parse(
  input: string | Uint8Array,
  source: string,
  { syntax = 'auto', encoding }: FormatOptions,
  findings: Findings,
): Scanned | undefined {
  const text = decode(input, source, encoding, findings);
  return text === undefined ? undefined : scan(text, source, syntax, findings);
}
