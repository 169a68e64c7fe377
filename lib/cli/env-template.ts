import { hasPlaceholder } from '../formats/entry';
import { printable } from '../problems/printable';
import type { Chapter, Listing } from './catalog';
import { comment, commentedFile } from './commented-file';

/** A `.env.example`. Every line is commented out, so that a copy of it overrides no file. */
export function envTemplate(chapters: readonly Chapter[]): string {
  return (
    commentedFile(chapters, ({ variables }) => variables[0], linesOf) ||
    comment('No field has a variable. Give fields the env option, or set envPrefix.')
  );
}

function linesOf({ key, default: byDefault, options }: Listing, name: string): string[] {
  const [defaultKey, text] = byDefault?.pairs[0] ?? [];
  if (!byDefault || byDefault.isSecret || defaultKey !== key || text === undefined) {
    return [comment(`${name}=`)];
  }
  // A real variable is never expanded, so it cannot stand in for a default with placeholders.
  const isExpanded = byDefault.isTemplate && options.placeholders !== false && hasPlaceholder(text);
  const quoted = isExpanded ? undefined : quote(text);
  if (quoted === undefined) return [comment(`Default: ${text}`), comment(`${name}=`)];
  return [`# ${name}=${quoted}`];
}

/** The format has no escapes to speak of, only a choice of quotes. Some texts fit none. */
function quote(text: string): string | undefined {
  if (/^[\w.,:/@+-]*$/.test(text)) return text;
  const oneLine = text.replaceAll('\n', '\\n');
  const visible = oneLine.replaceAll('\t', ' ');
  if (printable(visible) !== visible) return undefined;
  if (oneLine !== text && !/["\\$`]/.test(text)) return `"${oneLine}"`;
  if (text.endsWith('\\')) return /[\s#"'`]/.test(text) ? undefined : text;
  const mark = ["'", '`', '"'].find((each) => !text.includes(each));
  return mark === undefined ||
    (mark !== "'" && hasPlaceholder(text)) ||
    (mark === '"' && text.includes('\\'))
    ? undefined
    : mark + text + mark;
}
