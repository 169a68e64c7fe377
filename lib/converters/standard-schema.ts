import { Failure, mistake, orUndefined, reasonOf } from '../problems/finding';
import type { Converter } from './converter';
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
    gives: 'anything',
    hasOwnDefault: () => hasOwnDefault(schema),
    parse: (text) => fit(schema, text),
    format: spellAnything,
  };
}

/** A schema's output. It fails for input that does not fit. */
export function fit(schema: StandardSchema, input: unknown): unknown {
  const { value, issues } = outcomeOf(schema, input);
  if (!issues) return value;
  const reasons = Array.from(issues, describe);
  const isReasonFixed = (): boolean => {
    const issuesFor = (char: string, kept: ReadonlySet<string>): Issue[] =>
      Array.from(outcomeOf(schema, decoyOf(input, char, kept)).issues ?? []);
    // The names that the schema asks for, when it is given none of the input's, are its own.
    const declared = new Set(issuesFor('~', new Set()).flatMap(namesOf));
    const known = new Set(['x', '~'].flatMap((char) => issuesFor(char, declared).map(describe)));
    return reasons.every((reason) => known.has(reason));
  };
  const reason = reasons.join('; ');
  throw new Failure({ code: 'invalid', message: 'does not fit its schema', reason, isReasonFixed });
}

export function hasOwnDefault(schema: StandardSchema): boolean {
  const value = orUndefined(() => fit(schema, undefined));
  return value !== undefined && value !== 'undefined'; // The latter is from `z.coerce.string()`.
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
  throw mistake(
    'its schema answered with a promise: it threw on this value, or it is asynchronous, while configuration is loaded synchronously',
  );
}

function namesOf({ path = [] }: Issue): string[] {
  return Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
}

function describe(issue: Issue): string {
  const names = namesOf(issue);
  return names.length > 0 ? `${names.join('.')}: ${issue.message}` : issue.message;
}

/** Input of the same form and length, in which no character is the same but in the `kept` names. */
export function decoyOf(input: unknown, char: string, kept: ReadonlySet<string>): unknown {
  if (typeof input === 'string') {
    const others = input.split(new RegExp(char, 'i'));
    return others.map(({ length }) => char.repeat(length)).join('^');
  }
  if (typeof input === 'number') {
    return Number(String(input).replace(/\d/g, (digit) => (digit === '1' ? '2' : '1')));
  }
  if (typeof input !== 'object' || input === null) return input;
  if (Array.isArray(input)) return input.map((item) => decoyOf(item, char, kept));
  return Object.fromEntries(
    Object.entries(input).map(([name, part]) => [
      kept.has(name) ? name : decoyOf(name, char, kept),
      decoyOf(part, char, kept),
    ]),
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
