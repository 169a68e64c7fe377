import { REDACTED } from '../problems/masking';
import { ownValue } from '../schema/schema';

const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/**
 * `util.inspect` and `JSON.stringify` get a copy without the secrets, as do the class's own hooks
 * for them.
 */
export function hideFromLogs(instance: object, secrets: readonly string[]): void {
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
