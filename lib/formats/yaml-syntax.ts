import type * as jsYaml from 'js-yaml';
import type { Failure } from '../problems/finding';
import { bounded, LIMITS } from '../problems/limits';
import type { Input } from './input';
import { LINE_END, lineAt } from './lines';
import { TOO_DEEP } from './tree';

export const QUOTE_IT = 'put the value in quotes';

/** An indentation that is deeper than that of any key. */
const INDENT = ' '.repeat(256);
/**
 * Indenting a closing bracket means parsing the text again. This limits all such parsing together.
 */
const MAX_REPARSED = 64 * 1024 * 1024;
/** Finds a character such as `*` or `{` at the start of a value, where YAML gives it a meaning. */
const SPECIAL_START = /^\s*(?:-|[^\s:#][^:]*:) +([*{[|>&%`@])\S/;

type ParsedYaml = Readonly<{ text: string; events: jsYaml.Event[] }>;

/**
 * js-yaml's events, with the text that they refer to. js-yaml, like the specification, refuses a
 * closing `]` or `}` that is level with its key. Other parsers accept such a bracket, so the
 * bracket is indented here.
 */
export function eventsOf(written: string, input: Input, yaml: typeof jsYaml): ParsedYaml {
  let text = written;
  for (let reparsed = 0; reparsed <= MAX_REPARSED; reparsed += text.length) {
    try {
      return { text, events: yaml.parseEvents(text, { maxDepth: LIMITS.documentDepth + 2 }) };
    } catch (error) {
      if ((error as Error).name === 'RangeError') {
        throw input.pastLimit('has a tag or a name that is too long to read');
      }
      if (!(error instanceof yaml.YAMLException)) throw error;
      const position = error.mark?.position ?? 0;
      const isCloser = error.reason.startsWith('deficient') && /[\]}]/.test(text.charAt(position));
      if (!isCloser || text.endsWith(INDENT, position)) {
        throw explainSyntaxError(error.reason, text, position, input);
      }
      text = text.slice(0, position) + INDENT + text.slice(position);
    }
  }
  throw input.pastLimit(
    'has too many closing brackets that are level with their keys: indent them',
  );
}

/**
 * Words a syntax error anew, because js-yaml's message quotes the line, which may hold a secret.
 */
function explainSyntaxError(reason: string, text: string, position: number, input: Input): Failure {
  const line = lineAt(text, Math.min(position, text.trimEnd().length));
  if (reason.startsWith('nesting')) return input.pastLimit(TOO_DEEP, line);
  const invalid = (cause: string, at = line): Failure =>
    input.malformed(`is not valid YAML: ${cause}`, at);

  const char = text.charAt(position);
  if (reason.startsWith('tab ')) return invalid('it is indented with a tab: use spaces');
  if (/\btag\b/.test(reason)) return invalid(suggestQuotes('a tag is malformed', 'the !'));
  if (reason.startsWith('missed comma') && char === '{') {
    return invalid(`a placeholder inside [ ] or { } ends the value: ${QUOTE_IT}`);
  }
  if (char === '@') {
    return invalid(`a value cannot start with @: have Maven fill in its @name@, or ${QUOTE_IT}`);
  }

  // A bracket that does not close is noticed only on the next line.
  const end = reason.startsWith('deficient') ? text.slice(0, position).trimEnd().length : position;
  const at = Math.min(line, lineAt(text, end));
  const [, start] = SPECIAL_START.exec(bounded(text.split(LINE_END, at).at(-1) ?? '')) ?? [];
  if (start) {
    return invalid(
      suggestQuotes(`a value cannot start with ${start} and go on like this`, 'it'),
      at,
    );
  }
  if (!reason.startsWith('bad indentation') || char !== ':') return invalid(reason);
  return invalid(`a value holds ": ", or its line is indented too far: ${QUOTE_IT}`);
}

/**
 * The message for a character that has a meaning in YAML, though the author may have meant text.
 */
export function suggestQuotes(problem: string, what: string): string {
  return `${problem}: if ${what} is text, ${QUOTE_IT}`;
}
