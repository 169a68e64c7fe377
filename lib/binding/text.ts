/** Text with its placeholders expanded. */
export interface Text {
  readonly text: string;
  /** Known already to be secret. `names` may show it later, once more classes are loaded. */
  readonly masked: boolean;
  /** The keys and variables that it was built from. */
  readonly names: ReadonlySet<string>;
  /** How many placeholders deep it went. */
  readonly depth: number;
}

const NO_NAMES: ReadonlySet<string> = new Set();

export function literal(text: string): Text {
  return { text, masked: false, names: NO_NAMES, depth: 0 };
}

/** The same text, as what a key or a variable gave. */
export function named({ text, masked, names, depth }: Text, name: string, isMasked: boolean): Text {
  return { text, masked: masked || isMasked, names: new Set([...names, name]), depth };
}

/** A text that carries on what is known of the texts it was made from. */
export function combine(text: string, parts: readonly Text[]): Text {
  const sets = [...new Set(parts.map(({ names }) => names))].filter(({ size }) => size > 0);
  return {
    text,
    masked: parts.some(({ masked }) => masked),
    names: sets.length > 1 ? new Set(sets.flatMap((names) => [...names])) : (sets[0] ?? NO_NAMES),
    depth: parts.reduce((deepest, { depth }) => Math.max(deepest, depth), 0),
  };
}
