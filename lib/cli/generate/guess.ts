import { bytes } from '../../converters/bytes';
import type { Converter } from '../../converters/converter';
import { duration, seconds } from '../../converters/duration';
import { jsonItemsIn } from '../../converters/list';
import { pem } from '../../converters/pem';
import { urlText } from '../../converters/url';
import { hasPlaceholder } from '../../formats/entry';
import { orUndefined } from '../../problems/finding';
import { namesSecret } from '../../problems/secret-names';
import { wordsOf } from './names';

/** A type, as `@Prop` names it and as TypeScript does. */
export interface Guess {
  readonly spec: string;
  readonly type: string;
  /** TypeScript records this type, so `@Prop` needs no `type`. */
  readonly isRecorded?: boolean;
  /** A comment for the reader of the draft. It holds no text of the files. */
  readonly note?: string;
}

/** A value that a type is guessed from. */
export interface Sample {
  readonly text: string;
  /** The value's text. For a placeholder that the files do not fill, the placeholder's fallback. */
  readonly value: string;
  /** The value is a string in YAML or JSON, even if it looks like a number. */
  readonly isQuoted: boolean;
  /** The value is `[]` or `{}` in YAML or JSON. */
  readonly isCollection: boolean;
  /** The value is from a `.env` file. */
  readonly isVariable: boolean;
}

export const STRING: Guess = { spec: 'String', type: 'string', isRecorded: true };

const WITH_UNIT = /^\d[\d.]* ?[a-z]|^P/;
/** Under these names, digits are a label and not an amount, so the field is a string. */
const LABELS =
  /\b(?:id|ids|version|code|zip|phone|pin|password|pass|passwd|pwd|secret|token|key|salt|name|user|username|prefix|suffix|mode|umask|tag|release|number|sender|from|to|mobile|tel|fax|account|sid)$|\bversion\b/;
const TIMES =
  /time|ttl|interval|delay|duration|period|wait|expir|\bage\b|idle|keep ?alive|backoff|window|retention/;
const SIZES = /size|bytes|limit|memory|buffer|quota|heap|upload|\bmax\b/;
const WHOLE = /^(?:0|-?[1-9]\d{0,14})$/;
const DECIMAL = /^-?\d{1,9}(?:\.\d{1,6})?$/;
const PEM_ON_ONE_LINE = /^-----BEGIN [A-Z\d ]+-----(?:\\r)?\\n/;
const WITH_HOST = /^[\w+.:-]+:\/\/\S+$/;

const number = (spec: string): Guess => ({ spec, type: 'number', isRecorded: spec === 'Number' });
const BOOLEAN: Guess = { spec: 'Boolean', type: 'boolean', isRecorded: true };
const PEM: Guess = { spec: 't.pem', type: 'string' };
const PEM_STAND_IN: Guess = {
  spec: 't.custom(String)',
  type: 'string',
  note: 'Kept as text. With a real key, use type: t.pem, which makes a line end of each \\n.',
};
const UNITS = new Map([
  ['t.duration', 'milliseconds'],
  ['t.seconds', 'seconds'],
  ['t.bytes', 'bytes'],
]);
const URL_TEXT: Guess = { spec: 't.url', type: 'string' };

/**
 * Each row has a guess, the words that the key must have, and a test for every value. No guess
 * changes a value.
 */
const GUESSES: readonly (readonly [Guess, key: RegExp, fits: (text: string) => boolean])[] = [
  [BOOLEAN, /^/, (text) => text === 'true' || text === 'false'],
  [number('t.port'), /\bports?$/, (text) => /^(?:0|[1-9]\d*)$/.test(text) && Number(text) <= 65535],
  [number('t.duration'), TIMES, (text) => WITH_UNIT.test(text) && isAcceptedBy(duration, text)],
  [number('t.bytes'), SIZES, (text) => /\d ?[kmgt]i?b$/i.test(text) && isAcceptedBy(bytes, text)],
  [STRING, LABELS, () => true],
  [number('t.int'), /^/, (text) => WHOLE.test(text)],
  [number('Number'), /^/, (text) => DECIMAL.test(text) && String(Number(text)) === text],
  [
    URL_TEXT,
    /\b(?:url|uri|endpoint)$/,
    (text) => WITH_HOST.test(text) && isAcceptedBy(urlText, text),
  ],
];

export function listOfGuess({ spec, type }: Guess): Guess {
  const item = type.startsWith('readonly') ? `(${type})` : type;
  return { spec: `[${spec}]`, type: `readonly ${item}[]` };
}

