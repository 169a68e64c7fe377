import type { Key } from '../sources/key';
import { entriesAt, type Source } from '../sources/source';
import type { Context, Shape, Slot } from './model';
import { entriesUnder, findMatches, namesVariables } from './query';

/**
 * An alias at each level of nesting doubles a key's spellings. Past this many, unused spellings are
 * dropped.
 */
const MANY_SPELLINGS = 8;

/** Fits a new slot's key, sources and shape to what the sources hold. */
export function narrow(slot: Slot, context: Context): Slot {
  const { key, shape, field } = slot;
  let narrowed = slot;
  if (key.others.length > MANY_SPELLINGS) narrowed = withoutUnusedSpellings(narrowed);
  if (shape.isMapping && field.optional) narrowed = withoutSourcesBelowNull(narrowed);
  if (field.textShape && transformsText(narrowed, field.textShape, context)) {
    narrowed = { ...narrowed, shape: field.textShape };
  }
  return narrowed;
}

function withoutUnusedSpellings(slot: Slot): Slot {
  const { key, sources } = slot;
  return { ...slot, key: key.with(key.others.filter((other) => isUsed(other, sources))) };
}

/** `tls: null` switches an optional section off: its default and the lower sources do not count. */
function withoutSourcesBelowNull(slot: Slot): Slot {
  const { key, sources } = slot;
  const last = sources.findIndex((source) =>
    entriesAt(key, [source]).some(({ entry }) => entry.isNull),
  );
  if (last === -1) return slot;
  const lower = sources.slice(last + 1);
  const hiddenByNull = [...entriesAt(key, lower), ...entriesUnder(key, lower)];
  return { ...slot, sources: sources.slice(0, last + 1), byDefault: undefined, hiddenByNull };
}

/** Whether the `@Transform` of a list, a record or a class gets one text, and not the built value. */
function transformsText(slot: Slot, textShape: Shape, context: Context): boolean {
  const { key, field, sources, byDefault } = slot;
  const matches = findMatches({ ...slot, shape: textShape }, sources, context);
  if (matches.some(({ entry }) => !entry.isCollection)) return true;
  if (isUsed(key, sources)) return false;
  if (byDefault) return true;
  const mayBeText = slot.shape.isList || field.optional || field.variables.length > 0;
  return mayBeText && !namesVariables(slot);
}

function isUsed(key: Key, sources: readonly Source[]): boolean {
  return entriesUnder(key, sources).length + entriesAt(key, sources).length > 0;
}
