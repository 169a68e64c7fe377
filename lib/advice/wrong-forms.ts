import type { Unread } from '../inspection/unread';
import type { Slot } from '../slots/model';
import { allSlots, hasParts, supplyOf } from '../slots/slot';
import { normalizeKey } from '../sources/key';
import { entriesAt, type Match, mayBeJsonObject } from '../sources/source';
import { MAX_UNREAD, type UnreadEntry } from './unread-entry';

/** The unread entries at or under a field's key, which are written in a form that it does not take. */
export function keysInWrongForm(unread: Unread): UnreadEntry[] {
  const mayHaveKeys = ({ shape, parent }: Slot): boolean =>
    parent !== undefined && (shape.isMapping || shape.converter?.isJson === true);
  return unread.slots.filter(mayHaveKeys).flatMap((slot) => {
    if (!slot.shape.isMapping) return keysUnderJson(slot, unread);
    return hasParts(slot)
      ? [...keysThatSetNoField(slot, unread), ...falseAtSection(slot, unread)]
      : [];
  });
}

/** The unread keys under a JSON field, which takes its value whole. */
function keysUnderJson({ key }: Slot, unread: Unread): UnreadEntry[] {
  const hint = `"${key.text}" takes all of its JSON at once, and not key by key`;
  const starts = key.spellings.flatMap(({ normalized }) => [`${normalized}.`, `${normalized}[`]);
  const found: UnreadEntry[] = [];
  for (const source of unread.load.sources.filter(({ traits }) => traits.checked)) {
    for (const entry of source.entries()) {
      if (found.length >= MAX_UNREAD) return found;
      if (unread.claimed.has(entry)) continue;
      const normalized = normalizeKey(entry.key);
      const isUnder = starts.some((start) => normalized.startsWith(start));
      if (isUnder && unread.has(entry)) found.push({ entry, hint });
    }
  }
  return found;
}

/** `nodes[0].hots=a` makes an item in which no field is set. A record may be left empty so too. */
function keysThatSetNoField(slot: Slot, { claimed }: Unread): UnreadEntry[] {
  const { parent, key } = slot;
  const { matches, children, schema } = slot.layout;
  const { sources } = supplyOf(slot);
  const isPart = parent?.shape.part !== undefined;
  if (schema && !isPart) return [];

  const isLost = ({ entry, byVariable, rest }: Match): boolean =>
    !claimed.has(entry) && (!byVariable || (!!schema && rest !== ''));
  const atKey = (isPart ? entriesAt(key, sources) : []).filter((match) => !mayBeJsonObject(match));
  const all = [...atKey, ...matches].filter(isLost);
  const isHollow =
    all.length > 0 && !allSlots([slot]).some(({ selection }) => selection.reading?.match);
  const lost = isHollow ? all : atKey.filter((match) => isLost(match) && !parent?.shape.isMapping);
  const hint = `give each field its own key, as in "${children[0]?.key.text ?? `${key.text}.name.field`}"`;
  return lost.map(({ entry }) => ({ entry, hint, message: `sets no field of ${key.text}` }));
}

/**
 * Finds `tls: false` at the key of an optional section. That line does not switch the section off.
 */
function falseAtSection(slot: Slot, unread: Unread): UnreadEntry[] {
  const { key, field, shape } = slot;
  if (!field.optional || shape.schemas.length === 0) return [];
  const hint = `it does not switch ${key.text} off: only null does, in YAML, JSON or overrides`;
  return entriesAt(key, supplyOf(slot).sources)
    .filter(({ entry }) => /^(?:false|off|no)$/i.test(entry.text) && unread.has(entry))
    .map(({ entry }) => ({ entry, hint }));
}
