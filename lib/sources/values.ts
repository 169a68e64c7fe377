import { types } from 'node:util';
import { revealed } from '../converters/secret';
import type { Entry } from '../formats/entry';
import { flatten } from '../formats/flatten';
import { collection, KEYS_PER_PART, tooDeep, type Tree } from '../formats/tree';
import type { Budget } from '../problems/budget';
import { Failure, type Findings, withContext } from '../problems/finding';
import { LIMITS } from '../problems/limits';

/** Key to value: text, or what JSON could hold, nested too. A key with `undefined` is not there. */
export type Values = ReadonlyMap<string, unknown> | object;

/** Values from elsewhere, such as a vault. */
export interface NamedValues {
  /** Shown as the origin of these values. */
  readonly name: string;
  readonly values: Values;
}

export function readValues(
  { name: source, values }: NamedValues,
  findings: Findings,
  budget: Budget,
): Map<string, Entry> {
  const origin = { source };

  function treeOf(value: unknown, key: string, depth: number): Tree {
    budget.spend('keys', KEYS_PER_PART / 2, origin);
    if (depth > LIMITS.documentDepth) throw tooDeep(origin);
    const scalar = scalarOf(revealed(value));
    if (scalar) return scalar;
    if (Array.isArray(value)) {
      const items = Array.from(value, (item, index) => treeOf(item, `${key}[${index}]`, depth + 1));
      return collection(items, origin);
    }
    if (isObjectOfValues(value)) {
      const members = new Map<string, Tree>();
      for (const [name, part] of pairsOf(value)) {
        members.set(name, treeOf(part, `${key}.${name}`, depth + 1));
      }
      return collection(members, origin);
    }
    const message = 'must be text, a number, a boolean, an array or a plain object';
    throw new Failure({ code: 'invalid', message, key, origin });
  }

  const entries = new Map<string, Entry>();
  for (const [key, value] of pairsOf(values)) {
    if (typeof value === 'string' && !entries.has(key)) {
      entries.set(key, { key, text: value, source });
      continue;
    }
    const tree = findings.attempt(() =>
      withContext(
        () => treeOf(value, key, 1),
        ({ code, message }) =>
          code === 'limit' ? { message: `${message}, or holds itself`, key } : {},
      ),
    );
    if (tree) flatten(tree, { key, source }, entries, findings, budget);
  }
  return entries;
}

function scalarOf(value: unknown): Tree | undefined {
  if (typeof value === 'string') return { text: value };
  if (value === null) return { text: '', json: 'null', isNull: true };
  if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') {
    return { text: String(value), json: String(value) };
  }
  if (value instanceof URL || types.isDate(value)) {
    return { text: (JSON.parse(JSON.stringify(value)) as string | null) ?? 'Invalid Date' };
  }
  return undefined;
}

function isObjectOfValues(value: unknown): value is object {
  return typeof value === 'object' && value !== null && (isPlain(value) || types.isMap(value));
}

/** An object as a literal makes it, also in another realm. */
export function isPlain(value: object): boolean {
  const prototype = Object.getPrototypeOf(value) as object | null;
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

function pairsOf(values: object): [string, unknown][] {
  const pairs =
    Symbol.iterator in values
      ? [...(values as Iterable<[unknown, unknown]>)]
      : Object.entries(values);
  return pairs.flatMap(([name, value]): [string, unknown][] =>
    value === undefined ? [] : [[String(name), value]],
  );
}
