import { slotBehind } from '../binding/instance';
import { canJoin, joinList, splitList } from '../converters/list';
import type { Origin } from '../problems/problem';
import type { Field } from '../schema/field';
import { ownValue, schemaOf } from '../schema/schema';
import { isTextual, type Shape } from '../schema/shape';
import { spellWhole } from '../schema/spelling';
import type { ConfigClass } from '../schema/types';
import { isSecret, secretOf, type Secrets } from '../slots/secrets';
import { DEFAULT_ORIGIN, isText, type Slot } from '../slots/slot';
import { joinKey } from '../sources/key';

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

  if (shape.kind === 'class') return ofInstance(shape.type, value, at, secret);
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
  const behind = slotBehind(instance);
  if (behind) return ofFields(...behind, at);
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

function ofFields({ children }: Slot, secrets: Secrets, at: Address): Row[] {
  return children.flatMap((slot) => ofSlot(slot, secrets, enter(at, slot.field)));
}

function ofSlot(slot: Slot, secrets: Secrets, at: Address): Row[] {
  const { state, field, replaced = [] } = slot;
  if (state === 'text') return ofText(slot, secrets, at);
  const unset: Row = { ...at, field, text: undefined, masked: false, overridden: [] };
  if (state !== 'parts') return [unset];
  if (slot.schema) return ofFields(slot, secrets, at);

  const rows = slot.children.flatMap((part) => {
    const suffix = slot.shape.kind === 'list' ? `[${part.name}]` : `.${part.name}`;
    const own = ofSlot(part, secrets, extend(at, suffix));
    return part.state === 'text' ? own : kept(own, unset, suffix);
  });
  if (rows.length === 0) return [unset];
  return rows.map((row) => ({ ...row, overridden: [...row.overridden, ...replaced] }));
}

function ofText(slot: Slot, secrets: Secrets, at: Address): Row[] {
  const { field, shape, matches, reading = {} } = slot;
  const masked = secrets.masks(slot);
  const origin = reading.slot && reading.origin;
  const overridden: Origin[] = matches.slice(reading.match ? 1 : 0).map(({ entry }) => entry);
  if (reading.match && slot.byDefault) overridden.push(DEFAULT_ORIGIN);

  if (reading.value !== undefined) {
    const rows = rowsOfValue(shape, reading.value, field, at, slot.secret);
    return rows.map((row) => ({ ...row, masked: masked || row.masked, origin, overridden }));
  }
  const row: Row = { ...at, field, text: undefined, masked, origin, overridden };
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
