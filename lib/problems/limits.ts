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
