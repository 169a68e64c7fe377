import { jsonIn } from '../formats/json';
import { jsonOf, type Tree } from '../formats/tree';

/**
 * The items of a JSON array, or else the texts between the separators. Those texts are trimmed, and
 * empty texts are dropped. A backslash before a separator keeps the separator in its item.
 *
 * @param asJson Each item is JSON itself, so a string keeps its quotes.
 */
export function splitList(text: string, separator: string, asJson = false): string[] {
  const array = jsonItemsIn(text);
  if (array) return array.map((item) => (asJson ? jsonOf(item) : (item.text ?? jsonOf(item))));

  const items: string[] = [];
  let item = '';
  for (let from = 0, end = 0; end !== -1; from = end + separator.length) {
    end = text.indexOf(separator, from);
    const piece = text.slice(from, end === -1 ? undefined : end);
    if (end !== -1 && piece.endsWith('\\')) {
      item += piece.slice(0, -1) + separator;
    } else {
      const trimmed = (item + piece).trim();
      if (trimmed !== '') items.push(trimmed);
      item = '';
    }
  }
  return items;
}

export function joinList(items: readonly string[], separator: string): string {
  return items.map((item) => item.replaceAll(separator, () => `\\${separator}`)).join(separator);
}

/**
 * Whether joined items read back the same. An empty item, outer spaces or a final `\` would not.
 */
export function canJoin(items: readonly string[], separator: string): boolean {
  const joined = joinList(items, separator);
  const again = isBrokenJson(joined) ? [] : splitList(joined, separator);
  return again.length === items.length && again.every((item, index) => item === items[index]);
}

export function jsonItemsIn(text: string): readonly Tree[] | undefined {
  return /^\s*\[/.test(text) ? jsonIn(text)?.items : undefined;
}

/** Whether one pair of quotes holds the whole text. The quotes of `"a" or "b"` do not. */
export function isQuoted(text: string): boolean {
  const quote = text.charAt(0);
  if ((quote !== '"' && quote !== "'") || text.length < 2 || !text.endsWith(quote)) return false;
  const next = text.indexOf(quote, 1);
  return next === text.length - 1 || /\w/.test(text.charAt(next + 1));
}

/** Whether a text is a failed try at JSON, as `["a","b",]` is. A pattern such as `["']` is not. */
export function isBrokenJson(text: string): boolean {
  return /^\s*\[\s*"(?!['\]])/.test(text) && !jsonItemsIn(text);
}
