import { extname } from 'node:path';
import type { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
import type { Documents, Entry } from './entry';
import { flatten } from './flatten';
import { readJson } from './json';
import { type FormatOptions, parse } from './properties/parse';
import { malformed } from './tree';
import { readYaml } from './yaml';

export type FormatName = 'properties' | 'yaml' | 'json';

/** The formats of nested documents, and what reads each. */
const READERS: Record<Exclude<FormatName, 'properties'>, typeof readYaml> = {
  yaml: readYaml,
  json: (...args) => [readJson(...args)],
};

/** A first setting that neither YAML nor JSON could mean. */
const STARTS_AS_PROPERTIES = /^[ \t]*[^\s:="'{[&?/-][^:=]*=/;

/** An object's first name, or a key with nothing after its colon and an indented one under it. */
const STARTS_AS_JSON = /^\s*\{\s*"/;
const NESTS_AS_YAML = /^[\w.-]{1,999}:[ \t]*\r?\n {1,99}(?:- |[\w.-]{1,999}:\s)/m;

export function isFormatName(name: unknown): name is FormatName {
  return name === 'properties' || (typeof name === 'string' && Object.hasOwn(READERS, name));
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

export function parseAs(
  format: FormatName,
  text: string,
  source: string,
  options: FormatOptions,
  findings: Findings,
  budget: Budget,
): Documents {
  if (format === 'properties') {
    return parse(text, source, options, (entry) => entry, findings, budget);
  }

  const trees = text.trim() === '' ? [] : READERS[format](text, { source }, budget);
  const documents = trees.map((tree) => {
    if (!tree.members && tree.json !== 'null') {
      throw malformed(
        'must hold keys and their values, not a list or a single value',
        { source },
        tree.line,
      );
    }
    const entries = new Map<string, Entry>();
    flatten(tree, { key: '', source }, entries, findings, budget);
    // It tells an editor where the file's JSON Schema is.
    const schema = entries.get('$schema');
    return schema ? entries.set('$schema', { ...schema, mayGoUnread: true }) : entries;
  });
  return { documents };
}
