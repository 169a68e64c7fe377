import type { Failure } from '../problems/finding';
import { REDACTED } from '../problems/masking';
import type { Slot } from './model';
import { allSlots } from './slot';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Hook = (...args: unknown[]) => unknown;

const slots = new WeakMap<object, Slot>();

/** How an instance was read, unless it was made by hand. */
export function slotOfInstance(instance: object): Slot | undefined {
  return slots.get(instance);
}

/** Gives a class's instance its values, as plain read-only properties. */
export function finishInstance(instance: object, slot: Slot): void {
  for (const { name, value, failure } of slot.children) {
    // A validator that reads a field which has failed is stopped, and so skipped.
    const property = failure
      ? { get: () => rethrow(failure), enumerable: true, configurable: false }
      : { value, writable: false, enumerable: true, configurable: false };
    Object.defineProperty(instance, name, property);
  }
  const secrets = slot.children.filter((child) => child.secret === true || holdsPrivateKey(child));
  if (secrets.length > 0) hideFromLogs(instance, secrets);
  slots.set(instance, slot);
}

function rethrow(failure: Failure): never {
  throw failure;
}

function holdsPrivateKey(slot: Slot): boolean {
  if (!slot.shape.innermost.converter?.hides) return false;
  const texts = allSlots([slot]).flatMap(({ reading, value }) => [reading?.text, value].flat());
  return texts.some((text) => typeof text === 'string' && text.includes('PRIVATE KEY'));
}

/** `util.inspect`, `JSON.stringify` and the class's own hooks for them get a copy without these. */
function hideFromLogs(instance: object, secrets: readonly Slot[]): void {
  const prototype = Object.getPrototypeOf(instance) as Partial<Record<PropertyKey, Hook>>;
  const hidden = secrets.flatMap(({ name, value }) =>
    value === undefined ? [] : [[name, REDACTED] as const],
  );
  const redacted = (): object => ({ ...instance, ...Object.fromEntries(hidden) });

  for (const hook of ['toJSON', INSPECT]) {
    const value: Hook = (...args) => {
      try {
        const copy = Object.setPrototypeOf(redacted(), prototype) as object;
        return prototype[hook]?.apply(copy, args) ?? copy;
      } catch {
        return redacted(); // The class's own hook needs #private members, which no copy has.
      }
    };
    Object.defineProperty(instance, hook, { value, configurable: true, writable: true });
  }
}
