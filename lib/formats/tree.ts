import { LIMITS } from '../problems/limits';

/**
 * A part of a YAML or JSON document, or of an object. With aliases, one may stand in several
 * places.
 */
export interface Tree {
  readonly line: number | undefined;
  /** For a scalar: its text as typed, and how JSON writes it if it is no string. */
  readonly text?: string;
  readonly json?: string | undefined;
  readonly items?: readonly Tree[];
  readonly members?: ReadonlyMap<string, Tree>;
  /** For a collection: how many parts it flattens to, and how deep they lie. */
  readonly size?: number;
  readonly depth?: number;
  /** A member of the same name stood on this line, and is lost. */
  replaces?: number | undefined;
  /** A warning for the field that takes this scalar, if one does. */
  doubt?: string;
  /** An alias repeats it elsewhere, so it may be a mere template where it stands. */
  isRepeated?: boolean;
}

/** The collection that an entry lay in. It tells which dots of a key are part of a name. */
export interface Parent {
  readonly key: string;
  readonly tree: Tree;
  readonly parent: Parent | undefined;
}

/** Ends the reading of a document. Its message quotes nothing. */
export class Malformed extends Error {
  constructor(
    message: string,
    readonly line: number | undefined,
    readonly code: 'syntax' | 'limit' = 'syntax',
  ) {
    super(message);
  }

  static tooDeep(line?: number): Malformed {
    return new Malformed(`is nested more than ${LIMITS.documentDepth} deep`, line, 'limit');
  }
}

/** What reading one part of a document takes from the budget. */
export const KEYS_PER_PART = 4;

export function collection(parts: Tree[] | Map<string, Tree>, line: number | undefined): Tree {
  let size = 1;
  let depth = 1;
  for (const part of parts.values()) {
    size += part.size ?? 1;
    depth = Math.max(depth, (part.depth ?? 0) + 1);
  }
  if (depth > LIMITS.documentDepth) throw Malformed.tooDeep(line);
  return Array.isArray(parts)
    ? { line, size, depth, items: parts }
    : { line, size, depth, members: parts };
}

export function addMember(members: Map<string, Tree>, name: string, tree: Tree): void {
  const earlier = members.get(name);
  const isLost = earlier && (earlier.text === undefined || earlier.text !== tree.text);
  members.set(name, isLost ? { ...tree, replaces: earlier.line } : tree);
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
