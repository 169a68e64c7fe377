import { LIMITS } from '../problems/limits';
import type { Input } from './input';

/** A part of a YAML or JSON document, or of an object. An alias may put it in several places. */
export interface Tree {
  readonly line?: number | undefined;
  /** For a scalar: its text as typed, and how JSON writes it if it is no string. */
  readonly text?: string;
  readonly json?: string | undefined;
  /** The scalar is written `null` or `~`, and not just left blank. */
  readonly isNull?: boolean;
  readonly items?: readonly Tree[];
  readonly members?: ReadonlyMap<string, Tree>;
  /** For a collection: how many parts it flattens to, and how deep they lie. */
  readonly size?: number;
  readonly depth?: number;
  /** The line of an earlier member of the same name, which this member replaces. */
  replaces?: number | undefined;
  /** A warning about a `#`, which is given only if a field takes this scalar. */
  warning?: string | undefined;
  /** An alias repeats this part elsewhere, so here the part may be only a template. */
  isRepeated?: boolean;
  /** For an alias, the part that the alias repeats. */
  readonly original?: Tree;
  /** For a scalar, the first key that the scalar was flattened to. */
  firstKey?: string;
}

export const TOO_DEEP = `is nested more than ${LIMITS.documentDepth} deep`;

/** What reading one part of a document takes from the budget. */
export const KEYS_PER_PART = 4;

export function newCollection(
  parts: Tree[] | Map<string, Tree>,
  input: Input,
  line?: number,
): Tree {
  let size = 1;
  let depth = 1;
  for (const part of parts.values()) {
    size += part.size ?? 1;
    depth = Math.max(depth, (part.depth ?? 0) + 1);
  }
  if (depth > LIMITS.documentDepth) throw input.pastLimit(TOO_DEEP, line);
  return Array.isArray(parts)
    ? { line, size, depth, items: parts }
    : { line, size, depth, members: parts };
}

export function addMember(members: Map<string, Tree>, name: string, tree: Tree): void {
  const earlier = members.get(name);
  const isLost = earlier && (earlier.text === undefined || earlier.text !== tree.text);
  if (isLost) tree.replaces = earlier.line;
  members.set(name, tree);
}

/** @param stringFor Gives what to write for each value that is a string. */
export function jsonOf(tree: Tree, stringFor = (text: string): string => text): string {
  const { text, json, items, members = new Map<string, Tree>() } = tree;
  if (text !== undefined) return json ?? JSON.stringify(stringFor(text));
  if (items) return `[${items.map((item) => jsonOf(item, stringFor)).join()}]`;
  const pairs = Array.from(
    members,
    ([name, part]) => `${JSON.stringify(name)}:${jsonOf(part, stringFor)}`,
  );
  return `{${pairs.join()}}`;
}
