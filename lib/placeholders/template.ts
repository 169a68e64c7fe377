import { hasPlaceholder } from '../formats/entry';
import { MAX_VALUES } from '../problems/budget';
import { LIMITS } from '../problems/limits';

export type Template = readonly (string | Placeholder)[];

export interface Placeholder {
  /** The name is a template too, as in `${db.${stage}.host}`. */
  readonly name: Template;
  readonly fallback?: Template;
  /** Written with the shell's `:-`, whose fallback also replaces empty text. */
  readonly shell?: boolean;
  /** The placeholder is written `\${name}`, and is not inside another placeholder. */
  readonly followsBackslash?: boolean;
}

/**
 * Splits a text at its placeholders. `undefined` if there are too many, or if they nest too deep.
 */
export function parseTemplate(text: string): Template | undefined {
  const closes = pairBraces(text);
  let count = 0;

  function template(start: number, end: number, depth: number): Template | undefined {
    const parts: (string | Placeholder)[] = [];
    let from = start;
    for (let at = start; at < end - 1; at++) {
      if (text[at] !== '$' || text[at + 1] !== '{') continue;
      const close = closes[at + 1];
      if (at > from && text[at - 1] === '$') {
        parts.push(text.slice(from, at - 1));
        from = at;
      } else if (close) {
        if (++count > MAX_VALUES) return undefined;
        const inner = depth < LIMITS.depth ? placeholder(at + 2, close, depth + 1) : undefined;
        if (!inner) return undefined;
        const followsBackslash = depth === 0 && text[at - 1] === '\\';
        parts.push(text.slice(from, at), followsBackslash ? { ...inner, followsBackslash } : inner);
        from = close + 1;
        at = close;
      }
    }
    return [...parts, text.slice(from, end)].filter((part) => part !== '');
  }

  function placeholder(start: number, end: number, depth: number): Placeholder | undefined {
    let colon = start;
    while (colon < end && text[colon] !== ':') colon = (closes[colon] || colon) + 1;
    const name = template(start, colon, depth);
    if (colon === end) return name && { name };
    const shell = text[colon + 1] === '-';
    // In `${n: -1}` the space is only there to keep the minus from the colon.
    const skipped = shell || text.startsWith(' -', colon + 1) ? 2 : 1;
    const fallback = template(colon + skipped, end, depth);
    return name && fallback && { name, fallback, shell };
  }

  return template(0, text.length, 0);
}

/** Every placeholder in a template, those in names and fallbacks too. */
export function placeholdersIn(template: Template = []): Placeholder[] {
  return template
    .filter((part) => typeof part !== 'string')
    .flatMap((part) => [part, ...placeholdersIn(part.name), ...placeholdersIn(part.fallback)]);
}

/** The name, unless it is built from other placeholders. */
export function fixedNameOf({ name }: Placeholder): string | undefined {
  return name.length === 1 && typeof name[0] === 'string' ? name[0].trim() : undefined;
}

/** The placeholder that a template consists of, if there is nothing beside it. */
export function solePlaceholder([first, ...others]: Template): Placeholder | undefined {
  return others.length === 0 && typeof first === 'object' ? first : undefined;
}

/** The name of the placeholder that a text consists of. */
export function soleNameIn(text: string): string | undefined {
  const sole = hasPlaceholder(text) ? solePlaceholder(parseTemplate(text) ?? []) : undefined;
  return sole && fixedNameOf(sole);
}

/** Escapes each `${`, so that expanding the result gives `text` again. */
export function escapePlaceholders(text: string): string {
  return text.replaceAll('${', () => '$${');
}

/** Where each `{` closes. Plain braces count too, so that a fallback can be JSON. */
function pairBraces(text: string): Uint32Array {
  const closes = new Uint32Array(text.length);
  const open: number[] = [];
  for (let index = text.indexOf('${') + 1; index < text.length; index++) {
    if (text[index] === '{') open.push(index);
    else if (text[index] === '}' && open.length > 0) closes[open.pop() ?? 0] = index;
  }
  return closes;
}
