import { extname } from 'node:path';
import type { Budget } from '../problems/budget';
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
  budget: Budget,
) => Parsed<Entry>;

const properties: Format = (text, source, options, findings, budget) => {
  const keep = (entry: Entry): Entry => entry;
  return parse(text, source, options, keep, findings, budget);
};

/** By the ending of a file's name. Any other is a properties file. */
const FORMATS: Readonly<Record<string, Format>> = { '.properties': properties };

/** A file's entries, or `undefined` once an error has said why it cannot be read at all. */
export function parseFile(
  bytes: Uint8Array,
  source: string,
  options: FormatOptions,
  findings: Findings,
  budget: Budget,
): Parsed<Entry> | undefined {
  const text = decode(bytes, source, options.encoding, findings);
  const format = FORMATS[extname(source)] ?? properties;
  if (text === undefined) return undefined;
  budget.spend('characters', text.length, { source });
  return format(text, source, options, findings, budget);
}
