import { isDeepStrictEqual } from 'node:util';
import { isSpelledByGuess, parseReading } from '../binding/convert';
import { canJoin, joinList } from '../converters/list';
import { Findings } from '../problems/finding';
import { DEFAULT_ORIGIN, type Origin } from '../problems/problem';
import { rootSlot } from '../schema/schema';
import { ListShape } from '../shapes/list';
import { type Provenance, provenanceOf } from '../slots/instance';
import type { ConfigClass, Field, Reading, Slot } from '../slots/model';
import { isSecret, isSecretSlot } from '../slots/secrecy';
import { hasParts, spellValue, supplyOf, textOf } from '../slots/slot';
import { joinKey } from '../sources/key';

/** Where a value stands, by keys and by field names. */
export interface Address {
  readonly key: string;
  readonly path: string;
  /** For an item or an entry, the address of its field. */
  readonly whole?: Address | undefined;
}

/** One key of a built instance, as text. */
export interface Row extends Address {
  readonly field: Field;
  /** The value's text, or `undefined` if the value is unset. */
  readonly text: string | undefined;
  readonly isSecret: boolean;
  /** For a list in one text, the text of each item. */
  readonly items?: readonly string[] | undefined;
  /** The value itself, for a default that `text` would not give back. */
  readonly value?: unknown;
  readonly origin?: Origin | undefined;
  /** The text as it was read, which knows what its placeholders have found. */
  readonly reading?: Reading | undefined;
  readonly overridden: readonly Origin[];
}

/**
 * A row for each key of an instance, with the original text. Without one, the value is formatted.
 */
export function rowsOf(instance: object): Row[] {
  return rowsOfValue(rootSlot(instance.constructor as ConfigClass), instance);
}

/**
 * The rows that write a given value at a slot. A loaded instance gives the rows that it was read
 * from.
 */
export function rowsOfValue(
  slot: Slot,
  value: unknown,
  at: Address = { key: slot.key.text, path: '' },
): Row[] {
  const { shape, field } = slot;
  const text = spellValue(slot, value);
  if (text !== undefined) {
    const isHidden = isSecretSlot(slot) || shape.innermost.converter?.hides?.(text) === true;
    return withItems(slot, { ...at, field, text, isSecret: isHidden, overridden: [] });
  }
  const object = typeof value === 'object' ? (value ?? undefined) : undefined;
  const loaded = object && shape.schemas.length > 0 ? provenanceOf(object) : undefined;
  if (loaded) return rowsOfSlot(loaded.slot, at, loaded);
  const parts = (object && shape.split?.(slot, object)) ?? [];
  return rowsOfParts(slot, parts, at, (part, here) =>
    rowsOfValue(part, part.byDefault?.value, here),
  );
}

/** Whether a value's text gives that value again. A custom type's own spelling is only a guess. */
export function readsBack(slot: Slot, value: unknown, [row, ...more]: readonly Row[]): boolean {
  const text = more.length === 0 ? row?.text : undefined;
  const read = (): boolean =>
    text !== undefined && isDeepStrictEqual(parseReading(slot, { text }), value);
  return new Findings().attempt(read) === true;
}

function rowsOfSlot(slot: Slot, at: Address, load: Provenance): Row[] {
  if (slot.layout.form === 'text') return rowsOfText(slot, at, load);
  const children = hasParts(slot) ? slot.layout.children : [];
  return rowsOfParts(slot, children, at, (part, here) => rowsOfSlot(part, here, load));
}

/** The rows of a class, a list or a record. */
function rowsOfParts(
  slot: Slot,
  parts: readonly Slot[],
  at: Address,
  rowsOfPart: (part: Slot, at: Address) => Row[],
): Row[] {
  const { field, shape } = slot;
  const { replaced = [] } = slot.layout;
  const unset: Row = { ...at, field, text: undefined, isSecret: false, overridden: [] };
  if (parts.length === 0) return [unset];
  if (!shape.part) return parts.flatMap((part) => rowsOfPart(part, enter(at, part.field)));

  const rows = parts.flatMap((part) => {
    const isAbsent = part.layout.form === 'absent' || part.built.isLeftOut;
    if (isAbsent && !supplyOf(part).byDefault) return [];
    const here = extend(at, part.key.text.slice(slot.key.text.length));
    const own = rowsOfPart(part, here);
    // An item or entry in which nothing is set is written as its bare key, so that it is not lost.
    const isBlank =
      part.layout.form !== 'text' &&
      own.every(({ text, value }) => text === undefined || value !== undefined);
    return isBlank ? [{ ...unset, ...here, text: '' }, ...own] : own;
  });
  if (rows.length === 0) return [{ ...unset, overridden: replaced }];
  return rows.map((row) => ({ ...row, overridden: [...row.overridden, ...replaced] }));
}

function rowsOfText(slot: Slot, at: Address, load: Provenance): Row[] {
  const { field } = slot;
  const { reading, byDefault, origin } = slot.selection;
  const isHidden = isSecret(textOf(slot), load);
  const overridden: Origin[] = slot.layout.matches
    .filter((match) => match !== reading?.match)
    .map(({ entry }) => entry);
  if (reading?.match && byDefault) overridden.push(DEFAULT_ORIGIN);

  const row: Row = { ...at, field, text: reading?.text, isSecret: isHidden, overridden };
  if (reading) return withItems(slot, { ...row, origin, reading }, reading.match?.entry.items);
  if (byDefault?.value === undefined) return [row];

  const rows = rowsOfValue(slot, byDefault.value, at);
  const isExact = !isSpelledByGuess(slot) || readsBack(slot, byDefault.value, rows);
  const value = isExact ? undefined : byDefault.value;
  return rows.map((each) => ({
    ...each,
    isSecret: isHidden || each.isSecret,
    origin,
    overridden,
    value,
  }));
}

/**
 * Adds the items to the row of a one-line list.
 *
 * @param given The items from `fromConfig`, whose text has the separator of the other class.
 */
function withItems({ shape, field }: Slot, row: Row, given?: readonly string[]): Row[] {
  if (!(shape instanceof ListShape) || field.transforms.length > 0) return [row];
  if (given && !canJoin(given, shape.separator)) {
    return given.map((text, index) => ({ ...row, ...extend(row, `[${index}]`), text }));
  }
  const text = given ? joinList(given, shape.separator) : (row.text ?? '');
  return [{ ...row, text, items: shape.isOneText ? shape.textsIn(text) : undefined }];
}

function enter({ key, path }: Address, field: Field): Address {
  return { key: joinKey(key, field.key), path: joinKey(path, field.name) };
}

function extend(at: Address, suffix: string): Address {
  return { key: at.key + suffix, path: at.path + suffix, whole: at.whole ?? at };
}
