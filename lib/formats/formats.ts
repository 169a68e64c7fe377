import { extname } from 'node:path';
import { withContext } from '../problems/finding';
import { bounded } from '../problems/limits';
import { findMarkdownFence, warnOfPasted } from './damage';
import type { Documents, Entry } from './entry';
import { flatten } from './flatten';
import type { Input } from './input';
import { readJson } from './json';
import type { Syntax } from './properties/dialect';
import { parseDocuments } from './properties/parse';
import type { Tree } from './tree';
import { readYaml } from './yaml';

export type FormatName = 'properties' | 'yaml' | 'json';

/** The formats of nested documents, and what reads each. */
const READERS: Record<Exclude<FormatName, 'properties'>, typeof readYaml> = {
  yaml: readYaml,
  json: (...args) => [readJson(...args)],
};

/** A first line such as `key=value`, which neither YAML nor JSON could mean. */
const STARTS_AS_PROPERTIES = /^[ \t]*[^\s:="'{[&?/-][^:=]*=/;

/** The start of a JSON object up to its first name, perhaps after comments. */
const STARTS_AS_JSON = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*\{\s*["/]/;
/** A line of JSON that no properties file could have. */
const BRACE_OR_COMMENT = /^[ \t]*(?:[{}][ \t]*|\/[/*][^=:\n]*)$/m;
/** A key with nothing after its colon, and an indented line under that key. */
const NESTS_AS_YAML = /^[\w.-]+:[ \t]*\r?\n +(?:- |[\w.-]+:\s)/m;

export function isFormatName(name: unknown): name is FormatName {
  return name === 'properties' || (typeof name === 'string' && Object.hasOwn(READERS, name));
}

/** The format that a file's name shows, unless the file is plainly a properties file. */
export function formatOf(content: string, syntax: Syntax, input: Input): FormatName {
  const text = bounded(content);
  const ending = extname(input.source).slice(1).toLowerCase().replace(/^yml$/, 'yaml');
  const startsAsProperties = STARTS_AS_PROPERTIES.test(/^[ \t]*[^\s#!].*/m.exec(text)?.[0] ?? '');
  const warn = (why: string, format: FormatName): void =>
    input.warn('file-format', `is read as a properties file, ${why}`, undefined, {
      hints: [`rename it, or pass { path, format: '${format}' }`],
      mayHideKey: format !== 'properties',
    });

  if (isFormatName(ending) && ending !== 'properties') {
    if (!startsAsProperties) return ending;
    warn('as it starts with key=value', 'properties');
  } else if (!startsAsProperties) {
    const isJson = STARTS_AS_JSON.test(text.slice(0, 10_000).replaceAll('\r', ''));
    if (isJson && syntax !== 'java' && BRACE_OR_COMMENT.test(text)) {
      const hasComments = ending === 'jsonc' || /^[ \t]*\/[/*]/m.test(text);
      const what = hasComments ? 'JSON with comments, which is not read: remove them and' : 'JSON:';
      throw input.malformed(`is ${what} end its name in .json, or pass { path, format: 'json' }`);
    }
    if (isJson) warn('but looks like JSON', 'json');
    else if (NESTS_AS_YAML.test(text)) warn('but looks like YAML', 'yaml');
  }
  return 'properties';
}

export function parseFile(
  text: string,
  format: FormatName,
  syntax: Syntax,
  input: Input,
): Documents {
  const pasted = warnOfPasted(text, format === 'properties' && syntax !== 'java', input);
  if (format === 'properties') return parseDocuments(text, syntax, input);
  const hints = pasted && [`line ${pasted.line} ${pasted.message}`];
  const read = (): Tree[] => (text.trim() === '' ? [] : READERS[format](text, input));
  const trees = withContext(read, () => findMarkdownFence(text, input) ?? { hints });
  return { documents: trees.map((tree) => entriesOf(tree, input)) };
}

function entriesOf(tree: Tree, input: Input): Map<string, Entry> {
  if (!tree.members && tree.json !== 'null') {
    const message = 'must hold keys and their values, not a list or a single value';
    throw input.malformed(message, tree.line);
  }
  const entries = new Map<string, Entry>();
  flatten(tree, { key: '', source: input.source }, entries, input);
  // `$schema` only tells an editor where the file's JSON Schema is, so nothing has to read it.
  const schema = entries.get('$schema');
  return schema ? entries.set('$schema', { ...schema, mayGoUnread: true }) : entries;
}
