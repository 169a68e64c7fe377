import { extname } from 'node:path';
import type { Findings } from '../problems/finding';
import { decode } from './decode';
import type { Entry } from './entry';
import { type FormatOptions, parse, type Parsed } from './properties/parse';

/** Makes entries of a file's text. */
type Format = (
  text: string,
  source: string,
  options: FormatOptions,
  findings: Findings,
) => Parsed<Entry>;

const properties: Format = (text, source, options, findings) =>
  parse(text, source, options, (entry) => entry, findings);

/** By the ending of a file's name. Any other is a properties file. */
const FORMATS: Readonly<Record<string, Format>> = { '.properties': properties };

/** A file's entries, or `undefined` once an error has said why it cannot be read at all. */
export function parseFile(
  bytes: Uint8Array,
  source: string,
  options: FormatOptions,
  findings: Findings,
): Parsed<Entry> | undefined {
  const text = decode(bytes, source, options.encoding, findings);
  const format = FORMATS[extname(source)] ?? properties;
  return text === undefined ? undefined : format(text, source, options, findings);
}
