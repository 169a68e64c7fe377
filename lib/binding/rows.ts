import { canJoin, joinList, splitList } from '../converters/list';
import type { Origin } from '../problems/problem';
import { type Field, isSecret, secretOf } from '../schema/field';
import { ownValue, schemaOf } from '../schema/schema';
import { isTextual, type Shape } from '../schema/shape';
import type { ConfigClass } from '../schema/types';
import { joinKey } from '../sources/key';
import { originOf } from '../syntax/entry';
import { sectionBehind } from './instance';
import { DEFAULT_ORIGIN, type Section, type Slot, type TextSlot } from './slot';
import { spellWhole } from './spelling';

/** Where a value stands, by keys and by field names. */
interface Address {
  readonly key: string;
  readonly path: string;
}

/** One key of a built instance, as text. */
export interface Row extends Address {
  readonly field: Field;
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
  return ofInstance(type, instance, { key: schemaOf(type).prefix, path: '' }, undefined);
}

/** The keys that write a field's value. */
export function rowsOfValue(
  shape: Shape,
  value: unknown,
  field: Field,
  at: Address,
  secret: boolean | undefined,
): Row[] {
  const masked = isSecret(field, at.key, secret);
  const text = spellWhole(shape, value, field);
  const row: Row = { ...at, field, text, masked, overridden: [] };
  if (text !== undefined) return [{ ...row, items: itemsIn(shape, text) }];
  if (typeof value !== 'object' || value === null || shape.kind === 'text') return [row];

  if (shape.kind === 'section') return ofInstance(shape.type, value, at, secret);
  const partShape = shape.kind === 'list' ? shape.item : shape.entry;
  const parts = Object.entries(value).flatMap(([name, part]) => {
    const suffix = shape.kind === 'list' ? `[${name}]` : `.${name}`;
    return kept(rowsOfValue(partShape, part, field, extend(at, suffix), secret), row, suffix);
  });
  return parts.length > 0 ? parts : [row];
}

function ofInstance(
  type: ConfigClass,
  instance: object,
  at: Address,
  secret: boolean | undefined,
): Row[] {
  const section = sectionBehind(instance);
  if (section) return ofSection(section, at);
  return schemaOf(type).fields.flatMap((field) =>
    rowsOfValue(
      field.shape,
      ownValue(instance, field.name),
      field,
      enter(at, field),
      secretOf(field, secret),
    ),
  );
}

function ofSection({ slots }: Section, at: Address): Row[] {
  return slots.flatMap((slot) => ofSlot(slot, enter(at, slot.place.field)));
}

function ofSlot(slot: Slot, at: Address): Row[] {
  if (slot.kind === 'text') return ofText(slot, at);
  if (slot.kind === 'section' && !slot.leftOut) return ofSection(slot.section, at);
  const unset: Row = {
    ...at,
    field: slot.place.field,
    text: undefined,
    masked: false,
    overridden: [],
  };
  const ofPart = (part: Slot, suffix: string): Row[] => {
    const rows = ofSlot(part, extend(at, suffix));
    return part.kind === 'text' ? rows : kept(rows, unset, suffix);
  };
  if (slot.kind === 'list') {
    const rows = slot.items.flatMap((item, index) => ofPart(item, `[${index}]`));
    return rows.map((row) => ({ ...row, overridden: [...row.overridden, ...slot.replaced] }));
  }
  const rows =
    slot.kind === 'record'
      ? [...slot.entries].flatMap(([name, entry]) => ofPart(entry, `.${name}`))
      : [];
  return rows.length > 0 ? rows : [unset];
}

function ofText(slot: TextSlot, at: Address): Row[] {
  const { place, shape, matches, reading } = slot;
  const masked = place.scope.secrets.masks(slot);
  const origin = reading?.state === 'unset' ? undefined : reading?.origin;
  const won = reading?.state === 'text' && reading.match !== undefined;
  const overridden = matches.slice(won ? 1 : 0).map(({ entry }) => originOf(entry));
  if (won && place.byDefault) overridden.push(DEFAULT_ORIGIN);

  if (reading?.state === 'value') {
    const rows = rowsOfValue(shape, reading.value, place.field, at, place.secret);
    return rows.map((row) => ({ ...row, masked: masked || row.masked, origin, overridden }));
  }
  const row: Row = { ...at, field: place.field, text: undefined, masked, origin, overridden };
  if (reading?.state !== 'text') return [row];
  if (shape.kind !== 'list' || place.field.transforms.length > 0) {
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

function itemsIn(shape: Shape, text: string): string[] | undefined {
  return shape.kind === 'list' && isTextual(shape) ? splitList(text, shape.separator) : undefined;
}

/** An item or entry in which nothing is set is written as its bare key, so that it is not lost. */
function kept(rows: Row[], parent: Row, suffix: string): Row[] {
  const isBlank = rows.every(({ text }) => text === undefined);
  return isBlank ? [{ ...parent, ...extend(parent, suffix), text: '' }, ...rows] : rows;
}

function enter({ key, path }: Address, field: Field): Address {
  return { key: joinKey(key, field.key), path: joinKey(path, field.name) };
}

function extend({ key, path }: Address, suffix: string): Address {
  return { key: key + suffix, path: path + suffix };
}
