import type * as jsYaml from 'js-yaml';
import { Failure } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import type { Origin } from '../problems/problem';
import { lineAt } from './lines';
import { malformed, tooDeep } from './tree';

export const QUOTE_IT = 'put the value in quotes';

/** js-yaml's events for a text. Its own messages quote the line, which may hold a secret. */
export function eventsOf(text: string, origin: Origin, yaml: typeof jsYaml): jsYaml.Event[] {
  try {
    return yaml.parseEvents(text, { maxDepth: LIMITS.documentDepth + 2 });
  } catch (error) {
    if ((error as Error).name === 'RangeError') {
      throw new Failure({
        code: 'limit',
        message: 'has a tag or a name that is too long to read',
        origin,
      });
    }
    if (!(error instanceof yaml.YAMLException)) throw error;
    const position = error.mark?.position ?? 0;
    const line = lineAt(text, Math.min(position, text.trimEnd().length));
    if (error.reason.startsWith('nesting')) throw tooDeep(origin, line);
    throw malformed(
      `is not valid YAML: ${causeOf(error.reason, text.charAt(position))}`,
      origin,
      line,
    );
  }
}

function causeOf(reason: string, char: string): string {
  if (reason.startsWith('tab ')) return 'it is indented with a tab: use spaces';
  if (/\btag\b/.test(reason)) return `a tag is malformed: if the ! is text, ${QUOTE_IT}`;
  if (reason.startsWith('missed comma') && char === '{') {
    return `a placeholder inside [ ] or { } ends the value: ${QUOTE_IT}`;
  }
  if (!reason.startsWith('bad indentation') && char !== '@') return reason;
  if (char === ':') return `a value holds ": ", or its line is indented too far: ${QUOTE_IT}`;
  if (char === '@') {
    return `a value cannot start with @: have Maven fill in its @name@, or ${QUOTE_IT}`;
  }
  return /[%`]/.test(char) ? `a value cannot start with ${char}: ${QUOTE_IT}` : reason;
}
