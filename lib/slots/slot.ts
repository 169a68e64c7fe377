import type { Origin } from '../problems/problem';
import type { Field } from '../schema/field';
import type { Schema } from '../schema/schema';
import type { Shape } from '../schema/shape';
import type { Key } from '../sources/key';
import type { Match } from '../sources/source';

/**
 * Where one value goes: a class, a field, a list's item or a record's entry. It is data alone.
 * Laying out finds its entries and children, and binding then gives it a reading and a value.
 */
export interface Slot {
  readonly parent: Slot | undefined;
  /** The field's name, the item's index or the entry's name. */
  readonly name: string;
  key: Key;
  /** The field that this is, or is an item or entry of. */
  readonly field: Field;
  /** The field's `secret`, or else that of the field around it. */
  readonly secret: boolean | undefined;
  shape: Shape;
  byDefault: Reading | undefined;
  /**
   * `text`: read from one text, which may be a comma list. `parts`: made of its children.
   * `absent`: optional, with nothing set under it. `broken`: an error has said why it has no value.
   * `waiting`: its layout needs another value first.
   */
  state: 'text' | 'parts' | 'absent' | 'broken' | 'waiting';
  /**
   * The entries that could fill a text, the winner first. For a class or a record, those under its
   * key.
   */
  matches: readonly Match[];
  children: readonly Slot[];
  /** For an indexed list, the lower lists that it replaces. */
  replaced?: Origin[];
  /** For a class: what it declares, and the instance to fill. */
  schema?: Schema;
  instance?: object;
  reading: Reading | undefined;
  value: unknown;
}

/**
 * What a slot or a placeholder gets, before conversion: text, or a default that is a value. With
 * neither it is unset, and an origin then says where it was left empty.
 */
export interface Reading {
  readonly text?: string;
  readonly value?: unknown;
  readonly origin?: Origin;
  /** The entry that it was read from, and the slot that it was read for. */
  readonly match?: Match | undefined;
  readonly slot?: Slot | undefined;
  /** What its placeholders gave, and how many deep they went. */
  readonly parts?: readonly Reading[];
  readonly depth?: number;
  /** For a placeholder's fallback, the name that was not set. */
  readonly fallbackOf?: string;
  /** It is a default that `defaultFrom` has yet to give. */
  readonly isDerived?: boolean;
  /** It is a default that was made from a secret, or from text whose `${` is no placeholder. */
  readonly isFromSecret?: boolean;
  readonly isFromData?: boolean;
}

export type TextReading = Reading & { readonly text: string };

export const DEFAULT_ORIGIN: Origin = Object.freeze({ source: 'default' });

/** Stands for a value that an error has been reported about. */
export const FAILED = Symbol('failed');

/** A slot's value until binding comes to it, and while it does. */
export const UNBUILT = Symbol('unbuilt');
export const BUILDING = Symbol('building');

export function isText(reading: Reading | undefined): reading is TextReading {
  return reading?.text !== undefined;
}

/** The part of a finding that says which field it is about. */
export function about({ key, field }: Slot): { key: string; field: string } {
  return { key: key.text, field: field.label };
}

export function rootOf(slot: Slot): Slot {
  return slot.parent ? rootOf(slot.parent) : slot;
}

/** Every slot among and under these. */
export function allSlots(slots: Iterable<Slot>, all: Slot[] = []): Slot[] {
  for (const slot of slots) {
    all.push(slot);
    if (slot.children.length > 0) allSlots(slot.children, all);
  }
  return all;
}

/** Where a slot's value came from. For one of many keys, where the first did. */
export function originOfSlot(slot: Slot): Origin | undefined {
  return allSlots([slot]).find(({ reading }) => reading?.origin)?.reading?.origin;
}
