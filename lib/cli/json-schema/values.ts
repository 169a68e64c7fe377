import type { Converter } from '../../converters/converter';
import { UNIT_NAMES } from '../../converters/duration';

export type JsonSchema = Readonly<Record<string, unknown>>;

const NUMBER = String.raw`(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`;
const WHOLE = String.raw`[+-]?(\d+|\d(\.\d+)?[eE]\+\d+)|0[oO][0-7]+`;
const DURATION = String.raw`\+?(${NUMBER}|([\d.]+ ?(${anyCase(UNIT_NAMES.join('|'))}) ?)+|[pP][\d.a-zA-Z]+)`;
const DECIMAL = `[+-]?${NUMBER}|${WHOLE}`;

/** By a converter's name: what JSON may have for it beside text, and what that text looks like. */
const FORMS: Readonly<Record<string, readonly [JsonSchema, text: string]>> = {
  boolean: [{ enum: [true, false, 0, 1] }, anyCase('true|false|yes|no|on|off|1|0')],
  number: [{ type: 'number' }, DECIMAL],
  f32: [{ type: 'number' }, DECIMAL],
  bigint: [{ type: 'integer' }, WHOLE],
  duration: [{ type: 'number', minimum: 0 }, DURATION],
  seconds: [{ type: 'integer', minimum: 0 }, DURATION],
  bytes: [
    { type: 'integer', minimum: 0 },
    String.raw`\+?${NUMBER} ?${anyCase('([kmgtp]i?b?|b|bytes?)?'.replace('[kmgtp]', '(k|m|g|t|p)'))}`,
  ],
  date: [{ type: 'null' }, String.raw`[+-]?\d{4,6}-\d\d-\d\d([tT].+)?`],
  URL: [{ type: 'null' }, String.raw`[a-zA-Z][\w+.-]*:.*`],
};

export const ANY_SCALAR: JsonSchema = {
  anyOf: ['string', 'number', 'boolean', 'null'].map((type) => ({ type })),
};

/** Text of this form, blank text, or where they are expanded, text with a placeholder. */
export function textLike(form: string, placeholders: boolean): JsonSchema {
  return {
    type: 'string',
    pattern: String.raw`^\s*(${form})?\s*$${placeholders ? String.raw`|\$\{` : ''}`,
  };
}

/** What a file may have for a value of one text. */
export function valueSchema(
  { name, isJson, range, choices }: Converter,
  placeholders: boolean,
): JsonSchema {
  if (isJson) return {};
  let form = Object.hasOwn(FORMS, name) ? FORMS[name] : undefined;
  if (range) {
    form = [{ type: 'integer', minimum: Number(range[0]), maximum: Number(range[1]) }, WHOLE];
  }
  if (choices) {
    form = [{ enum: [...new Set(choices.flatMap(asTyped))] }, choices.map(loosely).join('|')];
  }
  return form
    ? { anyOf: [form[0], textLike(form[1], placeholders), { type: 'null' }] }
    : ANY_SCALAR;
}

/** A pattern for a name in any letter case, and with any `-` or `_` in it. */
export function loosely(name: string): string {
  return Array.from(name.replace(/(?<=\w)[-_](?=\w)/g, ''), (char) =>
    anyCase(char.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&')),
  ).join('[-_]?');
}

/** YAML gives `3` and `true` no quotes. */
function asTyped(choice: string): unknown[] {
  return /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false)$/.test(choice)
    ? [JSON.parse(choice)]
    : [choice];
}

/** A JSON Schema's patterns have no flags. */
function anyCase(pattern: string): string {
  return pattern.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}
