import { hasPlaceholder } from '../formats/entry';
import { Input } from '../formats/input';
import { LINE_END } from '../formats/lines';
import { isWindowsPath } from '../formats/properties/escapes';
import { type FormatOptions, parseTexts } from '../formats/properties/parse';
import { escapePlaceholders } from '../placeholders/template';
import { printable, unicodeEscape } from '../problems/printable';
import { groupBy } from '../sources/indexes';
import type { Chapter, Listing } from './catalog';

/**
 * A `.properties` file that loads back to the classes' defaults. Every other line is commented
 * out: an empty `key=` would quietly satisfy a required string.
 */
export function template(chapters: readonly Chapter[]): string {
  return commentedFile(chapters, ({ key }) => key, propertyLines);
}

function propertyLines(listing: Listing, key: string, isAgreed: boolean): string[] {
  const { default: byDefault, conditional, options } = listing;
  if (!byDefault?.pairs.length || byDefault.isSecret) {
    return [comment(writeEntry(key, '', options) ?? `${key}=`)];
  }
  return byDefault.pairs.map(([name, text]) => {
    const typed =
      byDefault.isTemplate || options.placeholders === false ? text : escapePlaceholders(text);
    const line = writeEntry(name, typed, options);
    const isSafe = byDefault.readsBack && isAgreed && !conditional;
    return line !== undefined && isSafe ? line : comment(line ?? `${name}=${typed}`);
  });
}

/** A `.env.example`. Every line is commented out, so that a copy of it overrides no file. */
export function envTemplate(chapters: readonly Chapter[]): string {
  return (
    commentedFile(chapters, ({ variables }) => variables[0], variableLines) ||
    comment('No field has a variable. Give fields the env option, or set envPrefix.')
  );
}

function variableLines({ key, default: byDefault, options }: Listing, name: string): string[] {
  const [defaultKey, text] = byDefault?.pairs[0] ?? [];
  if (!byDefault || byDefault.isSecret || defaultKey !== key || text === undefined) {
    return [comment(`${name}=`)];
  }
  // A real variable is never expanded, so it cannot stand in for a default with placeholders.
  const isExpanded = byDefault.isTemplate && options.placeholders !== false && hasPlaceholder(text);
  const quoted = isExpanded ? undefined : quoteForEnvFile(text);
  if (quoted === undefined) return [comment(`Default: ${text}`), comment(`${name}=`)];
  return [`# ${name}=${quoted}`];
}

/**
 * Quotes a text for a `.env` file. That format has hardly any escapes, so some texts fit no quotes.
 */
function quoteForEnvFile(text: string): string | undefined {
  if (/^[\w.,:/@+-]*$/.test(text)) return text;
  const oneLine = text.replaceAll('\n', '\\n');
  const visible = oneLine.replaceAll('\t', ' ');
  if (printable(visible) !== visible) return undefined;
  if (oneLine !== text && !/["\\$`]/.test(text)) return `"${oneLine}"`;
  if (text.endsWith('\\')) return /[\s#"'`]/.test(text) ? undefined : text;
  const mark = ["'", '`', '"'].find((each) => !text.includes(each));
  const isChanged = (mark !== "'" && hasPlaceholder(text)) || (mark === '"' && text.includes('\\'));
  return mark === undefined || isChanged ? undefined : mark + text + mark;
}

/** A file of `#` comments and settings: a title for each class, and a paragraph for each key. */
function commentedFile(
  chapters: readonly Chapter[],
  nameOf: (listing: Listing) => string | undefined,
  linesOf: (listing: Listing, name: string, isAgreed: boolean) => string[],
): string {
  const readers = groupBy(
    chapters.flatMap(([, all]) => all),
    nameOf,
  );
  const paragraphOf = (listing: Listing): string[] => {
    const name = nameOf(listing);
    const all = readers.get(name) ?? [];
    if (name === undefined || all[0] !== listing) return [];
    // If two fields read one name, a line that sets one field's default would change the other
    // field.
    const isAgreed =
      new Set(all.map((each) => JSON.stringify([each.default, each.conditional]))).size === 1;
    const description = listing.description?.split(LINE_END) ?? [];
    const comments = [...description, summaryOf(listing)].map(comment);
    return [[...comments, ...linesOf(listing, name, isAgreed)].join('\n')];
  };
  return chapters
    .flatMap(([title, listings]) => {
      const paragraphs = listings.flatMap(paragraphOf);
      return paragraphs.length > 0 ? [`#${comment(title)}`, ...paragraphs] : [];
    })
    .join('\n\n');
}

function comment(line: string): string {
  return line === '' ? '#' : `# ${printable(line)}`;
}

function summaryOf(listing: Listing): string {
  const { type, variables, optional, conditional, note } = listing;
  const required = conditional && !note ? 'required if its section or item is set' : 'required';
  const facts = [
    type,
    !listing.default && (optional ? 'optional' : required),
    note,
    (listing.secret || listing.default?.isSecret) && 'secret',
    variables.length > 0 && `env ${variables.join(', ')}`,
  ];
  return `(${[...new Set(facts)].filter(Boolean).join('; ')})`;
}

/** Characters that need a `\u` escape: lone surrogates, and any white space but the plain space. */
const FRAGILE = /\p{Surrogate}|[^\S ]/gu;

/** The line that reads back as this key and text, or `undefined` if the format has none. */
function writeEntry(key: string, text: string, format: FormatOptions): string | undefined {
  const { syntax = 'auto', encoding } = format;
  let line = syntax === 'plain' ? `${key}=${text}` : `${escapeKey(key)}=${escapeValue(text)}`;
  // The output is UTF-8, and only its ASCII is sure to read the same in another encoding.
  if (encoding) line = line.replace(/[^\0-~]/g, unicodeEscape);

  const again = parseTexts(line, syntax, new Input('')).get(key);
  return again === text && line === printable(line) ? line : undefined;
}

function escapeKey(key: string): string {
  return escapeUnprintable(key.replace(/[\\=: ]|^[#!]/g, '\\$&'));
}

function escapeValue(text: string): string {
  const written = escapeUnprintable(text.replace(/\\|^[ "']| $|(?<=\s)#/g, '\\$&'));
  if (!isWindowsPath(written)) return written;
  return unicodeEscape(written) + written.slice(written.startsWith('\\') ? 2 : 1);
}

function escapeUnprintable(text: string): string {
  return printable(text).replace(FRAGILE, unicodeEscape);
}
