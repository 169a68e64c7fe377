import { converterOf } from '../schema/shape';
import type { Load } from '../slots/load';
import { FAILED, type Slot } from '../slots/slot';
import { Unavailable } from '../validation/unavailable';
import { hideFromLogs } from './redacted';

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
    if (value === FAILED) {
      Object.defineProperty(instance, name, { get: () => refuse(child), enumerable: true });
    } else {
      Object.defineProperty(instance, name, {
        value,
        enumerable: true,
        writable: false,
        configurable: false,
      });
    }
    if (child.secret || holdsPrivateKey(child)) secrets.push(name);
  }
  if (secrets.length > 0) hideFromLogs(instance, secrets);
  new Built(instance, [slot, load]);
}

function holdsPrivateKey({ shape, value }: Slot): boolean {
  if (!converterOf(shape)?.hides || value === undefined || value === FAILED) return false;
  return JSON.stringify(value).includes('PRIVATE KEY');
}

function refuse(slot: Slot): never {
  throw new Unavailable(slot);
}
