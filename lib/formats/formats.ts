import { extname } from 'node:path';
import type { Budget } from '../problems/budget';
import { type Findings, withContext } from '../problems/finding';
import { bounded } from '../problems/limits';
import { pastedCharacter } from './damage';
import type { Documents, Entry } from './entry';
import { flatten } from './flatten';
import { readJson } from './json';
import { type FormatOptions, parse } from './properties/parse';
import { malformed, type Tree } from './tree';
import { readYaml } from './yaml';

export type FormatName = 'properties' | 'yaml' | 'json';

/** The formats of nested documents, and what reads each. */
const READERS: Record<Exclude<FormatName, 'properties'>, typeof readYaml> = {
  yaml: readYaml,
  json: (...args) => [readJson(...args)],
};

/** A first setting that neither YAML nor JSON could mean. */
const STARTS_AS_PROPERTIES = /^[ \t]*[^\s:="'{[&?/-][^:=]*=/;

/** An object's first name, perhaps after comments. */
const STARTS_AS_JSON = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*\{\s*["/]/;
/** A line of JSON that no properties file could have. */
const BRACE_OR_COMMENT = /^[ \t]*(?:[{}][ \t]*|\/[/*][^=:\n]*)$/m;
/** A key with nothing after its colon, and an indented one under it. */
const NESTS_AS_YAML = /^[\w.-]+:[ \t]*\r?\n +(?:- |[\w.-]+:\s)/m;

export function isFormatName(name: unknown): name is FormatName {
  return name === 'properties' || (typeof name === 'string' && Object.hasOwn(READERS, name));
}

/** The documents of a file, in the format that it was given or else that it shows. */
export function parseFile(
  text: string,
  {
    shown: source,
    format: given,
  }: { readonly shown: string; readonly format?: FormatName | undefined },
  options: FormatOptions,
  findings: Findings,
  budget: Budget,
): Documents & { readonly format: FormatName } {
  const format = given ?? formatOf(source, bounded(text), options, findings);
  const pasted = pastedCharacter(
    text,
    source,
    format === 'properties' && options.syntax !== 'java',
  );
  if (pasted) findings.warn(pasted);
  if (format === 'properties') {
    return { format, ...parse(text, source, options, (entry) => entry, findings, budget) };
  }

  const trees = withContext(
    () => (text.trim() === '' ? [] : READERS[format](text, { source }, budget)),
    () => ({ hints: pasted?.origin && [`line ${String(pasted.origin.line)} ${pasted.message}`] }),
  );
  return { format, documents: trees.map((tree) => entriesOf(tree, source, findings, budget)) };
}

/** The format that a file's name shows, unless the file is plainly a properties file. */
function formatOf(
  source: string,
  text: string,
  { syntax }: FormatOptions,
  findings: Findings,
): FormatName {
  const ending = extname(source).slice(1).toLowerCase().replace(/^yml$/, 'yaml');
  const startsAsProperties = STARTS_AS_PROPERTIES.test(/^[ \t]*[^\s#!].*/m.exec(text)?.[0] ?? '');
  const warn = (why: string, format: FormatName): void =>
    findings.warn({
      code: 'ambiguous',
      message: `is read as a properties file, ${why}`,
      hints: [`rename it, or pass { path, format: '${format}' }`],
      origin: { source },
      mayHideKey: format !== 'properties',
    });

  if (isFormatName(ending) && ending !== 'properties') {
    if (!startsAsProperties) return ending;
    warn('as it starts with key=value', 'properties');
  } else if (!startsAsProperties) {
    const isJson = STARTS_AS_JSON.test(text.slice(0, 10_000).replaceAll('\r', ''));
    if (isJson && syntax !== 'java' && BRACE_OR_COMMENT.test(text)) {
      const what =
        ending === 'jsonc' || /^[ \t]*\/[/*]/m.test(text)
          ? 'JSON with comments, which is not read: remove them and'
          : 'JSON:';
      throw malformed(
        `is ${what} end its name in .json, or pass { path, format: 'json' }`,
        { source },
        undefined,
      );
    }
    if (isJson) warn('but looks like JSON', 'json');
    else if (NESTS_AS_YAML.test(text)) warn('but looks like YAML', 'yaml');
  }
  return 'properties';
}

function entriesOf(
  tree: Tree,
  source: string,
  findings: Findings,
  budget: Budget,
): Map<string, Entry> {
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
}
