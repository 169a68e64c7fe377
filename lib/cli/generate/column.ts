import { addUnder } from '../../sources/indexes';
import type { KeyNode } from './key-tree';
import type { Setting } from './settings';

/** The same key in each of several items or entries, or just one key. */
export interface Column {
  readonly nodes: readonly KeyNode[];
  /** How many nodes it would have if every item had it. */
  readonly count: number;
  /** From the root, for names and guesses. */
  readonly path: string;
  /**
   * Inside a list, which comes whole from one document, each document's keys are as good as the
   * base's.
   */
  readonly inList: boolean;
}

export function childrenOf(column: Column): [suffix: string, Column][] {
  return columnsOf(
    column,
    column.nodes.flatMap(({ children }) => [...children]),
  );
}

/** For indexes that make no list. The documents each have their own node for an index. */
export function itemsOf(column: Column): [suffix: string, Column][] {
  const items = column.nodes.flatMap(({ lists }) =>
    [...lists.values()].flatMap((list) => [...list]),
  );
  return columnsOf(column.count > 1 ? { ...column, count: Infinity } : column, items);
}

function columnsOf(
  column: Column,
  named: readonly (readonly [unknown, KeyNode])[],
): [string, Column][] {
  const byName = new Map<unknown, KeyNode[]>();
  for (const [name, node] of named) addUnder(byName, name, node);
  return Array.from(byName.values(), (nodes) => {
    const suffix = nodes[0]?.suffix ?? '';
    return [suffix, { ...column, nodes, path: column.path + suffix }];
  });
}

export function isAlways(
  { nodes, count, inList }: Column,
  settingsOf: (node: KeyNode) => readonly Setting[],
): boolean {
  return (
    nodes.filter((node) => settingsOf(node).some(({ isBase }) => isBase || inList)).length >= count
  );
}

export function isLeafNode({ children, lists }: KeyNode): boolean {
  return children.size + lists.size === 0;
}

export function hasBrackets(column: Column): boolean {
  return childrenOf(column).some(([suffix]) => suffix.includes('['));
}

/** Whether these could be entries of one class: none is a value, and all have the same keys. */
export function areAlike(entries: readonly KeyNode[]): boolean {
  const keysOfNode = ({ children }: KeyNode): string => [...children.keys()].sort().join();
  const isClassLike = (node: KeyNode): boolean =>
    node.settings.length + node.lists.size === 0 && !keysOfNode(node).includes('[');
  return entries.every(isClassLike) && new Set(entries.map(keysOfNode)).size === 1;
}
