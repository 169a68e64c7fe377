import { type Dialect, isComment, type Lines } from './dialect';
import { endsInBackslash, unescape } from './escapes';

/** Exactly `java.util.Properties.load`. */
export const readJava: Dialect = (line, lines) => {
  const start = skipBlanks(line, 0);
  if (start === '' || isComment(start)) return undefined;
  // A lone backslash joins nothing to the next line, which Java then reads afresh, even as a
  // comment. Only at the very end of the input does it become an entry with an empty key.
  if (start === '\\' && !lines.stoppedShort) return undefined;

  const content = joinJavaLines(start, lines);
  const keyEnd = findKeyEnd(content);
  const rest = skipBlanks(content, keyEnd);
  const written = rest.startsWith('=') || rest.startsWith(':') ? skipBlanks(rest, 1) : rest;
  const key = unescape(content.slice(0, keyEnd), (char) => char);
  const value = unescape(written, (char) => char);
  if (!key.hasStray && !value.hasStray) return lines.entry(key.text, value.text, written);
  const message = '\\u must be followed by four hex digits';
  return lines.malformed(content, message, 'write \\\\ for a backslash');
};

function joinJavaLines(start: string, lines: Lines): string {
  const pieces: string[] = [];
  let piece = start;
  while (endsInBackslash(piece)) {
    pieces.push(piece.slice(0, -1));
    piece = skipBlanks(lines.next() ?? '', 0);
  }
  return pieces.join('') + piece;
}

function findKeyEnd(content: string): number {
  for (let index = 0; index < content.length; index++) {
    const char = content[index];
    if (char === '\\') index++;
    else if (char === '=' || char === ':' || isJavaSpace(char)) return index;
  }
  return content.length;
}

function skipBlanks(text: string, from: number): string {
  let index = from;
  while (isJavaSpace(text[index])) index++;
  return text.slice(index);
}

function isJavaSpace(char: string | undefined): boolean {
  return char === ' ' || char === '\t' || char === '\f';
}
