import { types } from 'node:util';
import { isPlainObject } from '../sources/values';

/**
 * A deep copy of plain data. An instance of any other class may have private state or an identity.
 * So such an instance is passed to `other`, which by default returns it as it is.
 */
export function copyOf(
  value: unknown,
  other = (instance: object): unknown => instance,
  copies = new Map<object, unknown>(),
): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (copies.has(value)) return copies.get(value);
  const copy = (part: unknown): unknown => copyOf(part, other, copies);
  if (Array.isArray(value) || isPlainObject(value)) {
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

/**
 * Sets an own property. Assigning would run the setter of `__proto__`, which a record may have as a
 * name.
 */
export function setOwn(object: object, name: string, value: unknown): void {
  const property = { value, enumerable: true, writable: true, configurable: true };
  Object.defineProperty(object, name, property);
}
