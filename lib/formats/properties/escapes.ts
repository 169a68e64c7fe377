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
 * Resolves `\t`, `\n`, `\r`, `\f` and `\uXXXX`.
 *
 * @param other Gets any other character after a backslash. Returns what the two characters stand
 * for, or `undefined` if they are no escape.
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

/** Whether a text ends in a backslash that is not itself escaped. */
export function endsInBackslash(written: string): boolean {
  let start = written.length;
  while (start > 0 && written[start - 1] === '\\') start--;
  return (written.length - start) % 2 === 1;
}

/**
 * Whether a text starts like `C:\`, `.\`, `..\` or `\\name\`. The last backslash of that start must
 * be single, and must not begin a `\uXXXX`.
 */
export function isWindowsPath(written: string): boolean {
  return WINDOWS_PATH.test(written);
}
