const MIB = 1024 * 1024;

/** Going past one of these is a `limit` problem. */
export const LIMITS = {
  fileBytes: 16 * MIB,
  expandedBytes: MIB,
  /** Of placeholders, nested classes and folders. */
  depth: 32,
  /** Of YAML, JSON and objects. */
  documentDepth: 100,
  documents: 1000,
  listItems: 10_000,
  /** Links can make a few folders appear under countless names without forming a loop. */
  folders: 10_000,
  /** Errors past this many are only counted, and so are warnings. */
  findings: 10_000,
} as const;

/** Stands for the middle of a text that `bounded` has cut. */
export const CUT = '......';

/**
 * What a pattern for a warning or for masking looks at: a text, or both ends of a very long one.
 * On some megabytes, a pattern can run out of stack.
 */
export function bounded(text: string): string {
  return text.length <= MIB ? text : text.slice(0, MIB / 2) + CUT + text.slice(-1000);
}
