import type { Converter } from '../../converters/converter';
import { UNIT_NAMES } from '../../converters/duration';

export type JsonSchema = Readonly<Record<string, unknown>>;

const NUMBER = String.raw`(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`;
const WHOLE = String.raw`[+-]?(\d+|\d(\.\d+)?[eE]\+\d+)|0[oO][0-7]+`;
const DURATION = String.raw`\+?(${NUMBER}|([\d.]+ ?(${ignoringCase(UNIT_NAMES.join('|'))}) ?)+|[pP][\d.a-zA-Z]+)`;
const SIZE = String.raw`\+?${NUMBER} ?${ignoringCase('((k|m|g|t|p)i?b?|b|bytes?)?')}`;
const DECIMAL = `[+-]?${NUMBER}|${WHOLE}`;

/** What a file may have for a type: text of some form, and perhaps JSON's numbers or booleans. */
interface Form {
  readonly text: string;
  readonly types?: readonly string[];
  readonly limits?: JsonSchema;
}

const NOT_NEGATIVE = { minimum: 0 };

/** The form of each type, by the name of its converter. */
const FORMS: Readonly<Record<string, Form>> = {
  boolean: {
    text: ignoringCase('true|false|yes|no|on|off|1|0'),
    types: ['boolean', 'integer'],
    limits: { minimum: 0, maximum: 1 },
  },
  number: { text: DECIMAL, types: ['number'] },
  f32: { text: DECIMAL, types: ['number'] },
  bigint: { text: WHOLE, types: ['integer'] },
  duration: { text: DURATION, types: ['number'], limits: NOT_NEGATIVE },
  seconds: { text: DURATION, types: ['integer'], limits: NOT_NEGATIVE },
  bytes: { text: SIZE, types: ['integer'], limits: NOT_NEGATIVE },
  date: {
    text: String.raw`[+-]?\d{4,6}-\d\d-\d\d([tT].+)?`,
  },
  URL: { text: String.raw`[a-zA-Z][\w+.-]*:.*` },
};

export const ANY_SCALAR: JsonSchema = { type: ['string', 'number', 'boolean', 'null'] };

/** A pattern for text of this form, for blank text, and optionally for text with a placeholder. */
export function textLike(form: string, placeholders: boolean): JsonSchema {
  return { pattern: String.raw`^\s*(${form})?\s*$${placeholders ? String.raw`|\$\{` : ''}` };
}

/** What a file may have for a value of one text. */
export function valueSchema(converter: Converter, placeholders: boolean): JsonSchema {
  const form = formOf(converter);
  if (!form) return converter.isJson ? {} : ANY_SCALAR;
  const { text, types = [], limits } = form;
  return {
    type: [...types, 'string', 'null'],
    ...limits,
    ...textLike(text, placeholders),
  };
}

/** Widens a value's schema, so that a mapping may stand at the same key. */
export function orMapping(schema: JsonSchema): JsonSchema {
  return Array.isArray(schema.type)
    ? { ...schema, type: [...new Set([...(schema.type as string[]), 'object'])] }
    : schema;
}

function formOf({ name, range, choices }: Converter): Form | undefined {
  if (range) {
    const limits = { minimum: Number(range[0]), maximum: Number(range[1]) };
    return { text: WHOLE, types: ['integer'], limits };
  }
  if (!choices) return Object.hasOwn(FORMS, name) ? FORMS[name] : undefined;

  const examples = choices.map(asYamlScalar);
  const others = examples.filter((each) => typeof each !== 'string');
  const onlyThese = others.length > 0 && {
    if: { type: ['string', 'null'] },
    else: { enum: others },
  };
  const types = [...new Set(others.map((each) => typeof each))];
  const text = choices.map(loosePattern).join('|');
  return { text, types, limits: { examples, ...onlyThese } };
}

/** A pattern for a name in any letter case, and with any `-` or `_` in it. */
export function loosePattern(name: string): string {
  return Array.from(name.replace(/(?<=\w)[-_](?=\w)/g, ''), (char) =>
    ignoringCase(char.replace(/[\\^$.*+?()[\]{}|/]/, '\\$&')),
  ).join('[-_]?');
}

/** A choice such as `3` or `true` as YAML reads it without quotes: a number or a boolean. */
function asYamlScalar(choice: string): unknown {
  return /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false)$/.test(choice) ? JSON.parse(choice) : choice;
}

/** Makes a pattern ignore letter case, as a JSON Schema's patterns have no flags. */
function ignoringCase(pattern: string): string {
  return pattern.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}
