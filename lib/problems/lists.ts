/** A list in a message ends after this many items. */
export const MAX_LISTED = 5;

/** Writes `a, b and c`. A longer list than `max` ends in the count of the rest, as in `and 3 more`. */
export function formatList(items: readonly string[], max = MAX_LISTED): string {
  const shown = items.length > max ? [...items.slice(0, max), `${items.length - max} more`] : items;
  const last = shown.at(-1) ?? '';
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${last}` : last;
}
