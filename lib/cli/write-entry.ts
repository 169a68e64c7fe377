import { Input } from '../formats/input';
import { isWindowsPath } from '../formats/properties/escapes';
import { type FormatOptions, parseTexts } from '../formats/properties/parse';
import { printable, unicodeEscape } from '../problems/printable';

/** Lone surrogates, and the white space that trimming would take but `\ ` cannot keep. */
const FRAGILE = /\p{Surrogate}|[^\S ]/gu;

/** The line that reads back as this key and text, or `undefined` if the format has none. */
export function writeEntry(key: string, text: string, format: FormatOptions): string | undefined {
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
