const MIB = 1024 * 1024;

/** Going past one of these limits is a `limit` problem. */
export const LIMITS = {
  fileBytes: 16 * MIB,
  expandedBytes: MIB,
  /** The depth of placeholders, nested classes and folders. */
  depth: 32,
  /** The depth of YAML, JSON and objects. */
  documentDepth: 100,
  documents: 1000,
  listItems: 10_000,
  /** The keys of one source that lie under one class, list or record. */
  keysUnder: 1_300_000,
  /** Links can make a few folders appear under countless names without forming a loop. */
  folders: 10_000,
  /** Errors past this many are only counted, and so are warnings. */
  findings: 10_000,
} as const;

/** Stands for the middle of a text that `bounded` has cut. */
export const CUT = '......';

/**
 * Cuts the middle out of a very long text, before a pattern for a warning or for masking looks at
 * it. On a text of some megabytes, even `\d+` can run out of stack.
 *
 * @param cut What stands between the two ends.
 */
export function bounded(text: string, cut = CUT): string {
  return text.length <= MIB ? text : text.slice(0, MIB / 2) + cut + text.slice(-1000);
}

/** Shortens a very long number for a pattern. `Number` and `BigInt` still read the whole text. */
export function boundedDigits(text: string): string {
  return bounded(text, '');
}
