import { types } from 'node:util';
import type { Failure } from '../problems/finding';
import { REDACTED } from '../problems/masking';
import type { Load, Slot } from './model';
import { allSlots } from './slot';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

type Hook = (...args: unknown[]) => unknown;

/** How an instance was read: its slot, and the secrets of the load that it came from. */
export interface Provenance extends Pick<Load, 'secretNames'> {
  readonly slot: Slot;
}

/** This is no property of an instance, as Jest would compare that property and a copy would keep it. */
const provenances = new WeakMap<object, Provenance>();

/** The instances that Nest has been given, the oldest first, for as long as they are in use. */
const provided = new Set<WeakRef<object>>();
const forgetOnceCollected = new FinalizationRegistry<WeakRef<object>>((reference) =>
  provided.delete(reference),
);

/** `undefined` for an instance that was made with `new`, and for a copy. */
export function provenanceOf(instance: object): Provenance | undefined {
  return provenances.get(types.isProxy(instance) ? findTarget(instance) : instance);
}

/** Lets `provenanceOf` see through the `Proxy` that Nest's `instrument` option may put around an instance. */
export function rememberProvided(instance: object): void {
  const reference = new WeakRef(instance);
  provided.add(reference);
  forgetOnceCollected.register(instance, reference);
}

/** A proxy does not tell its target, so the target is recognised by its class and its values. */
function findTarget(proxy: object): object {
  const isTarget = (instance: object | undefined): boolean =>
    instance?.constructor === proxy.constructor &&
    Object.entries(instance).every(([name, value]) => Object.is(value, Reflect.get(proxy, name)));
  // `deref` delays an instance's collection, so the search starts with the newest and stops early.
  return [...provided].findLast((reference) => isTarget(reference.deref()))?.deref() ?? proxy;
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
