import { extname } from 'node:path';
import type { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Entry } from './entry';
import { flatten } from './flatten';
import { readJson } from './json';
import { type FormatOptions, parse } from './properties/parse';
import { Malformed, type Tree } from './tree';
import { readYaml } from './yaml';

/** A file's entries, by key, for each of its documents. */
export interface Documents {
  readonly documents: readonly Map<string, Entry>[];
  /** Keys that a malformed line was probably meant to set. */
  readonly malformedKeys?: ReadonlySet<string>;
}

/** `undefined` once an error has said why the file cannot be read at all. */
type Format = (
  text: string,
  source: string,
  options: FormatOptions,
  findings: Findings,
  budget: Budget,
) => Documents | undefined;

const FORMATS = {
  properties: (text, source, options, findings, budget) =>
    parse(text, source, options, (entry) => entry, findings, budget),
  yaml: ofTrees(readYaml),
  json: ofTrees((text, ...rest) => (text.trim() === '' ? [] : [readJson(text, ...rest)])),
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

/** A first setting that neither YAML nor JSON could mean. */
const STARTS_AS_PROPERTIES = /^[ \t]*[\w.[\]-]+[ \t]*=/;

export function isFormatName(name: unknown): name is FormatName {
  return typeof name === 'string' && Object.hasOwn(FORMATS, name);
}

/** The format that a file's name shows, unless the file is plainly a properties file. */
export function formatOf(source: string, text: string, findings: Findings): FormatName {
  const ending = extname(source).slice(1).toLowerCase().replace(/^yml$/, 'yaml');
  if (!isFormatName(ending) || ending === 'properties') return 'properties';
  if (!STARTS_AS_PROPERTIES.test(/^[ \t]*[^\s#!].*/m.exec(text)?.[0] ?? '')) return ending;
  const message = `is read as a properties file, as it starts with key=value`;
  findings.warn({
    code: 'ambiguous',
    message,
    hints: ["rename it, or pass { path, format: 'properties' }"],
    origin: { source },
  });
  return 'properties';
}

export function parseAs(format: FormatName, ...args: Parameters<Format>): Documents | undefined {
  return FORMATS[format](...args);
}

function ofTrees(read: (text: string, origin: Origin, budget: Budget) => Tree[]): Format {
  return (text, source, _options, findings, budget) => {
    try {
      const documents = read(text, { source }, budget).map((tree) => {
        if (!tree.members && tree.json !== 'null') {
          throw new Malformed(
            'must hold keys and their values, not a list or a single value',
            tree.line,
          );
        }
        const entries = new Map<string, Entry>();
        flatten(tree, { key: '', source }, entries, findings, budget);
        return entries;
      });
      return { documents };
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      findings.error({
        code: error.code,
        message: error.message,
        origin: { source, line: error.line },
      });
      return undefined;
    }
  };
}
