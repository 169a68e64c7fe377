import type * as nodeV8 from 'node:v8';
import { Failure, definitionFailure, orUndefined, reasonOf } from '../problems/finding';
import type { Converter } from './converter';
import { spellAnything } from './custom';

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
}

interface SchemaResult {
  readonly value?: unknown;
  readonly issues?: readonly Issue[] | undefined;
}

/** The part of the Standard Schema interface that is used here. */
export interface StandardSchema<Output = unknown> {
  readonly '~standard': {
    readonly vendor?: string;
    readonly validate: (value: unknown) => SchemaResult | Promise<SchemaResult>;
    readonly types?: { readonly output: Output } | undefined;
  };
}

/**
 * Each library's own synchronous method. The standard call returns a promise always in Yup, and in
 * Zod whenever the schema's code throws. The synchronous method tells the real result.
 */
const SYNCHRONOUS: Readonly<Record<string, string>> = { yup: 'validateSync', zod: 'parse' };

/** Kept here, because a watcher may read after a test has ended. Jest fails a `require` then. */
let v8: typeof nodeV8 | undefined;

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
    parse: (text) => parseWithSchema(schema, text),
    format: spellAnything,
  };
}

/** Runs a schema, and returns its output. Fails for input that does not fit. */
export function parseWithSchema(schema: StandardSchema, input: unknown): unknown {
  const { value, issues } = runSchema(schema, input);
  if (!issues) return value;
  const reasons = Array.from(issues, describeIssues);
  const isReasonFixed = (): boolean => {
    const issuesFor = (char: string, kept: ReadonlySet<string>): Issue[] =>
      Array.from(runSchema(schema, decoyOf(input, char, kept)).issues ?? []);
    // A name from the input may be a secret. So the schema is run again on input with none of those
    // names. Any name that the schema still mentions is the schema's own, and safe to show.
    const declared = new Set(issuesFor('~', new Set()).flatMap(namesOf));
    const known = new Set(
      ['x', '~'].flatMap((char) => issuesFor(char, declared).map(describeIssues)),
    );
    return reasons.every((reason) => known.has(reason));
  };
  const reason = reasons.join('; ');
  throw new Failure({ code: 'invalid', message: 'does not fit its schema', reason, isReasonFixed });
}

export function hasOwnDefault(schema: StandardSchema): boolean {
  const value = orUndefined(() => parseWithSchema(schema, undefined));
  // `z.coerce.string()` makes the text 'undefined' of a missing value, and that is no default.
  return value !== undefined && value !== 'undefined';
}

/**
 * Zod and Yup drop the promise of an asynchronous rule. If that promise rejected, Node would end the
 * process before the report is out. So every promise that a schema makes is discarded here.
 */
function runSchema(schema: StandardSchema, input: unknown): SchemaResult {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most programs have no schema
  const { promiseHooks } = (v8 ??= require('node:v8') as typeof nodeV8);
  const promises: Promise<unknown>[] = [];
  const stop = orUndefined(() => promiseHooks.onInit((promise) => promises.push(promise)));
  try {
    return validateSynchronously(schema, input);
  } finally {
    (stop as (() => void) | undefined)?.();
    promises.forEach(discardPromise);
  }
}

function validateSynchronously(schema: StandardSchema, input: unknown): SchemaResult {
  const standard = schema['~standard'];
  const method: unknown = Reflect.get(schema, SYNCHRONOUS[standard.vendor ?? ''] ?? '');
  try {
    const outcome = standard.validate(input);
    if (!discardPromise(outcome)) return outcome as SchemaResult;
    if (typeof method === 'function') return { value: method.call(schema, input) };
  } catch (thrown) {
    const message = reasonOf(thrown);
    if (!/during (?:a )?synchronous/.test(message)) return { issues: [{ message }] };
  }
  throw definitionFailure(
    'its schema answered with a promise: it threw on this value, or it is asynchronous, while configuration is loaded synchronously',
  );
}

function namesOf({ path = [] }: Issue): string[] {
  return Array.from(path, (step) => String(typeof step === 'object' ? step.key : step));
}

function describeIssues(issue: Issue): string {
  const names = namesOf(issue);
  return names.length > 0 ? `${names.join('.')}: ${issue.message}` : issue.message;
}

/**
 * A decoy for some input: the same form and length, with every character changed, except in the
 * `kept` names.
 */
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
