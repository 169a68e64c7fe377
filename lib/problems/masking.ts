import type { Subject } from './finding';

export const REDACTED = '[redacted]';

const SECRET_WORDS =
  'pass(?:wo?r?d|phrase)|pwd|(?<![a-z])pass(?![a-z])|secret|token|credential|(?:private|api|access)[-_. ]?key';
const SECRET_NAME = new RegExp(SECRET_WORDS, 'i');
/** `password=x` or `"token": "x"` inside a connection string, a query or JSON. */
const SECRET_SETTING = new RegExp(
  String.raw`((?:${SECRET_WORDS})[\w-]{0,20}["']? {0,3}=|(?:${SECRET_WORDS})[\w-]{0,20}["'] {0,3}:)( {0,3})(?:"[^]*?(?<!\\)"|'[^]*?(?<!\\)'|[^&;\n]+)`,
  'gi',
);

const BASE64_LINE = /^[A-Za-z\d+/]{16,8192}$/;
const CAMEL_CASE = /^[A-Z]?[a-z]+(?:[A-Z][a-z]+)*$/;

/** Whether a key or a variable says that it holds a secret. */
export function namesSecret(name: string): boolean {
  return SECRET_NAME.test(name);
}

/** A value as people may see it. */
export function mask({ text, masked }: Subject): string {
  return masked ? REDACTED : maskEmbedded(text);
}

/** Whether all or part of a value is hidden by `mask`. */
export function holdsSecret(subject: Subject): boolean {
  return subject.masked || maskEmbedded(subject.text) !== subject.text;
}

/** Hides the secrets that otherwise public text carries inside it. */
export function maskEmbedded(text: string): string {
  return maskUrlPasswords(text).replace(SECRET_SETTING, `$1$2${REDACTED}`);
}

/**
 * This does not use `URL`: the URLs that end up in messages are the broken ones, often broken by
 * a `/`, `#` or `@` in the password. So all from the user's colon to the last `@` is hidden.
 */
function maskUrlPasswords(text: string): string {
  if (!text.includes('@')) return text;
  return text
    .split('://')
    .map((part) => {
      const colon = part.indexOf(':');
      const at = part.lastIndexOf('@');
      if (colon === -1 || at < colon || part.startsWith('mailto:')) return part;
      return part.slice(0, colon + 1) + REDACTED + part.slice(at);
    })
    .join('://');
}

/** A key that no class declares may be a piece of a secret, left by a mistyped line. */
export function maskStrayKey(key: string, text: string): string {
  if (/^=?$/.test(text) && BASE64_LINE.test(key) && !CAMEL_CASE.test(key)) return REDACTED;
  const space = key.search(/\s/);
  const firstWord = key.slice(0, space);
  return space !== -1 && namesSecret(firstWord) ? `${firstWord} ${REDACTED}` : maskEmbedded(key);
}

/**
 * For pieces of a value, such as a list's items. Cut from its URL, a password no longer looks like
 * one.
 */
export function piecesOf(whole: Subject): (text: string) => Subject {
  const masked = holdsSecret(whole);
  return (text) => (text === whole.text ? whole : { text, masked });
}
