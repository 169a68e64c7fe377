import { extname } from 'node:path';
import type { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
import { type Documents, flattenFile } from './documents';
import { readJson } from './json';
import { type FormatOptions, parse } from './properties/parse';
import { readYaml } from './yaml';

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
  yaml: (text, source, _, ...rest) => flattenFile(readYaml, text, source, ...rest),
  json: (text, source, _, ...rest) =>
    flattenFile((...args) => [readJson(...args)], text, source, ...rest),
} satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

/** A first setting that neither YAML nor JSON could mean. */
const STARTS_AS_PROPERTIES = /^[ \t]*[^\s:="'{[&?/-][^:=]*=/;

/** An object's first name, or a key with nothing after its colon and an indented one under it. */
const STARTS_AS_JSON = /^\s*\{\s*"/;
const NESTS_AS_YAML = /^[\w.-]{1,999}:[ \t]*\r?\n {1,99}(?:- |[\w.-]{1,999}:\s)/m;

export function isFormatName(name: unknown): name is FormatName {
  return typeof name === 'string' && Object.hasOwn(FORMATS, name);
}

/** The format that a file's name shows, unless the file is plainly a properties file. */
export function formatOf(source: string, text: string, findings: Findings): FormatName {
  const ending = extname(source).slice(1).toLowerCase().replace(/^yml$/, 'yaml');
  const startsAsProperties = STARTS_AS_PROPERTIES.test(/^[ \t]*[^\s#!].*/m.exec(text)?.[0] ?? '');
  const warn = (why: string, format: FormatName): void =>
    findings.warn({
      code: 'ambiguous',
      message: `is read as a properties file, ${why}`,
      hints: [`rename it, or pass { path, format: '${format}' }`],
      origin: { source },
    });

  if (isFormatName(ending) && ending !== 'properties') {
    if (!startsAsProperties) return ending;
    warn('as it starts with key=value', 'properties');
  } else if (!startsAsProperties) {
    if (STARTS_AS_JSON.test(text)) warn('but looks like JSON', 'json');
    else if (NESTS_AS_YAML.test(text)) warn('but looks like YAML', 'yaml');
  }
  return 'properties';
}

export function parseAs(format: FormatName, ...args: Parameters<Format>): Documents | undefined {
  return FORMATS[format](...args);
}
