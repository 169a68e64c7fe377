import { LINE_END } from '../formats/lines';
import { printable } from '../problems/printable';
import type { Chapter, Listing } from './catalog';

const HEADER = ['Key', 'Type', 'Default', 'Variable', 'Description'];

/** A Markdown table of every key. */
export function docs(chapters: readonly Chapter[]): string {
  const rows = chapters.flatMap(([, listings]) => listings.map(cellsOf));
  const lines = [HEADER, HEADER.map(() => '---'), ...rows].map((cells) => cells.join(' | '));
  return Array.from(new Set(lines), (line) => `| ${line} |`).join('\n');
}

function cellsOf(listing: Listing): string[] {
  const { key, type, variables, description = '' } = listing;
  return [
    code(key),
    prose(type),
    defaultOf(listing) + (listing.note ? ` (${prose(listing.note)})` : ''),
    variables.map(code).join(', '),
    prose(description),
  ];
}

function defaultOf({ key, default: byDefault, optional }: Listing): string {
  if (!byDefault?.pairs.length) return optional || byDefault ? '*optional*' : '*required*';
  const cellOf = ([name, text]: readonly [string, string]): string =>
    name !== key ? code(`${name}=${text}`) : text === '' ? '*empty*' : code(text);
  return byDefault.pairs.map(cellOf).join('<br>');
}

/** A code span where one can hold the text inside a table, and escaped text where none can. */
function code(text: string): string {
  return /[`|\\]|^\s|\s$/.test(printable(text)) ? prose(text) : `\`${text}\``;
}

function prose(text: string): string {
  return text
    .split(LINE_END)
    .map((line) =>
      printable(line)
        .replace(/[\\`*_[\]<>|~&$]/g, '\\$&')
        .replace(/^\s|\s$/g, (space) => `&#${space.charCodeAt(0)};`),
    )
    .join('<br>');
}
