/** What a text carries from its source, through every step that joins it with others. */
export interface Marks {
  /** It is hidden from every message, and so is all that is made of it. */
  readonly isSecret?: boolean | undefined;
  /** Its `${` is no placeholder. */
  readonly isLiteral?: boolean | undefined;
  /** What it was made of. */
  readonly parts?: readonly Marks[] | undefined;
}

export interface Text extends Marks {
  readonly text: string;
}

/** A text and all that went into it, each once. */
export function allParts<Part extends { readonly parts?: readonly Part[] | undefined }>(
  whole: Part,
): Set<Part> {
  const all = new Set([whole]);
  for (const each of all) for (const part of each.parts ?? []) all.add(part);
  return all;
}

/** Whether a text, or anything that went into it, is secret. */
export function isSecret(marks: Marks): boolean {
  return marks.isSecret || [...allParts(marks)].some((each) => each.isSecret);
}
