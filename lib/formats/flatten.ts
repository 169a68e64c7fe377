import type { Budget } from '../problems/budget';
import type { Findings } from '../problems/finding';
import { maskStrayKey } from '../problems/masking';
import { withDoubts } from './doubts';
import { type Entry, setAgain } from './entry';
import { jsonOf, KEYS_PER_PART, type Parent, type Tree } from './tree';

/**
 * Adds a tree's scalars to `entries`, with dotted keys and `[0]` indexes as in a properties file.
 *
 * @param at The key of the tree itself. Its other properties go to every entry.
 * @param keepsLine So does its line, as the tree's own are only those within one value.
 */
export function flatten(
  root: Tree,
  at: Omit<Entry, 'text'>,
  entries: Map<string, Entry>,
  findings: Findings,
  budget: Budget,
  keepsLine = false,
): void {
  const warnOfDuplicate = (key: string, line?: number, earlier?: number): void => {
    findings.warn({
      code: 'ambiguous',
      message: setAgain(earlier),
      key: maskStrayKey(key, key),
      origin: { source: at.source, line },
    });
  };

  function visit(tree: Tree, key: string, parent: Parent | undefined, base: typeof at): void {
    const { text, items, members } = tree;
    const line = keepsLine ? at.line : tree.line;
    budget.spend('characters', key.length + (text?.length ?? 0), at);
    if (tree.replaces !== undefined) warnOfDuplicate(key, line, tree.replaces);
    const own = tree.isRepeated ? { ...base, mayGoUnread: true } : base;
    if (text !== undefined || tree.size === 1) {
      const entry = {
        ...own,
        key,
        line,
        parent,
        ...(text === undefined ? { text: jsonOf(tree), isCollection: true } : { text }),
      };
      const earlier = entries.get(key);
      if (earlier && earlier.text !== entry.text) warnOfDuplicate(key, line, earlier.line);
      if (key !== '') entries.set(key, tree.doubt ? withDoubts(entry, [tree.doubt]) : entry);
      return;
    }
    const inner = { key, tree, parent };
    items?.forEach((item, index) => visit(item, `${key}[${index}]`, inner, own));
    members?.forEach((member, name) =>
      visit(member, key === '' ? name : `${key}.${name}`, inner, own),
    );
  }

  budget.spend('keys', ((root.size ?? 1) * KEYS_PER_PART) / 2, {
    source: at.source,
    line: at.line,
  });
  visit(root, at.key, undefined, at);
}
