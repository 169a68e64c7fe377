import { groupBy } from '../../sources/indexes';
import { normalizeKey } from '../../sources/key';
import { optionsForFiles } from './load-options';
import { capitalized, literal, unique, wordsOf } from './names';
import { type ClassOutline, type FieldOutline, Outliner } from './outline';
import { readSettings } from './settings';

const WIDTH = 100;
const WHY_OPTIONAL = `// A field with a ? is optional, as a file leaves it blank, lacks it or calls it optional.
// Make it required if the application needs it.`;
/** Names that no field may have, because objects, promises or Nest's lifecycle hooks use them. */
const RESERVED =
  /^(?:constructor|prototype|then|toString|toJson|toLocaleString|valueOf|hasOwnProperty|isPrototypeOf|propertyIsEnumerable|on(?:Module|Application)\w*|beforeApplicationShutdown)$/;

/** Drafts TypeScript classes for some files, and the options that load them. No value is shown. */
export function generate(paths: readonly string[]): string {
  const settings = readSettings(paths);
  const { classes } = new Outliner(settings);
  const files = optionsForFiles(paths, settings);
  if (classes.length === 0) return `export default { ${files.join(', ')}, classes: [] };`;

  const fields = classes.flatMap((each) => each.fields);
  const hasPrefix = classes.some(({ prefix }) => prefix);
  const usesT = fields.some(({ spec }) => /\bt\./.test(spec));
  const names = classes.filter(({ prefix }) => prefix !== undefined).map(({ name }) => name);
  const options = [...files, printList('classes: [', names, ']', '  ')];
  return [
    `import { Prop${hasPrefix ? ', Properties' : ''}${usesT ? ', t' : ''} } from 'nestjs-props';`,
    ...(fields.some(({ optional, env }) => optional && env) ? [WHY_OPTIONAL] : []),
    ...classes.map(printClass),
    `export default {\n${options.map((option) => `  ${option},\n`).join('')}};`,
  ].join('\n\n');
}

function printClass({ name, prefix, fields }: ClassOutline): string {
  const taken = new Set<string>();
  const spellings = groupBy(fields, ({ key }) => normalizeKey(key));
  const lines = fields.map((field) => {
    const isExact = spellings.get(normalizeKey(field.key))?.length !== 1;
    return printField(field, unique(fieldName(field.key), taken), isExact);
  });
  const body = lines.join(lines.some((line) => line.includes('\n')) ? '\n\n' : '\n');
  return `${prefix ? `@Properties({ prefix: ${literal(prefix)} })\n` : ''}export class ${name} {\n${body}\n}`;
}

/**
 * @param isExact Another key of the class differs from this key only in letter case, `-` or `_`.
 */
function printField(field: FieldOutline, name: string, isExact: boolean): string {
  const { key, spec, type, isRecorded, optional, secret, env, description } = field;
  const options = [
    (isExact || normalizeKey(key) !== normalizeKey(name)) && `key: ${literal(key)}`,
    !isRecorded && `type: ${spec}`,
    env && `env: ${literal(env)}`,
    optional && 'optional: true',
    secret && 'secret: true',
    description && `description: ${literal(description)}`,
  ].filter((option) => typeof option === 'string');
  const [only = ''] = options;
  const isKeyAlone = options.length === 1 && only.startsWith('key: ');
  const decorator =
    options.length === 0 || isKeyAlone
      ? `@Prop(${only.slice('key: '.length)})`
      : printList('@Prop({ ', options, ' })', '  ');
  const declaration = `readonly ${name}${optional ? '?' : '!'}: ${type};`;
  const line = `  ${decorator} ${declaration}`;
  const fitsOneLine = line.length <= WIDTH && !line.includes('\n');
  return [
    ...(field.note ? [`  // ${field.note}`] : []),
    fitsOneLine ? line : `  ${decorator}\n  ${declaration}`,
  ].join('\n');
}

function fieldName(key: string): string {
  const [first = 'value', ...rest] = wordsOf(key).slice(0, 8);
  const name = (first + capitalized(rest)).replace(/^\d/, '_$&');
  return RESERVED.test(name) ? `${name}Value` : name;
}

/** Writes a list on one line if it fits, and otherwise with a line for each item. */
function printList(open: string, items: readonly string[], close: string, indent: string): string {
  const line = open + items.join(', ') + close;
  if (indent.length + line.length < WIDTH) return line;
  return `${open.trimEnd()}\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}${close.trimStart()}`;
}
