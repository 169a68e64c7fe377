import { reasonOf } from '../problems/finding';
import { type Converter, Refusal, UnusableType } from './converter';
import { spellAnything } from './custom';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface Outcome {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

/** The part of the Standard Schema interface that is used here. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly vendor?: string;
    readonly validate: (value: unknown) => Outcome | Promise<Outcome>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/**
 * Yup answers the standard call with a promise always, and Zod whenever code in the schema throws.
 * Their own synchronous calls tell what is really the matter.
 */
const SYNCHRONOUS: Readonly<Record<string, string>> = { yup: 'validateSync', zod: 'parse' };

export function isStandardSchema(type: unknown): type is StandardSchema {
  return (
    typeof (type as Partial<StandardSchema> | null | undefined)?.['~standard']?.validate ===
    'function'
  );
}

export function standardSchema(schema: StandardSchema): Converter {
  return {
    name: 'schema',
    guesses: true,
    lenient: true,
    parse: (text) => fit(schema, text),
    format: spellAnything,
  };
}

/** A schema's output. It throws a `Refusal` for input that does not fit. */
export function fit(schema: StandardSchema, input: unknown): unknown {
  const { value, issues } = outcomeOf(schema, input);
  if (!issues) return value;
  const reasons = Array.from(issues, describe);
  const reasonIsFixed = (): boolean => {
    const outcomes = ['x', '~'].map((char) => outcomeOf(schema, decoyOf(input, char)));
    const known = new Set(
      outcomes.flatMap((outcome) => Array.from(outcome.issues ?? [], describe)),
    );
    return reasons.every((reason) => known.has(reason));
  };
  throw new Refusal('does not fit its schema', { reason: reasons.join('; '), reasonIsFixed });
}

function outcomeOf(schema: StandardSchema, input: unknown): Outcome {
  const standard = schema['~standard'];
  const method: unknown = Reflect.get(schema, SYNCHRONOUS[standard.vendor ?? ''] ?? '');
  try {
    const outcome = standard.validate(input);
    if (!discardPromise(outcome)) return outcome as Outcome;
    if (typeof method === 'function') return { value: method.call(schema, input) };
  } catch (thrown) {
    const message = reasonOf(thrown);
    if (!/during (?:a )?synchronous/.test(message)) return { issues: [{ message }] };
  }
  throw new UnusableType(
    'its schema answered with a promise: it threw on this value, or it is asynchronous, while configuration is loaded synchronously',
    true,
  );
}

function describe({ message, path = [] }: Issue): string {
  const names = Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
  return names.length > 0 ? `${names.join('.')}: ${message}` : message;
}

/** Input of the same form and length, in which no character of a value is the same. */
function decoyOf(input: unknown, char: string): unknown {
  if (typeof input === 'string') {
    return input.replace(/[^]/g, (own) => (own.toLowerCase() === char ? '^' : char));
  }
  if (typeof input === 'number') {
    return Number(String(input).replace(/\d/g, (digit) => (digit === '1' ? '2' : '1')));
  }
  if (typeof input !== 'object' || input === null) return input;
  if (Array.isArray(input)) return input.map((item) => decoyOf(item, char));
  return Object.fromEntries(
    Object.entries(input).map(([name, part]) => [name, decoyOf(part, char)]),
  );
}

/** Whether `result` is a promise. If so, its rejection will not bring the process down. */
export function discardPromise(result: unknown): boolean {
  if (typeof (result as Partial<PromiseLike<unknown>> | null | undefined)?.then !== 'function') {
    return false;
  }
  (result as PromiseLike<unknown>).then(undefined, () => undefined);
  return true;
}
