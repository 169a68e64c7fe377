import { types } from 'node:util';
import { revealed, Secret } from '../converters/secret';
import type { Entry } from '../formats/entry';
import { flatten } from '../formats/flatten';
import { collection, KEYS_PER_PART, Malformed, type Tree } from '../formats/tree';
import type { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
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
    if (depth > LIMITS.documentDepth) throw Malformed.tooDeep();
    const line = undefined;
    if (typeof value === 'string' || value instanceof Secret) {
      return { line, text: revealed(value) as string };
    }
    if (value === null) return { line, text: '', json: 'null' };
    if (typeof value === 'number' || typeof value === 'boolean' || typeof value === 'bigint') {
      return { line, text: String(value), json: String(value) };
    }
    if (value instanceof URL || types.isDate(value)) {
      return { line, text: (JSON.parse(JSON.stringify(value)) as string | null) ?? 'Invalid Date' };
    }
    if (Array.isArray(value)) {
      return collection(
        Array.from(value, (item, index) => treeOf(item, `${key}[${index}]`, depth + 1)),
        line,
      );
    }
    if (typeof value === 'object' && (isPlain(value) || types.isMap(value))) {
      return collection(
        new Map(
          pairsOf(value).map(([name, part]) => [name, treeOf(part, `${key}.${name}`, depth + 1)]),
        ),
        line,
      );
    }
    const message = 'must be text, a number, a boolean, an array or a plain object';
    findings.error({ code: 'invalid', message, key, origin });
    return { line, text: '' };
  }

  const entries = new Map<string, Entry>();
  for (const [key, value] of pairsOf(values)) {
    const before = findings.errorCount;
    try {
      const tree =
        typeof value === 'string' && !entries.has(key) ? undefined : treeOf(value, key, 1);
      if (!tree) entries.set(key, { key, text: value as string, source });
      else if (findings.errorCount === before) {
        flatten(tree, { key, source }, entries, findings, budget);
      }
    } catch (error) {
      if (!(error instanceof Malformed)) throw error;
      findings.error({
        code: error.code,
        message: `${error.message}, or holds itself`,
        key,
        origin,
      });
    }
  }
  return entries;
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
