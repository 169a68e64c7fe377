import { ListShape } from '../shapes/list';
import type { Binding, Load, Shape, Slot } from '../slots/model';
import { entriesUnder, findMatches, namesVariables } from '../slots/query';
import type { Key } from '../sources/key';
import { entriesAt, type Source } from '../sources/source';

/** With an alias at every level, a key's spellings double at each. Past this many, unused ones go. */
const MANY_SPELLINGS = 8;

/** Fits a slot's key, sources and shape to what the sources hold, before it is laid out. */
export function narrow(slot: Slot, binding: Binding): void {
  const { key, field, sources } = slot;
  if (key.others.length > MANY_SPELLINGS) {
    slot.key = key.with(key.others.filter((other) => isUsed(other, sources)));
  }
  if (slot.shape.isMapping && field.optional) hideBelowNull(slot, binding.load);
  if (field.textShape && transformsText(slot, field.textShape, binding)) {
    slot.shape = field.textShape;
  }
}

/** `tls: null` switches an optional section off: its default and the lower sources do not count. */
function hideBelowNull(slot: Slot, { read }: Load): void {
  const { key, sources } = slot;
  const last = sources.findIndex((source) =>
    entriesAt(key, [source]).some(({ entry }) => entry.isNull),
  );
  if (last === -1) return;
  const lower = sources.slice(last + 1);
  for (const { entry } of [...entriesAt(key, lower), ...entriesUnder({ key, sources: lower })]) {
    read.add(entry);
  }
  slot.sources = sources.slice(0, last + 1);
  slot.byDefault = undefined;
}

/** Whether a value of several keys hands its `@Transform` text, and not what is built from them. */
function transformsText(slot: Slot, shape: Shape, binding: Binding): boolean {
  const { key, field, sources, byDefault } = slot;
  const matches = findMatches({ ...slot, shape }, binding);
  if (matches.some(({ entry }) => !entry.isCollection)) return true;
  if (isUsed(key, sources)) return false;
  if (byDefault) return true;
  const mayBeText = slot.shape instanceof ListShape || field.optional || field.variables.length > 0;
  return mayBeText && !namesVariables(slot);
}

function isUsed(key: Key, sources: readonly Source[]): boolean {
  return entriesUnder({ key, sources }).length + entriesAt(key, sources).length > 0;
}
