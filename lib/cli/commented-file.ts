import { printable } from '../problems/printable';
import { addUnder } from '../sources/indexes';
import type { Chapter, Listing } from './catalog';

/** A file of `#` comments and settings: a title for each class, and a paragraph for each key. */
export function commentedFile(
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

export function comment(line: string): string {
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
