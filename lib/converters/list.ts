/** Items are trimmed and empty ones dropped. A backslash keeps the next separator in its item. */
export function splitList(text: string, separator: string): string[] {
  const items: string[] = [];
  const pieces = text.split(separator);
  let item = '';
  pieces.forEach((piece, index) => {
    if (piece.endsWith('\\') && index < pieces.length - 1) {
      item += piece.slice(0, -1) + separator;
    } else {
      items.push((item + piece).trim());
      item = '';
    }
  });
  return items.filter((trimmed) => trimmed !== '');
}

export function joinList(items: readonly string[], separator: string): string {
  return items.map((item) => item.replaceAll(separator, () => `\\${separator}`)).join(separator);
}

/** Whether the items survive being joined. Empty ones, outer spaces and a final `\` do not. */
export function canJoin(items: readonly string[], separator: string): boolean {
  const again = splitList(joinList(items, separator), separator);
  return again.length === items.length && again.every((item, index) => item === items[index]);
}
