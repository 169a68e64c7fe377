import { extname } from 'node:path';
import type { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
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

/** The entries of a file, by the format that its name shows. */
export const parseFile: Format = (text, source, ...rest) =>
  (FORMATS[extname(source)] ?? properties)(text, source, ...rest);
