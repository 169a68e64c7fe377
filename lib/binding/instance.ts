import { REDACTED } from '../problems/masking';
import { ownValue } from '../schema/schema';
import type { Section } from './slot';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

const sections = new WeakMap<object, Section>();

/** How an instance was read, unless it was made by hand. */
export function sectionBehind(instance: object): Section | undefined {
  return sections.get(instance);
}

/** Gives the instance its values, as plain read-only properties. */
export function finishInstance(section: Section, values: readonly unknown[]): void {
  const { instance, slots } = section;
  const secrets: string[] = [];
  slots.forEach(({ place }, index) => {
    const descriptor = {
      value: values[index],
      enumerable: true,
      writable: false,
      configurable: false,
    };
    Object.defineProperty(instance, place.field.name, descriptor);
    if (place.secret) secrets.push(place.field.name);
  });
  if (secrets.length > 0) hideFromLogs(instance, secrets);
  sections.set(instance, section);
}

/** `util.inspect` and `JSON.stringify` get a copy without the secrets, as do the class's own hooks for them. */
function hideFromLogs(instance: object, secrets: readonly string[]): void {
  const prototype = Object.getPrototypeOf(instance) as Partial<
    Record<PropertyKey, (...args: unknown[]) => unknown>
  >;
  const redacted = (): object => {
    const hidden = secrets.filter((name) => ownValue(instance, name) !== undefined);
    return { ...instance, ...Object.fromEntries(hidden.map((name) => [name, REDACTED])) };
  };
  const redactedInstance = (): object => Object.setPrototypeOf(redacted(), prototype) as object;

  for (const hook of ['toJSON', INSPECT]) {
    const value = (...args: unknown[]): unknown => {
      try {
        const copy = redactedInstance();
        return prototype[hook]?.apply(copy, args) ?? copy;
      } catch {
        return redacted(); // The class's own hook needs #private members, which no copy has.
      }
    };
    Object.defineProperty(instance, hook, { value, configurable: true, writable: true });
  }
}
