import { bytes } from '../../converters/bytes';
import type { Converter } from '../../converters/converter';
import { duration, seconds } from '../../converters/duration';
import { jsonItemsIn } from '../../converters/list';
import { urlText } from '../../converters/url';
import { hasPlaceholder } from '../../formats/entry';
import { namesSecret } from '../../problems/secret-names';
import { variableFor } from '../../sources/variable-name';

/**
 * A type, as `@Prop` names it and as TypeScript does. Without a `spec`, the compiler's record is
 * enough.
 */
export interface Guess {
  readonly spec: string;
  readonly type: string;
  readonly isRecorded?: boolean;
}

/** A value that a type is guessed from. */
export interface Sample {
  readonly text: string;
  /** In YAML or JSON it is a string, though it may look like a number. */
  readonly isQuoted: boolean;
  /** It is `[]` or `{}` there. */
  readonly isCollection: boolean;
}

export const STRING: Guess = { spec: 'String', type: 'string', isRecorded: true };

const WHOLE = /^(?:0|-?[1-9]\d{0,14})$/;
const WITH_UNIT = /^\d[\d.]* ?[a-z]|^P/;
/** Digits under these names are no amounts. */
const LABELS =
  /\b(?:id|ids|version|code|zip|phone|pin|password|pass|passwd|pwd|secret|token|key|salt|name|user|username|prefix|suffix|mode|umask|tag|release|number)$|\bversion\b/;

const number = (spec: string): Guess => ({ spec, type: 'number' });

/**
 * Each guess, the words that a key must have for it, and what every value must be. None changes a
 * value.
 */
const GUESSES: readonly (readonly [Guess, key: RegExp, fits: (text: string) => boolean])[] = [
  [
    { spec: 'Boolean', type: 'boolean', isRecorded: true },
    /^/,
    (text) => text === 'true' || text === 'false',
  ],
  [
    number('t.port'),
    /\bports?$/,
    (text) => WHOLE.test(text) && Number(text) >= 0 && Number(text) <= 65535,
  ],
  [
    number('t.duration'),
    /time|ttl|interval|delay|duration|period|wait|expir|\bage\b|idle|keep ?alive|backoff|window|retention/,
    (text) => WITH_UNIT.test(text) && reads(duration, text),
  ],
  [
    number('t.bytes'),
    /size|bytes|limit|memory|buffer|quota|heap|upload|\bmax\b/,
    (text) => /\d ?[kmgt]i?b$/i.test(text) && reads(bytes, text),
  ],
  [STRING, LABELS, () => true],
  [number('t.int'), /^/, (text) => WHOLE.test(text)],
  [
    { ...number('Number'), isRecorded: true },
    /^/,
    (text) => /^-?\d{1,9}(?:\.\d{1,6})?$/.test(text) && String(Number(text)) === text,
  ],
  [
    { spec: 't.url', type: 'string' },
    /\b(?:url|uri|endpoint)$/,
    (text) => /^[\w+.:-]+:\/\/\S+$/.test(text) && reads(urlText, text),
  ],
];

export function listOfGuess({ spec, type }: Guess): Guess {
  return {
    spec: `[${spec}]`,
    type: `readonly ${type.startsWith('readonly') ? `(${type})` : type}[]`,
  };
}

export function recordOfGuess({ spec, type }: Guess): Guess {
  return { spec: `t.record(${spec})`, type: `Readonly<Record<string, ${type}>>` };
}

/**
 * The type that fits all these values of one key. Whatever is doubtful is a string.
 *
 * @param isPart They are items or entries, where a blank would be lost by any type but a string.
 * @param isSetHere Whether the files themselves set a placeholder's name.
 */
export function guess(
  key: string,
  settings: readonly Sample[],
  isPart: boolean,
  isSetHere: (name: string) => boolean,
): Guess {
  const set = isPart ? settings : settings.filter(({ text }) => text.trim() !== '');
  if (set.some(({ isCollection }) => isCollection)) {
    if (set.every(({ text }) => text === '{}')) return recordOfGuess(STRING);
    return set.some(({ text }) => text === '{}')
      ? { spec: 't.json', type: 'unknown' }
      : listOfGuess(STRING);
  }
  const texts = set.map(({ text }) => {
    const [, name = '', fallback = text] = /^\$\{([A-Z][A-Z\d_]*):-?([^${}]+)\}$/.exec(text) ?? [];
    return isSetHere(name) ? text : fallback;
  });
  if (set.some(({ isQuoted }) => isQuoted) || texts.some(hasPlaceholder)) return STRING;

  const words = wordsOf(key).join(' ');
  if (!isPart && texts.length > 0 && texts.every(isArrayOfStrings)) return listOfGuess(STRING);
  const isList =
    !isPart &&
    /(?:[^su]s|list)$/.test(words) &&
    !namesSecret(key) &&
    texts.some((text) => /,\D|,.*,/.test(text) || (words.endsWith('ports') && text.includes(',')));
  const items = isList ? texts.flatMap((text) => text.split(/, ?/)) : [];
  // Digits alone, as in `1,000`, may be one number.
  const areItems =
    items.every((item) => /^[\w.:/*@-]+$/.test(item)) &&
    items.some((item) => /\D/.test(item) || words.endsWith('ports'));
  return areItems ? listOfGuess(guessScalar(key, items)) : guessScalar(key, texts);
}

/** As in `ORIGINS=["a","b"]`. */
function isArrayOfStrings(text: string): boolean {
  const items = jsonItemsIn(text) ?? [];
  return items.length > 0 && items.every((item) => item.text !== undefined && !item.json);
}

/** The lower-case words of a key, in ASCII. */
export function wordsOf(key: string): string[] {
  return (
    variableFor(key.normalize('NFKD').replace(/\p{M}/gu, ''), '')
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? []
  );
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
  return (saysLifetime || hasUnits) && texts.every((text) => reads(seconds, text));
}

function reads(converter: Converter, text: string): boolean {
  try {
    converter.parse(text);
    return true;
  } catch {
    return false;
  }
}
