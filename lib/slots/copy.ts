import { types } from 'node:util';
import { isPlain } from '../sources/values';

/**
 * A deep copy of data. An instance of any other class may have private state or an identity, so it
 * is left to `other`, which by default keeps it.
 */
export function copyOf(
  value: unknown,
  other = (instance: object): unknown => instance,
  copies = new Map<object, unknown>(),
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (part: unknown): unknown => copyOf(part, other, copies);
  if (Array.isArray(value) || isPlain(value)) {
    const prototype = Object.getPrototypeOf(value) as object | null;
    const made = Array.isArray(value) ? [] : (Object.create(prototype) as object);
    copies.set(value, made);
    for (const [name, part] of Object.entries(value)) setOwn(made, name, copy(part));
    return made;
  }

  copies.set(value, value);
  const { name } = value.constructor;
  let made: unknown;
  if (types.isDate(value) && name.endsWith('Date')) made = new Date(value);
  else if (types.isRegExp(value) && name === 'RegExp') made = new RegExp(value);
  else if (types.isSet(value) && name === 'Set') made = new Set(Array.from(value, copy));
  else if (types.isMap(value) && name === 'Map') {
    made = new Map(Array.from(value, ([key, part]) => [key, copy(part)]));
  } else if (value instanceof URL && name === 'URL') made = new URL(value.href);
  else made = Buffer.isBuffer(value) ? Buffer.from(value) : other(value);
  copies.set(value, made);
  return made;
}

/** Assigning would run the setter of `__proto__`, which is a fair name in a record. */
export function setOwn(object: object, name: string, value: unknown): void {
  const property = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(object, name, property);
}
