import { type Dialect, isComment } from './dialect';

/** `key=value` and nothing more, as the Rust crate props-util reads it. */
export const readPlain: Dialect = (line, lines) => {
  const content = trim(line);
  if (content === '' || isComment(content)) return undefined;
  const at = content.indexOf('=');
  if (at === -1) return lines.malformed(content, 'this line has no "=": write it as key=value');
  return lines.entry(trim(content.slice(0, at)), trim(content.slice(at + 1)));
};

/** Unicode's white space, as in Rust. JavaScript's own adds U+FEFF and lacks U+0085. */
const SPACE = /[^\S\ufeff]|\x85/;

function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && SPACE.test(text.charAt(start))) start++;
  while (end > start && SPACE.test(text.charAt(end - 1))) end--;
  return text.slice(start, end);
}
