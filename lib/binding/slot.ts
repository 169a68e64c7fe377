import type { Origin } from '../problems/problem';
import type { Schema } from '../schema/schema';
import { keepsEmpty, type ListShape, type TextShape } from '../schema/shape';
import type { Match, Query, SourceEntry } from '../sources/source';
import type { Place } from './place';
import type { Text } from './text';

/**
 * A class laid out over the sources: a tree with a slot for each field, item and record entry,
 * holding the entries that could fill it. `lay-out.ts` makes it and `build.ts` fills it.
 */
export interface Section {
  readonly schema: Schema;
  readonly instance: object;
  readonly slots: readonly Slot[];
}

export type Slot = TextSlot | ListSlot | RecordSlot | SectionSlot | EmptySlot;

/** A value read from one text, which may be a comma list. */
export interface TextSlot {
  readonly kind: 'text';
  readonly place: Place;
  readonly shape: TextShape | ListShape;
  /** The winner first. */
  readonly matches: readonly Match[];
  reading: Reading | undefined;
}

/** A list written `key[0]`, `key[1]`. */
export interface ListSlot {
  readonly kind: 'list';
  readonly place: Place;
  readonly shape: ListShape;
  readonly items: readonly Slot[];
  /** The lower lists that this one replaces. */
  readonly replaced: readonly Origin[];
}

export interface RecordSlot {
  readonly kind: 'record';
  readonly place: Place;
  readonly entries: ReadonlyMap<string, Slot>;
}

export interface SectionSlot {
  readonly kind: 'section';
  readonly place: Place;
  readonly section: Section;
  /** The entries under its key, declared or not. */
  readonly under: readonly SourceEntry[];
  /** It is optional, and nothing under it turned out to be set. */
  leftOut?: boolean;
}

/** `absent`: optional, with no key under it. `broken`: an error has said why it has no value. */
interface EmptySlot {
  readonly kind: 'absent' | 'broken';
  readonly place: Place;
}

/** What a text slot gets, before conversion. */
export type Reading =
  TextReading | ValueReading | { readonly state: 'unset'; readonly origin?: Origin };

export interface TextReading extends Text {
  readonly state: 'text';
  readonly origin: Origin;
  /** Absent for a default. */
  readonly match: Match | undefined;
}

/** A default that is no text. */
export interface ValueReading {
  readonly state: 'value';
  readonly origin: Origin;
  readonly value: unknown;
}

export const DEFAULT_ORIGIN: Origin = Object.freeze({ source: 'default' });

export function childrenOf(slot: Slot): readonly Slot[] {
  if (slot.kind === 'list') return slot.items;
  if (slot.kind === 'record') return [...slot.entries.values()];
  return slot.kind === 'section' ? slot.section.slots : [];
}

/** Every slot among and under these. */
export function* allSlots(slots: readonly Slot[]): Generator<Slot> {
  for (const slot of slots) {
    yield slot;
    yield* allSlots(childrenOf(slot));
  }
}

/** The text that a slot was read from, if it was read from one. */
export function textReadingOf(slot: Slot): TextReading | undefined {
  return slot.kind === 'text' && slot.reading?.state === 'text' ? slot.reading : undefined;
}

/** Where a slot's value came from. For one of many keys, where the first did. */
export function originOfSlot(slot: Slot): Origin | undefined {
  for (const each of allSlots([slot])) {
    if (each.kind === 'text' && each.reading?.origin) return each.reading.origin;
  }
  return undefined;
}

/** What a slot asks of the sources. */
export function queryOf({ shape, place }: Pick<TextSlot, 'shape' | 'place'>): Query {
  const { key, variables, mayBeInFile } = place;
  const numeric = shape.kind === 'text' && shape.converter.numeric === true;
  return { key, variables, mayBeInFile, numeric, keepsEmpty: keepsEmpty(shape) };
}
