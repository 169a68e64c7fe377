import type { Converter } from './converter';

/** Whether one pair of quotes holds the whole text. Those of `"a" or "b"` do not. */
export function isQuoted(text: string): boolean {
  const quote = text.charAt(0);
  if ((quote !== '"' && quote !== "'") || text.length < 2 || !text.endsWith(quote)) return false;
  const next = text.indexOf(quote, 1);
  return next === text.length - 1 || /\w/.test(text.charAt(next + 1));
}

/** Why a text may have been refused: it is written as another format would have it. */
export function likelyCauses(text: string, converter?: Converter): string[] {
  const trimmed = text.trim();
  const hints: string[] = [];
  if (/^["'\u2018-\u201e]/.test(trimmed)) {
    hints.push('quotes are part of the value: remove them');
  }
  if (/\s(?:[#;!]|\/\/)|\d#/.test(trimmed)) {
    hints.push('an inline comment is part of the value: move it to its own # line');
  }
  if (converter?.numeric && /^[+-]?\d[\d.]*,\d/.test(trimmed)) {
    hints.push('a decimal comma or thousands separator is not read: write 1.5 or 1000');
  }
  return hints;
}