export function recordOfGuess({ spec, type }: Guess): Guess {
  return { spec: `t.record(${spec})`, type: `Readonly<Record<string, ${type}>>` };
}

/**
 * The type that fits all the values of one key. In doubt, the type is a string.
 *
 * @param isPart The values are items or entries. Any type but a string would lose a blank there.
 */
export function guess(key: string, settings: readonly Sample[], isPart: boolean): Guess {
  const set = isPart ? settings : settings.filter(({ text }) => text.trim() !== '');
  const texts = set.map(({ value }) => value);
  if (set.some(({ isCollection }) => isCollection)) {
    if (texts.every((text) => text === '{}')) return recordOfGuess(STRING);
    return texts.includes('{}') ? { spec: 't.json', type: 'unknown' } : listOfGuess(STRING);
  }
  if (set.some(({ isVariable, value }) => isVariable && PEM_ON_ONE_LINE.test(value))) {
    return texts.every((text) => isAcceptedBy(pem, text)) ? PEM : PEM_STAND_IN;
  }
  if (set.some(({ isQuoted }) => isQuoted) || texts.some(hasPlaceholder)) return STRING;

  const words = wordsOf(key).join(' ');
  const guessOne = settings.some(({ isVariable }) => isVariable) ? guessVariable : guessScalar;
  if (!isPart && texts.length > 0 && texts.every(isArrayOfStrings)) return listOfGuess(STRING);
  const arePorts = words.endsWith('ports');
  const isPlural = !isPart && /(?:[^su]s|list)$/.test(words) && !namesSecret(key);
  const isList = isPlural && texts.some((text) => (arePorts ? /,/ : /,\D|,.*,/).test(text));
  const items = isList ? texts.flatMap((text) => text.split(/, ?/)) : [];
  // Digits alone, as in `1,000`, may be one number.
  const hasWords = items.some((item) => arePorts || /\D/.test(item));
  const areItems = hasWords && items.every((item) => /^[\w.:/*@-]+$/.test(item));
  return areItems ? listOfGuess(guessOne(key, items)) : guessOne(key, texts);
}

/**
 * The type of a variable. Code that parses the variable is still there, and may hand `15m` to
 * `ms()`. So a unit is never converted, and a comment offers the type that would convert it.
 */
function guessVariable(key: string, texts: readonly string[]): Guess {
  const found = guessScalar(key, texts);
  const unit = UNITS.get(found.spec);
  if (unit && texts.length > 0 && texts.every((text) => WHOLE.test(text))) return number('t.int');
  if (unit) {
    return {
      ...STRING,
      note: `Kept as text. With type: ${found.spec}, it is a number of ${unit}.`,
    };
  }

  // Ten digits are a phone number or an id more often than an amount.
  const words = wordsOf(key).join(' ');
  const isAmount = TIMES.test(words) || SIZES.test(words);
  return found.spec === 't.int' && !isAmount && texts.some(({ length }) => length >= 10)
    ? STRING
    : found;
}

/** Whether a text is a JSON array of strings, as in `ORIGINS=["a","b"]`. */
function isArrayOfStrings(text: string): boolean {
  const items = jsonItemsIn(text) ?? [];
  return items.length > 0 && items.every((item) => item.text !== undefined && !item.json);
}

export function guessScalar(key: string, texts: readonly string[]): Guess {
  const words = wordsOf(key).join(' ');
  if (isLifetime(words, texts)) return number('t.seconds');
  const found = GUESSES.find(([, name, fits]) => name.test(words) && texts.every(fits));
  return found && texts.length > 0 ? found[0] : STRING;
}

/** JWT and session libraries count seconds. Given milliseconds, a token of `1h` would last 42 days. */
function isLifetime(words: string, texts: readonly string[]): boolean {
  const isOfToken = /jwt|token|session|\b(?:auth|access|refresh) (?:exp|ttl|life)/.test(words);
  const isOtherTime = /interval|delay|wait|(?:request|connect|read) timeout/.test(words);
  const namesUnit = /\b(?:ms|millis|milliseconds|min|mins|minutes|hours|days)$/.test(words);
  if (!isOfToken || isOtherTime || namesUnit) return false;
  const saysLifetime = /\bexp$|expir|ttl|life|valid|duration|\bage\b|maxage|timeout/.test(words);
  const hasUnits = texts.length > 0 && texts.every((text) => WITH_UNIT.test(text));
  return (saysLifetime || hasUnits) && texts.every((text) => isAcceptedBy(seconds, text));
}

function isAcceptedBy(converter: Converter, text: string): boolean {
  return orUndefined(() => converter.parse(text)) !== undefined;
}
