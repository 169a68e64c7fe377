import { hasPlaceholder } from '../formats/entry';
import { escapePlaceholders } from '../placeholders/template';
import { printable } from '../problems/printable';
import { addUnder } from '../sources/indexes';
import type { Chapter, Listing } from './catalog';
import { writeEntry } from './write-entry';

/**
 * A `.properties` file that loads back to the classes' defaults. Every other line is commented
 * out: an empty `key=` would quietly satisfy a required string.
 */
export function template(chapters: readonly Chapter[]): string {
  return commentedFile(chapters, ({ key }) => key, propertyLines);
}

function propertyLines(
  { default: byDefault, conditional, options }: Listing,
  key: string,
  isAgreed: boolean,
): string[] {
  if (!byDefault?.pairs.length || byDefault.isSecret) {
    return [comment(writeEntry(key, '', options) ?? `${key}=`)];
  }
  return byDefault.pairs.map(([name, text]) => {
    const typed =
      byDefault.isTemplate || options.placeholders === false ? text : escapePlaceholders(text);
    const line = writeEntry(name, typed, options);
    return line !== undefined && byDefault.readsBack && isAgreed && !conditional
      ? line
      : comment(line ?? `${name}=${typed}`);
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
  const quoted = isExpanded ? undefined : quote(text);
  if (quoted === undefined) return [comment(`Default: ${text}`), comment(`${name}=`)];
  return [`# ${name}=${quoted}`];
}

/** The format has no escapes to speak of, only a choice of quotes. Some texts fit none. */
function quote(text: string): string | undefined {
  if (/^[\w.,:/@+-]*$/.test(text)) return text;
  const oneLine = text.replaceAll('\n', '\\n');
  const visible = oneLine.replaceAll('\t', ' ');
  if (printable(visible) !== visible) return undefined;
  if (oneLine !== text && !/["\\$`]/.test(text)) return `"${oneLine}"`;
  if (text.endsWith('\\')) return /[\s#"'`]/.test(text) ? undefined : text;
  const mark = ["'", '`', '"'].find((each) => !text.includes(each));
  return mark === undefined ||
    (mark !== "'" && hasPlaceholder(text)) ||
    (mark === '"' && text.includes('\\'))
    ? undefined
    : mark + text + mark;
}

/** A file of `#` comments and settings: a title for each class, and a paragraph for each key. */
function commentedFile(
  chapters: readonly Chapter[],
  nameOf: (listing: Listing) => string | undefined,
  linesOf: (listing: Listing, name: string, isAgreed: boolean) => string[],
): string {
  const readers = new Map<string | undefined, Listing[]>();
  for (const listing of chapters.flatMap(([, all]) => all)) {
    addUnder(readers, nameOf(listing), listing);
  }

  const paragraphOf = (listing: Listing): string[] => {
    const name = nameOf(listing);
    const all = readers.get(name) ?? [];
    if (name === undefined || all[0] !== listing) return [];
    // Where two fields read one name, a line that sets one's default would change the other's.
    const isAgreed =
      new Set(all.map((each) => JSON.stringify([each.default, each.conditional]))).size === 1;
    const description = listing.description?.split(/\r\n?|\n/) ?? [];
    return [
      [
        ...description.map(comment),
        comment(summaryOf(listing)),
        ...linesOf(listing, name, isAgreed),
      ].join('\n'),
    ];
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
  const required = conditional && !note ? 'required where its group is used' : 'required';
  const facts = [
    type,
    !listing.default && (optional ? 'optional' : required),
    note,
    (listing.secret || listing.default?.isSecret) && 'secret',
    variables.length > 0 && `env ${variables.join(', ')}`,
  ];
  return `(${[...new Set(facts)].filter(Boolean).join('; ')})`;
}
