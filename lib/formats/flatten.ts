import { originOf } from '../problems/problem';
import { type Entry, type Segment, duplicateKeyWarning, withWarning } from './entry';
import type { Input } from './input';
import { jsonOf, KEYS_PER_PART, type Tree } from './tree';

type Common = Omit<Entry, 'text'>;

/**
 * Adds a tree's scalars to `entries`, with dotted keys and `[0]` indexes as in a properties file.
 *
 * @param at The key of the tree itself. Its other properties are copied to every entry. If `at` has
 * the property `line`, even as `undefined`, that replaces each entry's own line.
 */
export function flatten(root: Tree, at: Common, entries: Map<string, Entry>, input: Input): void {
  const lineOf = (tree: Tree): number | undefined => ('line' in at ? at.line : tree.line);
  const warnOfDuplicate = (key: string, tree: Tree, earlier: number | undefined): void =>
    input.warn('duplicate-key', duplicateKeyWarning(earlier), lineOf(tree), {
      key,
      unreadText: key,
    });

  function visit(segment: Segment, path: readonly Segment[], outer: Common): void {
    const { key, tree } = segment;
    input.budget.spend('characters', key.length + (tree.text?.length ?? 0), at);
    if (tree.replaces !== undefined) warnOfDuplicate(key, tree, tree.replaces);
    const shared = tree.isRepeated ? { ...outer, mayGoUnread: true } : outer;
    if ((tree.size ?? 1) === 1) return add(segment, path, shared);

    const inner = [...path, segment];
    tree.items?.forEach((item, index) => {
      visit({ name: String(index), key: `${key}[${index}]`, tree: item }, inner, shared);
    });
    tree.members?.forEach((member, name) => {
      visit({ name, key: key === '' ? name : `${key}.${name}`, tree: member }, inner, shared);
    });
  }

  /** Adds the entry of a scalar, or of an empty collection. */
  function add({ key, tree }: Segment, path: readonly Segment[], shared: Common): void {
    const { text = jsonOf(tree), json, warning, original = tree } = tree;
    original.firstKey ??= key;
    const entry = {
      ...shared,
      key,
      text,
      line: lineOf(tree),
      path,
      json,
      ...(tree.isNull && { isNull: true }),
      ...(tree.text === undefined && { isCollection: true }),
      ...(original.firstKey !== key && { aliasOf: original.firstKey }),
    };
    const earlier = entries.get(key);
    if (earlier && earlier.text !== text) warnOfDuplicate(key, tree, earlier.line);
    if (key !== '') {
      entries.set(key, warning ? withWarning(entry, 'inline-comment', warning) : entry);
    }
  }

  input.budget.spend('keys', ((root.size ?? 1) * KEYS_PER_PART) / 2, originOf(at));
  visit({ name: at.key, key: at.key, tree: root }, [], at);
}
