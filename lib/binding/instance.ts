import { REDACTED } from '../problems/masking';
import { ownValue } from '../schema/schema';
import type { Section } from './slot';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** Its constructor gives back the object that it is handed, which so gets a subclass's fields. */
class Adopting {
  constructor(instance: object) {
    return instance;
  }
}

/**
 * Ties an instance to how it was read, in a private field that no inspection shows. A `WeakMap`
 * would too, but its values survive the quick garbage collections, and a whole load hangs on each.
 */
class Built extends Adopting {
  readonly #section: Section;

  constructor(section: Section) {
    super(section.instance);
    this.#section = section;
  }

  static sectionOf(instance: object): Section | undefined {
    return #section in instance ? instance.#section : undefined;
  }
}

/** How an instance was read, unless it was made by hand. */
export function sectionBehind(instance: object): Section | undefined {
  return Built.sectionOf(instance);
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
  new Built(section);
}

/**
 * `util.inspect` and `JSON.stringify` get a copy without the secrets, as do the class's own hooks
 * for them.
 */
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
