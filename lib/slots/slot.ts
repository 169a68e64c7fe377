import type { Finding } from '../problems/finding';
import type { Origin } from '../problems/problem';
import { errorOf } from '../problems/props-error';
import { groupBy } from '../sources/indexes';
import { type Key, normalizeKey } from '../sources/key';
import {
  type Built,
  type ConfigClass,
  type Field,
  type Layout,
  type Reading,
  type Schema,
  type Selection,
  type Shape,
  type Slot,
  Stage,
  type Supply,
} from './model';
import { isSecretSlot, secretOptionOf } from './secrecy';
import { viaOf } from './via';

const NONE: readonly never[] = [];

export const NO_SUPPLY: Supply = { sources: NONE, byDefault: undefined };
export const NO_LAYOUT: Layout = { form: 'unknown', matches: NONE, children: NONE, claims: NONE };
const NO_SELECTION: Selection = { reading: undefined, origin: undefined, byDefault: undefined };
const NOT_BUILT: Built = { value: undefined };

export function newSlot(
  parent: Slot | undefined,
  name: string,
  key: Key,
  field: Field,
  { sources, byDefault }: Supply,
  declaredIn?: Schema,
): Slot {
  return {
    parent,
    name,
    key,
    shape: field.shape,
    field,
    declaredIn,
    secretOption: secretOptionOf(field, parent),
    isBelow: parent?.isBelow ?? false,
    sources,
    byDefault,
    stage: Stage.New,
    layout: NO_LAYOUT,
    selection: NO_SELECTION,
    built: NOT_BUILT,
    failure: undefined,
  };
}

/** A new slot at the same key as another slot. It has no default, and is resolved by itself. */
export function slotLike(slot: Slot, differences: Partial<Slot>): Slot {
  const { parent, name, key, field, sources, declaredIn } = slot;
  const supply = { sources, byDefault: undefined };
  return { ...newSlot(parent, name, key, field, supply, declaredIn), ...differences };
}

/** What supplies a slot now. Its JSON texts and its `defaultFrom` count once they are laid out. */
export function supplyOf(slot: Slot): Supply {
  return slot.layout.supply ?? slot;
}

/** Whether a slot's value is put together from its children. */
export function hasParts({ layout, built }: Slot): boolean {
  return layout.form === 'parts' && !built.isLeftOut;
}

/** Whether a slot's layout is final: it waits for nothing, and has not failed. */
export function isSettled({ layout: { form } }: Slot): boolean {
  return form === 'text' || form === 'parts' || form === 'absent';
}

/**
 * Makes a field that no `@Prop` declares, such as a variant's tag, because every slot needs a
 * field.
 */
export function impliedField(owner: ConfigClass, label: string, key: string, shape: Shape): Field {
  const lists = { synonyms: NONE, aliases: NONE, variables: NONE, transforms: NONE };
  return { owner, label, name: key, key, shape, optional: false, ...lists };
}

/**
 * The field for the items or entries of a field. The variables and the rules stay with the whole
 * field.
 */
export function partField(field: Field, shape: Shape, optional: boolean): Field {
  const { owner, label, name, key, secret, description } = field;
  return { ...impliedField(owner, label, key, shape), name, optional, secret, description };
}

/** Each field's key under `parent`. No key matches loosely what another field declares exactly. */
export function keysOf(fields: readonly Field[], parent: Key): Key[] {
  const byNormalizedKey = groupBy(fields, ({ key }) => normalizeKey(key));
  return fields.map(({ key, synonyms, aliases }) => {
    const mayClash = byNormalizedKey.size < fields.length || aliases.length + synonyms.length > 0;
    const names = mayClash ? [key, ...synonyms, ...aliases] : NONE;
    const lookAlikes = names.flatMap((name) => byNormalizedKey.get(normalizeKey(name)) ?? []);
    const others = lookAlikes.map((other) => other.key).filter((other) => other !== key);
    return parent.field(key, synonyms, aliases, others);
  });
}

/** The part of a finding that says which field it is about, and where its text stands. */
export function aboutSlot(
  slot: Slot,
  origin = slot.selection.origin,
): Pick<Finding, 'key' | 'field' | 'origin' | 'via'> {
  const { key, field, readFor, selection } = slot;
  const via = origin === selection.origin ? viaOf(selection.reading ?? selection.blank) : undefined;
  return { key: key.text, field: readFor ? undefined : field.label, origin, via };
}

export function rootOf(slot: Slot): Slot {
  const outer = slot.parent ?? slot.readFor;
  return outer ? rootOf(outer) : slot;
}

/** These slots, and every slot under them. */
export function allSlots(slots: Iterable<Slot>, all: Slot[] = []): Slot[] {
  for (const slot of slots) {
    all.push(slot);
    if (slot.layout.children.length > 0) allSlots(slot.layout.children, all);
  }
  return all;
}

/** Where a slot's value came from. For a value of several keys, where its first key came from. */
export function originOfSlot(slot: Slot): Origin | undefined {
  return allSlots([slot]).find(({ selection }) => selection.origin)?.selection.origin;
}

/** A slot's text. A slot without a text gets an empty text, which is as secret as its value. */
export function textOf(slot: Slot): Reading {
  const { reading, byDefault } = slot.selection;
  if (reading) return reading;
  if (byDefault?.value !== undefined) return { text: '', slot, parts: byDefault.madeOf };
  const parts = (byDefault ?? supplyOf(slot).byDefault)?.madeOf;
  return { text: '', isSecret: isSecretSlot(slot), parts };
}

/** A slot's field and key, which tell it from every other slot of its load. */
export function placeOf({ field, key }: Slot): string {
  return `${field.label} ${key.text}`;
}

/** The one text that reads back as a value of this slot, if there is one. */
export function spellValue({ shape, field }: Slot, value: unknown): string | undefined {
  try {
    return shape.spell?.(value);
  } catch {
    // What was thrown is not shown, as it may hold the value, and the value may be a secret.
    const message =
      'its value cannot be written as text: its type needs a format that does not throw';
    throw errorOf([{ code: 'definition', field: field.label, message }]);
  }
}
