import { Secret } from '../converters/secret';
import { LIMITS } from '../problems/limits';
import { type Origin, originOf } from '../problems/problem';
import type { Slot } from '../slots/model';
import { allSlots, hasParts, originOfSlot } from '../slots/slot';
import { isPlainObject } from '../sources/values';

/** A key whose value differs after a reload. It never holds the value. */
export interface Change {
  readonly key: string;
  readonly field: string;
  /** Where the new value came from. `undefined` when it is now unset. */
  readonly origin: Origin | undefined;
}

/** The keys under a slot whose values differ between two loads. */
export function changesIn(before: Slot | undefined, after: Slot | undefined): Change[] {
  const slot = after ?? before;
  if (!slot) return [];
  const isText = before?.layout.form === 'text' || after?.layout.form === 'text';
  const [old, now] = [childrenOf(before), childrenOf(after)];
  const names = isText ? [] : new Set([...now.keys(), ...old.keys()]);
  const inner = [...names].flatMap((name) => changesIn(old.get(name), now.get(name)));
  if (inner.length > 0) return inner;

  const textsIn = (each: Slot | undefined): string =>
    JSON.stringify(allSlots(each ? [each] : []).map(({ selection }) => selection.reading?.text));
  const isSameValue = areEqual(before?.built.value, after?.built.value);
  if (isSameValue ?? (!isText || textsIn(before) === textsIn(after))) return [];
  const origin = after?.built.value === undefined ? undefined : originOfSlot(after);
  return [{ key: slot.key.text, field: slot.field.label, origin: origin && originOf(origin) }];
}

function childrenOf(slot: Slot | undefined): Map<string, Slot> {
  const children = slot && hasParts(slot) ? slot.layout.children : [];
  return new Map(children.map((child) => [child.name, child]));
}

/** Whether two values are equal. `undefined` if private fields hide the answer. */
function areEqual(a: unknown, b: unknown, depth = 0): boolean | undefined {
  if (Object.is(a, b)) return true;
  if (Object(a) !== a || Object(b) !== b) return false;
  const [x, y] = [contentOf(a as object), contentOf(b as object)];
  if (!x || !y || depth > LIMITS.documentDepth) return undefined;
  if (builtInTagOf(a) !== builtInTagOf(b) || x.length !== y.length) return false;
  const parts = x.map((part, index) => areEqual(part, y[index], depth + 1));
  return parts.includes(false) ? false : parts.every(Boolean) || undefined;
}

/** Tells `[]` from `{}`, and a `Set` from an array. */
function builtInTagOf(value: unknown): string {
  return Object.prototype.toString.call(value);
}

function contentOf(value: object): readonly unknown[] | undefined {
  if (Array.isArray(value)) return value as unknown[];
  if (value instanceof Secret) return [value.reveal()];
  if (value instanceof URL || value instanceof Date) return [value.toJSON()];
  if (value instanceof Set || value instanceof Map || value instanceof Uint8Array) {
    return [...(value as Iterable<unknown>)];
  }
  return isPlainObject(value)
    ? Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))
    : undefined;
}
