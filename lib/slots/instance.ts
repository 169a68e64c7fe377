import type { Failure } from '../problems/finding';
import { REDACTED } from '../problems/masking';
import { HiddenState } from './hidden-state';
import type { Load, Slot } from './model';
import { allSlots } from './slot';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Hook = (...args: unknown[]) => unknown;

/** How an instance was read: its slot, and the secrets of the load that it came from. */
export interface Provenance extends Pick<Load, 'secretNames'> {
  readonly slot: Slot;
}

const provenances = new HiddenState<Provenance>();

/** `undefined` for an instance that was made with `new`. */
export function provenanceOf(instance: object): Provenance | undefined {
  return provenances.get(instance);
}

/** Gives a class's instance its values, as plain read-only properties. */
export function finishInstance(instance: object, slot: Slot, { secretNames }: Load): void {
  const { children } = slot.layout;
  for (const { name, built, failure } of children) {
    // Reading a field that has failed throws. So a validator that reads the field is skipped.
    const property = failure
      ? { get: () => rethrow(failure), enumerable: true, configurable: false }
      : { value: built.value, writable: false, enumerable: true, configurable: false };
    Object.defineProperty(instance, name, property);
  }
  const secrets = children.filter((child) => child.secretOption === true || holdsPrivateKey(child));
  if (secrets.length > 0) hideFromLogs(instance, secrets);
  provenances.set(instance, { slot, secretNames });
}

function rethrow(failure: Failure): never {
  throw failure;
}

function holdsPrivateKey(slot: Slot): boolean {
  if (!slot.shape.innermost.converter?.hides) return false;
  const texts = allSlots([slot]).flatMap(({ selection, built }) =>
    [selection.reading?.text, built.value].flat(),
  );
  return texts.some((text) => typeof text === 'string' && text.includes('PRIVATE KEY'));
}

/**
 * Makes `util.inspect`, `JSON.stringify` and the class's own hooks for them see the secrets masked.
 */
function hideFromLogs(instance: object, secrets: readonly Slot[]): void {
  const prototype = Object.getPrototypeOf(instance) as Partial<Record<PropertyKey, Hook>>;
  const hidden = secrets.flatMap(({ name, built }) =>
    built.value === undefined ? [] : [[name, REDACTED] as const],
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
