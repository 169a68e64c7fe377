import { LIMITS } from '../problems/limits';
import { REDACTED } from '../problems/masking';
import type { Converter } from './converter';

/** Marks the `Secret` class of every copy of this package, so that each accepts the others. */
const BRAND = Symbol.for('nestjs-props.Secret');

/**
 * Text that cannot leak: no logger, copy or test diff shows it. Only `reveal()` gives it.
 *
 * @example
 * class JwtConfig { @Prop({ env: 'JWT_SECRET' }) readonly secret!: Secret }
 * sign(payload, config.secret.reveal());
 */
export class Secret {
  readonly #text: string;

  static {
    Object.defineProperty(this.prototype, BRAND, { value: true });
    Object.defineProperty(this, Symbol.hasInstance, { value: isInstance });
  }

  /** For tests. A config class gets its secrets from the sources. */
  constructor(text: string) {
    if (typeof text !== 'string') throw new TypeError('a Secret takes a string');
    this.#text = text;
  }

  /** The text itself. Call this where it is used, and keep the result out of logs. */
  reveal(): string {
    return this.#text;
  }

  /** Throws, so that a stand-in such as `[redacted]` can never become a signing key. */
  toString(): never {
    throw new TypeError('a Secret is not a string: call reveal() where its text is needed');
  }

  toJSON(): string {
    return REDACTED;
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Secret ${REDACTED}`;
  }
}

/** `instanceof Secret` holds for a secret of any copy. A subclass is tested as usual. */
function isInstance(this: object, value: unknown): boolean {
  if (!isSecretClass(this)) return Function.prototype[Symbol.hasInstance].call(this, value);
  return typeof value === 'object' && value !== null && BRAND in value;
}

export function isSecretClass(type: unknown): boolean {
  return typeof type === 'function' && Object.hasOwn(Object(type.prototype) as object, BRAND);
}

export const secret: Converter<Secret> = {
  name: 'secret',
  verbatim: true,
  parse: (text) => new Secret(text),
  format: (value) => revealed(value) as string,
  // A string in the default of a list or a nested class has to become a `Secret` too.
  adopt: (value) => (typeof value === 'string' ? new Secret(value) : (value as Secret)),
};

/**
 * A value with each `Secret` in its lists and plain objects revealed. A value that holds no
 * `Secret` is returned as it is.
 */
export function revealedDeeply(value: unknown, depth = 0): unknown {
  const isList = Array.isArray(value);
  const isRecord = typeof value === 'object' && value?.constructor === Object;
  if ((!isList && !isRecord) || depth > LIMITS.depth) return revealed(value);

  const parts = Object.entries(value);
  const shown = parts.map(([name, part]) => [name, revealedDeeply(part, depth + 1)] as const);
  if (shown.every(([, part], index) => Object.is(part, parts[index]?.[1]))) return value;
  return isList ? shown.map(([, part]) => part) : Object.fromEntries(shown);
}

/** The text of a `Secret`. Any other value is returned as it is. */
export function revealed(value: unknown): unknown {
  return value instanceof Secret ? value.reveal() : value;
}
