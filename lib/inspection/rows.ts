import { isDeepStrictEqual } from 'node:util';
import { isSpelledByGuess, parseReading } from '../binding/convert';
import { canJoin, joinList } from '../converters/list';
import { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Marks } from '../problems/text';
import { rootSlot } from '../schema/schema';
import { ListShape } from '../shapes/list';
import { slotOfInstance } from '../slots/instance';
import type { ConfigClass, Field, Slot } from '../slots/model';
import { DEFAULT_ORIGIN, slotLike, spellValue, textOf } from '../slots/slot';
import { joinKey } from '../sources/key';

/** Where a value stands, by keys and by field names. */
export interface Address {
  readonly key: string;
  readonly path: string;
  /** For an item or an entry, the address of its field. */
  readonly whole?: Address | undefined;
}

/** One key of a built instance, as text. */
export interface Row extends Address, Marks {
  readonly field: Field;
  /** `undefined` when unset. */
  readonly text: string | undefined;
  /** For a list in one text, the text of each item. */
  readonly items?: readonly string[] | undefined;
  /** A default that the text does not read back as. */
  readonly value?: unknown;
  readonly origin?: Origin | undefined;
  readonly overridden: readonly Origin[];
}

/** An instance's keys: the text that each was read from, else its type's own spelling. */
export function rowsOf(instance: object): Row[] {
  return rowsOfValue(rootSlot(instance.constructor as ConfigClass), instance);
}

/** The keys that write some value of a slot. */
export function rowsOfValue(slot: Slot, value: unknown, at?: Address): Row[] {
  return rowsIn(writtenBack(slot, value), at ?? { key: slot.key.text, path: '' });
}

/** Whether a value's text gives that value again. A custom type's own spelling is only a guess. */
export function readsBack(slot: Slot, value: unknown, [row, ...more]: readonly Row[]): boolean {
  const text = more.length === 0 ? row?.text : undefined;
  const read = (): boolean =>
    text !== undefined && isDeepStrictEqual(parseReading(slot, { text }), value);
  return new Findings().attempt(read) === true;
}

/** The slot that a value was read from, or else one that it could have been. */
function writtenBack(slot: Slot, value: unknown): Slot {
  const { shape } = slot;
  const text = spellValue(slot, value);
  if (text !== undefined) {
    const isSecret = shape.innermost.converter?.hides?.(text);
    return slotLike(slot, { form: 'text', reading: { text, isSecret } });
  }
  const object = typeof value === 'object' ? (value ?? undefined) : undefined;
  const loaded = object && shape.schemas.length > 0 ? slotOfInstance(object) : undefined;
  if (loaded) return loaded;
  const parts = (object && shape.split?.(slot, object)) ?? [];
  const children = parts.map((part) => writtenBack(part, part.byDefault?.value));
  return slotLike(slot, { form: 'parts', children });
}

function rowsIn(slot: Slot, at: Address): Row[] {
  const { form, field, shape, children, replaced = [] } = slot;
  if (form === 'text') return rowsOfText(slot, at);
  const unset: Row = { ...at, field, text: undefined, overridden: [] };
  if (form !== 'parts' || children.length === 0) return [unset];
  if (!shape.part) return children.flatMap((child) => rowsIn(child, enter(at, child.field)));

  const rows = children.flatMap((part) => {
    if (part.form === 'absent' && !part.byDefault) return [];
    const here = extend(at, part.key.text.slice(slot.key.text.length));
    const own = rowsIn(part, here);
    // An item or entry in which nothing is set is written as its bare key, so that it is not lost.
    const isBlank =
      part.form !== 'text' &&
      own.every(({ text, value }) => text === undefined || value !== undefined);
    return isBlank ? [{ ...unset, ...here, text: '' }, ...own] : own;
  });
  if (rows.length === 0) return [{ ...unset, overridden: replaced }];
  return rows.map((row) => ({ ...row, overridden: [...row.overridden, ...replaced] }));
}

function rowsOfText(slot: Slot, at: Address): Row[] {
  const { field, shape, matches, reading, byDefault, origin } = slot;
  const marks = textOf(slot);
  const overridden: Origin[] = matches
    .filter((match) => match !== reading?.match)
    .map(({ entry }) => entry);
  if (reading?.match && byDefault) overridden.push(DEFAULT_ORIGIN);

  if (!reading) {
    if (byDefault?.value === undefined) return [{ ...at, field, text: undefined, overridden }];
    const rows = rowsOfValue(slot, byDefault.value, at);
    const isExact = !isSpelledByGuess(slot) || readsBack(slot, byDefault.value, rows);
    const value = isExact ? undefined : byDefault.value;
    return rows.map((row) => ({ ...row, parts: [row, marks], origin, overridden, value }));
  }

  const row: Row = { ...at, field, text: reading.text, parts: [marks], origin, overridden };
  if (!(shape instanceof ListShape) || field.transforms.length > 0) return [row];
  // Items from `fromConfig` came in a text with the other class's separator.
  const given = reading.match?.entry.items;
  if (given && !canJoin(given, shape.separator)) {
    return given.map((text, index) => ({ ...row, ...extend(at, `[${index}]`), text }));
  }
  const text = given ? joinList(given, shape.separator) : reading.text;
  return [{ ...row, text, items: shape.isOneText ? shape.textsIn(text) : undefined }];
}

function enter({ key, path }: Address, field: Field): Address {
  return { key: joinKey(key, field.key), path: joinKey(path, field.name) };
}

function extend(at: Address, suffix: string): Address {
  return { key: at.key + suffix, path: at.path + suffix, whole: at.whole ?? at };
}
