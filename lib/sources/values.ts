import { types } from 'node:util';
import { revealed } from '../converters/secret';
import type { Entry } from '../formats/entry';
import { flatten } from '../formats/flatten';
import type { Input } from '../formats/input';
import { newCollection, KEYS_PER_PART, TOO_DEEP, type Tree } from '../formats/tree';
import { LIMITS } from '../problems/limits';

/**
 * Values by key: texts, or anything that JSON could hold, flat or nested. `undefined` means not
 * set.
 */
export type Values = ReadonlyMap<string, unknown> | object;

/** Values from elsewhere, such as a vault. */
export interface NamedValues {
  /** Shown as the origin of these values. */
  readonly name: string;
  readonly values: Values;
}

export function readValues(values: Values, input: Input): Map<string, Entry> {
  const { source, findings, budget } = input;

  function treeOf(value: unknown, key: string, depth: number): Tree {
    budget.spend('keys', KEYS_PER_PART / 2, input);
    if (depth > LIMITS.documentDepth) throw input.pastLimit(`${TOO_DEEP}, or holds itself`);
    const scalar = scalarOf(revealed(value));
    if (scalar) return scalar;
    if (Array.isArray(value)) {
      const items = Array.from(value, (item, index) => treeOf(item, `${key}[${index}]`, depth + 1));
      return newCollection(items, input);
    }
    if (typeof value === 'object' && value && (isPlainObject(value) || types.isMap(value))) {
      const members = new Map<string, Tree>();
      for (const [name, part] of pairsOf(value)) {
        members.set(name, treeOf(part, `${key}.${name}`, depth + 1));
      }
      return newCollection(members, input);
    }
    const message = 'must be text, a number, a boolean, an array or a plain object';
    findings.error({ code: 'invalid', message, key, origin: input });
    return { text: '' };
  }

  const entries = new Map<string, Entry>();
  for (const [key, value] of pairsOf(values)) {
    if (typeof value === 'string' && !entries.has(key)) {
      entries.set(key, { key, text: value, source });
      continue;
    }
    const before = findings.errorCount;
    const tree = findings.attempt(() => treeOf(value, key, 1), { key });
    if (tree && findings.errorCount === before) flatten(tree, { key, source }, entries, input);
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

/** Whether a value is a plain object, even from another realm, as under Jest. */
export function isPlainObject(value: object): boolean {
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
