import { writeEntry } from '../formats/properties/write';
import { escapePlaceholders } from '../placeholders/template';
import type { Chapter, Listing } from './catalog';
import { comment, commentedFile } from './commented-file';

/**
 * A `.properties` file that loads back to the classes' defaults. Every other line is commented
 * out: an empty `key=` would quietly satisfy a required string.
 */
export function template(chapters: readonly Chapter[]): string {
  return commentedFile(chapters, ({ key }) => key, linesOf);
}

function linesOf(
  { default: byDefault, conditional, options }: Listing,
  key: string,
  isAgreed: boolean,
): string[] {
  if (!byDefault?.pairs.length || byDefault.isSecret) {
    return [comment(writeEntry(key, '', options) ?? `${key}=`)];
  }
  return byDefault.pairs.map(([name, text]) => {
    const typed =
      byDefault.isTemplate || options.placeholders === false ? text : escapePlaceholders(text);
    const line = writeEntry(name, typed, options);
    return line !== undefined && byDefault.readsBack && isAgreed && !conditional
      ? line
      : comment(line ?? `${name}=${typed}`);
  });
}
