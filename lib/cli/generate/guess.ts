import { bytes } from '../../converters/bytes';
import type { Converter } from '../../converters/converter';
import { duration, seconds } from '../../converters/duration';
import { jsonItemsIn } from '../../converters/list';
import { urlText } from '../../converters/url';
import { hasPlaceholder } from '../../formats/entry';
import { namesSecret } from '../../problems/secret-names';
import { variableFor } from '../../sources/variable-name';
import type { Setting } from './settings';

/**
 * A type, as `@Prop` names it and as TypeScript does. Without a `spec`, the compiler's record is
 * enough.
 */
export interface Guess {
  readonly spec: string;
  readonly type: string;
  readonly isRecorded?: boolean;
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
    number('t.seconds'),
    /\bjwt\b.*\bexpires in$/,
    (text) => WITH_UNIT.test(text) && reads(seconds, text),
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
    (text) => /^\S{1,99}:\/\/\S\S*$/.test(text) && reads(urlText, text),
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
  settings: readonly Setting[],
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
    const [, name = '', fallback = text] =
      /^\$\{([A-Z][A-Z\d_]*):-?([^${}]{1,999})\}$/.exec(text) ?? [];
    return isSetHere(name) ? text : fallback;
  });
  if (texts.length === 0 || set.some(({ isQuoted }) => isQuoted) || texts.some(hasPlaceholder)) {
    return STRING;
  }

  const words = wordsOf(key).join(' ');
  if (!isPart && texts.every(isArrayOfStrings)) return listOfGuess(STRING);
  const isList =
    !isPart &&
    /(?:[^su]s|list)$/.test(words) &&
    !namesSecret(key) &&
    texts.some((text) => /,\D|,.*,/.test(text) || (words.endsWith('ports') && text.includes(',')));
  const items = isList ? texts.flatMap((text) => text.split(/, ?/)) : [];
  // Digits alone, as in `1,000`, may be one number.
  const areItems =
    items.every((item) => /^[\w.:/*@-]{1,999}$/.test(item)) &&
    items.some((item) => /\D/.test(item) || words.endsWith('ports'));
  return areItems ? listOfGuess(scalar(words, items)) : scalar(words, texts);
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
      .match(/[a-z\d]{1,99}/g) ?? []
  );
}

function scalar(words: string, texts: readonly string[]): Guess {
  return GUESSES.find(([, key, fits]) => key.test(words) && texts.every(fits))?.[0] ?? STRING;
}

function reads(converter: Converter, text: string): boolean {
  try {
    converter.parse(text);
    return true;
  } catch {
    return false;
  }
}
