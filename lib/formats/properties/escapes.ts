const CONTROLS: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };
const FOUR_HEX_DIGITS = /^[\da-f]{4}$/i;
const WINDOWS_PATH = /^(?:[a-z]:|\.\.?|\\\\(?!\\)[\w.$?\x80-\uffff-]*)\\(?!\\|u[\da-f]{4})/i;

interface Unescaped {
  readonly text: string;
  readonly hasEscape: boolean;
  /** Some backslash starts no escape. */
  readonly hasStray: boolean;
}

/**
 * Resolves `\t`, `\n`, `\r`, `\f` and `\uXXXX`. For any other character after a backslash,
 * `other` gives what the two stand for, or `undefined` if they are no escape.
 */
export function unescape(written: string, other: (char: string) => string | undefined): Unescaped {
  const pieces: string[] = [];
  let hasEscape = false;
  let hasStray = false;
  let from = 0;
  for (let at = written.indexOf('\\'); at !== -1; at = written.indexOf('\\', from)) {
    const char = written.charAt(at + 1);
    const meant = char === 'u' ? codeUnitAt(written, at + 2) : (CONTROLS[char] ?? other(char));
    if (meant === undefined) hasStray = true;
    else if (meant.length === 1) hasEscape = true;
    pieces.push(written.slice(from, at), meant ?? '');
    from = at + (char === 'u' && meant !== undefined ? 6 : 2);
  }
  return { text: pieces.join('') + written.slice(from), hasEscape, hasStray };
}

function codeUnitAt(written: string, index: number): string | undefined {
  const digits = written.slice(index, index + 4);
  return FOUR_HEX_DIGITS.test(digits) ? String.fromCharCode(parseInt(digits, 16)) : undefined;
}

/** Whether the last character is a backslash that no other escapes. */
export function endsInBackslash(written: string): boolean {
  let start = written.length;
  while (start > 0 && written[start - 1] === '\\') start--;
  return (written.length - start) % 2 === 1;
}

/** `C:\`, `.\`, `..\` or `\\name\`, where that last backslash is single and no `\uXXXX`. */
export function isWindowsPath(written: string): boolean {
  return WINDOWS_PATH.test(written);
}
