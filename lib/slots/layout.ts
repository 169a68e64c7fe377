import { KEYS_PER_VALUE } from '../problems/budget';
import type { Match } from '../sources/source';
import type { Context, Layout, Slot } from './model';
import { narrow } from './narrow';
import { aboutSlot, NO_LAYOUT } from './slot';

/** The layout of a slot that is read from the first of some entries, or else from its default. */
export function textLayout(slot: Slot, matches: readonly Match[], context: Context): Layout {
  for (const match of matches) warnOfAlias(slot, match, context);
  return { form: 'text', matches, children: NO_LAYOUT.children, claims: matches };
}

/** The layout of a slot that has a child for each of some parts. */
export function partsLayout<Part>(
  slot: Slot,
  parts: readonly Part[],
  context: Context,
  childOf: (part: Part, index: number) => Slot,
): Layout {
  context.load.budget.spend('keys', parts.length * KEYS_PER_VALUE, undefined, slot.key.text);
  const children = parts.map((part, index) => narrow(childOf(part, index), context));
  return { ...NO_LAYOUT, form: 'parts', children };
}

export function withClaims(layout: Layout, more: readonly Match[]): Layout {
  return more.length === 0 ? layout : { ...layout, claims: [...layout.claims, ...more] };
}

/** Warns if a slot has found an entry by one of its field's `aliases`. */
export function warnOfAlias(slot: Slot, { entry, renameTo }: Match, { findings }: Context): void {
  if (renameTo === undefined) return;
  const message = `${entry.key} is an earlier name: rename it to ${renameTo}`;
  findings.warn({ code: 'deprecated', rule: 'deprecated-key', message, ...aboutSlot(slot, entry) });
}
