import { REDACTED } from '../problems/masking';
import { ownValue } from '../schema/schema';
import type { Load } from '../slots/load';
import { hidesItself } from '../slots/secrets';
import { FAILED, type Slot } from '../slots/slot';
import { Unavailable } from '../validation/unavailable';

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
  readonly #behind: Behind;

  constructor(instance: object, behind: Behind) {
    super(instance);
    this.#behind = behind;
  }

  static behind(instance: object): Behind | undefined {
    return #behind in instance ? instance.#behind : undefined;
  }
}

type Behind = readonly [slot: Slot, load: Load];

/** How an instance was read, unless it was made by hand. */
export function slotBehind(instance: object): Behind | undefined {
  return Built.behind(instance);
}

/** Gives a class's instance its values, as plain read-only properties. */
export function finishInstance(slot: Slot, load: Load): void {
  const { instance = {}, children } = slot;
  const secrets: string[] = [];
  for (const child of children) {
    const { name, value } = child;
    const descriptor = value === FAILED ? { get: () => refuse(child) } : { value, writable: false };
    Object.defineProperty(instance, name, { ...descriptor, enumerable: true, configurable: false });
    if (child.secret || holdsPrivateKey(child)) secrets.push(name);
  }
  if (secrets.length > 0) hideFromLogs(instance, secrets);
  new Built(instance, [slot, load]);
}

function holdsPrivateKey({ shape, value }: Slot): boolean {
  return (
    value !== undefined &&
    value !== FAILED &&
    hidesItself(shape, 'PRIVATE KEY') &&
    JSON.stringify(value).includes('PRIVATE KEY')
  );
}

function refuse(slot: Slot): never {
  throw new Unavailable(slot);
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
