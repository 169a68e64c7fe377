import type { Failure } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { INVISIBLE, nameOfCharacter } from './damage';
import { Input } from './input';
import { lineCounter } from './lines';
import { addMember, newCollection, KEYS_PER_PART, TOO_DEEP, type Tree } from './tree';

// A JSON parser. `JSON.parse` will not do: it gives no line numbers, and turns `1.10` into 1.1.

const SPACE = /[ \t\r\n]*/y;
// This pattern scans a whole file. On a run of megabytes `x+` runs out of stack, and `xx*` does not.
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d\d*)?(?:[eE][+-]?\d\d*)?|true|false|null/y;

/** Parses a text that is exactly one JSON value, and fails for any other text. */
export function readJson(text: string, input: Input): Tree {
  const lineOf = lineCounter(text);
  const invalid = (cause: string, line: number): Failure =>
    input.malformed(`is not valid JSON: ${cause}`, line);
  let at = 0;

  function nextChar(): string {
    SPACE.lastIndex = at;
    SPACE.test(text);
    return text.charAt((at = SPACE.lastIndex));
  }

  function expect(char: string, expected = `a "${char}"`): void {
    if (nextChar() !== char) throw unexpected(expected);
    at++;
  }

  function unexpected(expected: string): Failure {
    const char = nextChar();
    let cause = `${expected} is expected here`;
    if (char === '/' || char === '#') cause = 'JSON has no comments: remove it, or use YAML';
    if (char === "'") cause = 'JSON has only double quotes';
    if (INVISIBLE.test(char) || /[\u201c\u201d]/.test(char)) {
      cause = `it has ${nameOfCharacter(char)}`;
    }
    if (char === '') cause = `it ends where ${expected} is expected`;
    return invalid(cause, lineOf(Math.min(at, text.length - 1)));
  }

  function string(): string {
    const start = at;
    expect('"', 'a name in double quotes');
    while (at < text.length && text[at] !== '"') at += text[at] === '\\' ? 2 : 1;
    try {
      return JSON.parse(text.slice(start, ++at)) as string;
    } catch {
      const cause =
        'a string is not closed on its line, or holds a tab or a \\ that is not escaped';
      throw invalid(cause, lineOf(start));
    }
  }

  function each(close: string, read: () => void): void {
    at++;
    while (nextChar() !== close) {
      read();
      if (nextChar() === close) break;
      const line = lineOf(at);
      expect(',', `a "," or a "${close}"`);
      if (nextChar() === close) throw invalid('remove the trailing comma', line);
    }
    at++;
  }

  function value(depth: number, lineOfName?: number): Tree {
    const char = nextChar();
    const line = lineOfName ?? lineOf(at);
    input.budget.spend('keys', KEYS_PER_PART / 2, input);
    if (depth > LIMITS.documentDepth) throw input.pastLimit(TOO_DEEP, line);
    if (char === '"') return { line, text: string() };
    if (char === '[') {
      const items: Tree[] = [];
      each(']', () => items.push(value(depth + 1)));
      return newCollection(items, input, line);
    }
    if (char === '{') {
      const members = new Map<string, Tree>();
      each('}', () => {
        const here = lineOf(at);
        const name = string();
        expect(':');
        addMember(members, name, value(depth + 1, here));
      });
      return newCollection(members, input, line);
    }
    LITERAL.lastIndex = at;
    const json = LITERAL.exec(text)?.[0];
    if (json === undefined) throw unexpected('a value');
    at += json.length;
    return json === 'null' ? { line, text: '', json, isNull: true } : { line, text: json, json };
  }

  const tree = value(0);
  if (nextChar() !== '') throw unexpected('nothing more');
  return tree;
}

/** The tree of a text, if that is JSON. */
export function jsonIn(text: string): Tree | undefined {
  const input = new Input('JSON text');
  return input.findings.attempt(() => readJson(text, input));
}
