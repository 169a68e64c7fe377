import { LINE_END } from '../formats/lines';
import { printable } from '../problems/printable';
import type { Chapter, Listing } from './catalog';

const HEADER = ['Key', 'Type', 'Default', 'Variable', 'Description'];

/** A Markdown table of every key. */
export function docs(chapters: readonly Chapter[]): string {
  const rows = chapters.flatMap(([, listings]) => listings.map(cellsOfListing));
  const lines = [HEADER, HEADER.map(() => '---'), ...rows].map((cells) => cells.join(' | '));
  return Array.from(new Set(lines), (line) => `| ${line} |`).join('\n');
}

function cellsOfListing(listing: Listing): string[] {
  const { key, type, variables, description = '' } = listing;
  return [
    codeSpan(key),
    escapeProse(type),
    describeDefault(listing) + (listing.note ? ` (${escapeProse(listing.note)})` : ''),
    variables.map(codeSpan).join(', '),
    escapeProse(description),
  ];
}

function describeDefault({ key, default: byDefault, optional }: Listing): string {
  if (!byDefault?.pairs.length) return optional || byDefault ? '*optional*' : '*required*';
  const cellOf = ([name, text]: readonly [string, string]): string =>
    name !== key ? codeSpan(`${name}=${text}`) : text === '' ? '*empty*' : codeSpan(text);
  return byDefault.pairs.map(cellOf).join('<br>');
}

/** Writes a text as a code span. If a span in a table cannot hold the text, escapes the text. */
function codeSpan(text: string): string {
  return /[`|\\]|^\s|\s$/.test(printable(text)) ? escapeProse(text) : `\`${text}\``;
}

function escapeProse(text: string): string {
  return text
    .split(LINE_END)
    .map((line) =>
      printable(line)
        .replace(/[\\`*_[\]<>|~&$]/g, '\\$&')
        .replace(/^\s|\s$/g, (space) => `&#${space.charCodeAt(0)};`),
    )
    .join('<br>');
}
