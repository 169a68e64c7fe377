import { printable, unicodeEscape } from '../../problems/printable';
import { variableFor } from '../../sources/variable-name';

export function capitalized(words: readonly string[]): string {
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join('');
}

/** A name that is not among `taken`, to which it is added. */
export function unique(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}${count}`;
  taken.add(name);
  return name;
}

/** A string literal. The user's text goes into the code only through this, and never in a comment. */
export function literal(text: string): string {
  return `'${printable(text.replace(/[\\']/g, '\\$&')).replace(/\p{Surrogate}/gu, unicodeEscape)}'`;
}

export function singular(path: string): string {
  return /[^su]s$/i.test(path) ? path.replace(/ies$/, 'ys').slice(0, -1) : `${path}-item`;
}

/** The lower-case words of a key, in ASCII. */
export function wordsOf(key: string): string[] {
  const name = variableFor(key.normalize('NFKD').replace(/\p{M}/gu, ''), '');
  return name.toLowerCase().match(/[a-z\d]+/g) ?? [];
}
