import { isDeepStrictEqual } from 'node:util';
import { Conversion } from '../binding/convert';
import { slotBehind } from '../binding/instance';
import { canJoin, joinList, splitList } from '../converters/list';
import { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { Field } from '../schema/field';
import { partField } from '../schema/implied-fields';
import { ownValue, type Schema, schemaFor, schemaOf, schemasOf } from '../schema/schema';
import { isTextual, type Shape } from '../schema/shape';
import { isGuessed, spellWhole } from '../schema/spelling';
import type { ConfigClass } from '../schema/types';
import type { Load } from '../slots/load';
import { suffixOf } from '../slots/records';
import { hidesItself, isSecret, secretOf } from '../slots/secrets';
import { DEFAULT_ORIGIN, isText, type Slot } from '../slots/slot';
import { joinKey } from '../sources/key';

/** Where a value stands, by keys and by field names. */
export interface Address {
  readonly key: string;
  readonly path: string;
  readonly whole?: Address;
}

/** One key of a built instance, as text. */
export interface Row extends Address {
  readonly field: Field;
  /** The address of that field, of which this row may be one item or entry. */
  readonly whole: Address;
  /** A default that the text does not read back as. */
  readonly value?: unknown;
  /** `undefined` when unset. */
  readonly text: string | undefined;
  /** For a list in one text, the text of each item. */
  readonly items?: readonly string[] | undefined;
  readonly masked: boolean;
  readonly origin?: Origin | undefined;
  readonly overridden: readonly Origin[];
}

/** An instance's keys: the text that each was read from, else its type's own spelling. */
export function rowsOf(instance: object): Row[] {
  const type = instance.constructor as ConfigClass;
  return ofInstance(schemaOf(type), instance, { key: schemaOf(type).prefix, path: '' }, undefined);
}

/** The keys that write a field's value. */
export function rowsOfValue(
  shape: Shape,
  value: unknown,
  field: Field,
  at: Address,
  secret: boolean | undefined,
): Row[] {
  const text = spellWhole(shape, value, field);
  const masked = isSecret(field, at.key, secret) || hidesItself(shape, text ?? '');
  const row: Row = { whole: at, ...at, field, text, masked, overridden: [] };
  if (text !== undefined) return [{ ...row, items: itemsIn(shape, text) }];
  if (typeof value !== 'object' || value === null || shape.kind === 'text') return [row];

  if (shape.kind === 'class') {
    const schema = schemaFor(value, schemasOf(shape));
    return schema ? ofInstance(schema, value, at, secret) : [row];
  }
  const partShape = shape.kind === 'list' ? shape.item : shape.entry;
  const inner = partField(field, partShape, false);
  const parts = Object.entries(value).flatMap(([name, part]) => {
    const suffix = shape.kind === 'list' ? `[${name}]` : suffixOf(name, partShape);
    return kept(rowsOfValue(partShape, part, inner, extend(at, suffix), secret), row, suffix);
  });
  return parts.length > 0 ? parts : [row];
}

function ofInstance(
  { fields, tag }: Schema,
  instance: object,
  at: Address,
  secret: boolean | undefined,
): Row[] {
  const behind = slotBehind(instance);
  if (behind) return ofFields(...behind, at);
  return fields.flatMap((field, index) =>
    rowsOfValue(
      field.shape,
      (index === 0 ? tag : undefined) ?? ownValue(instance, field.name),
      field,
      enter(at, field),
      secretOf(field, secret),
    ),
  );
}

function ofFields({ children }: Slot, load: Load, at: Address): Row[] {
  return children.flatMap((slot) => ofSlot(slot, load, enter(at, slot.field)));
}

function ofSlot(slot: Slot, load: Load, at: Address): Row[] {
  const { state, field, replaced = [] } = slot;
  if (state === 'text') return ofText(slot, load, at);
  const unset: Row = { whole: at, ...at, field, text: undefined, masked: false, overridden: [] };
  if (state !== 'parts') return [unset];
  if (slot.schema) return ofFields(slot, load, at);

  const rows = slot.children.flatMap((part) => {
    if (part.state === 'absent' && !part.byDefault) return [];
    const suffix = slot.shape.kind === 'list' ? `[${part.name}]` : suffixOf(part.name, part.shape);
    const own = ofSlot(part, load, extend(at, suffix));
    return part.state === 'text' ? own : kept(own, unset, suffix);
  });
  if (rows.length === 0) return [unset];
  return rows.map((row) => ({ ...row, overridden: [...row.overridden, ...replaced] }));
}

function ofText(slot: Slot, load: Load, at: Address): Row[] {
  const { field, shape, matches, reading = {} } = slot;
  const masked = load.secrets.masks(slot);
  const origin = reading.slot && reading.origin;
  const overridden: Origin[] = matches
    .filter((match) => match !== reading.match)
    .map(({ entry }) => entry);
  if (reading.match && slot.byDefault) overridden.push(DEFAULT_ORIGIN);

  if (reading.value !== undefined) {
    const rows = rowsOfValue(shape, reading.value, field, at, slot.secret);
    const value =
      isGuessed(shape, field) && !readsBack(rows, slot, load) ? reading.value : undefined;
    return rows.map((row) => ({ ...row, masked: masked || row.masked, origin, overridden, value }));
  }
  const row: Row = { whole: at, ...at, field, text: undefined, masked, origin, overridden };
  if (!isText(reading)) return [row];
  if (shape.kind !== 'list' || field.transforms.length > 0) {
    return [{ ...row, text: reading.text }];
  }
  // Items from `fromConfig` came in a text with the other class's separator.
  const given = reading.match?.entry.items;
  if (given && !canJoin(given, shape.separator)) {
    return given.map((text, index) => ({ ...row, ...extend(at, `[${index}]`), text }));
  }
  const text = given ? joinList(given, shape.separator) : reading.text;
  return [{ ...row, text, items: itemsIn(shape, text) }];
}

function readsBack([row, ...more]: readonly Row[], slot: Slot, load: Load): boolean {
  if (row?.text === undefined || more.length > 0) return false;
  const siblings = slot.field.transforms.length > 0 ? {} : undefined;
  const value = new Conversion(slot, { text: row.text }, load, new Findings()).value(siblings);
  return isDeepStrictEqual(value, slot.reading?.value);
}

function itemsIn(shape: Shape, text: string): string[] | undefined {
  if (shape.kind !== 'list' || !isTextual(shape)) return undefined;
  return splitList(
    text,
    shape.separator,
    shape.item.kind === 'text' && shape.item.converter.isJson,
  );
}

/** An item or entry in which nothing is set is written as its bare key, so that it is not lost. */
function kept(rows: Row[], parent: Row, suffix: string): Row[] {
  const isBlank = rows.every(({ text, value }) => text === undefined || value !== undefined);
  return isBlank ? [{ ...parent, ...extend(parent, suffix), text: '' }, ...rows] : rows;
}

function enter({ key, path }: Address, field: Field): Address {
  return { key: joinKey(key, field.key), path: joinKey(path, field.name) };
}

function extend(at: Address, suffix: string): Address {
  return { key: at.key + suffix, path: at.path + suffix, whole: at.whole ?? at };
}
