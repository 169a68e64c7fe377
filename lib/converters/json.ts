import { type Converter, refusal } from './converter';
import { losesDigits } from './decimal';
import { parseWithSchema, hasOwnDefault, type StandardSchema } from './standard-schema';

/** Deeper JSON would overflow the stack of whatever walks it. */
const DEEPEST = 2000;

export const json: Converter = {
  name: 'JSON',
  isJson: true,
  parse: (text) => freezeDeeply(parseJson(text)),
  format: (value) => JSON.stringify(value),
};

/** JSON that a schema checks. The schema's output is the value. */
export function checkedJson(schema: StandardSchema): Converter {
  return {
    ...json,
    guesses: true,
    hasOwnDefault: () => hasOwnDefault(schema),
    parse: (text) => freezeDeeply(parseWithSchema(schema, parseJson(text))),
  };
}

function parseJson(text: string): unknown {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    // The engine's message is dropped: it quotes a few characters, cut where masking can't follow.
    throw refusal('is not JSON, such as {"retries": 3}');
  }
  if (!/\d{16}/.test(text) || !hasRoundedNumber(text)) return value;
  throw refusal('has a number that would lose digits', 'put that number in quotes');
}

/** In valid JSON: a quote, an escape, or a number. */
const TOKEN = /"|\\.|\d[\d.eE+-]*/g;

function hasRoundedNumber(json: string): boolean {
  let isInString = false;
  for (const [token] of json.matchAll(TOKEN)) {
    if (token === '"') isInString = !isInString;
    // JavaScript writes 2 ** 60 as 1152921504606847000, and that text gives the same number again.
    else if (!isInString && String(Number(token)) !== token && losesDigits(token, Number(token))) {
      return true;
    }
  }
  return false;
}

/** Freezes a value and everything in it, except for objects that cannot be frozen. */
export function freezeDeeply(value: unknown, depth = 0): unknown {
  if (typeof value !== 'object' || !value || Object.isFrozen(value)) return value;
  if (ArrayBuffer.isView(value) || value instanceof RegExp || value instanceof URL) return value;
  if (depth > DEEPEST) throw refusal(`is nested more than ${DEEPEST} deep`);
  for (const part of Object.values(Object.freeze(value))) freezeDeeply(part, depth + 1);
  return value;
}
