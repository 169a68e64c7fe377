import { bounded, CUT } from './limits';
import { namesSecret } from './secret-names';

export const REDACTED = '[redacted]';

/** Secrets that are known by their shape. The first group of each pattern is not masked. */
const SECRET_PATTERNS = [
  /(-----BEGIN [A-Z ]{0,30}PRIVATE KEY[A-Z ]{0,10}-----)[^]*/g,
  /\b(Bearer +|Basic +(?=[\w+/]{0,99}[A-Z\d=]))[\w.~+/=-]{4,}/g,
  /\b((?:bearer|BEARER) +)[\w.~+/=-]{8,}/g,
  // A URL that was cut inside its password, at a `#` or a line end. Digits alone would be a port.
  /(:\/\/[\w.%-]{0,99}:)(?=\d{0,9}[a-z])[^\s/@:]{1,999}$/gi,
  /(hooks\.slack\.com\/\w+\/|discord(?:app)?\.com\/api\/webhooks\/)[\w/-]+/g,
  /(?<![\w-])()(?:gh[pousr]_|github_pat_|glpat-|xox[abprs]-|[sr]k_(?:live|test)_|sk-|whsec_|AIza|eyJ)[\w.-]{16,}/g,
];

/** `password=` or `"token":` inside a connection string, a query or JSON. */
const SETTING =
  /(?<![\w.-])((?:(?:api|access|private) )?[\w.-]+)(?:["']? {0,3}=|["'] {0,3}:) {0,3}/gi;
/**
 * A header such as `X-Api-Key: abc`. Without `X-`, a space must follow, as `token-service:8080` is
 * a host.
 */
const HEADER =
  /(?<![\w-])((X-[\w-]+(?=:)|(?:\w+-[\w-]+|Authorization|ApiKey)(?=: )): *)(?!Bearer |Basic |\s)[^,;\n]+/gi;
const ENCLOSED =
  /"[^]*?(?:(?<!\\)"|$)|'[^]*?(?:(?<!\\)'|$)|\{(?:\}\}|[^}]|\}(?!\s?;)){0,9999}[^]*?(?:\}(?=\s?;)|$)/y;
/** Only in a query does `&` end a value. */
const IN_QUERY = /[^&\n]*/y;
const ELSEWHERE = /[^;\n]*/y;

/**
 * A shorter secret, such as `1` or `on`, is taken out of a message only where it is a whole word.
 */
const SHORTEST_INSIDE_WORDS = 4;

const BASE64_LINE = /^[A-Za-z\d+/]{16,8192}$/;
/** Only letters, with a lower-case letter after each capital. */
const CAMEL_CASE = /^(?!.*[A-Z](?![a-z]))[A-Za-z]*$/;

/**
 * A value as a message may show it: hidden whole if it is a secret, or else with embedded secrets
 * hidden.
 */
export function mask(text: string, isSecret: boolean): string {
  return isSecret ? REDACTED : maskEmbedded(text);
}

/** Whether a text carries a secret inside it, as `postgres://app:hunter2@db` does. */
export function hasEmbeddedSecret(text: string): boolean {
  return maskEmbedded(text) !== text;
}

/** Hides the secrets that otherwise public text carries inside it. */
export function maskEmbedded(text: string): string {
  const looked = bounded(text);
  let shown = maskSettings(maskUrlPasswords(looked)).replace(
    HEADER,
    (header, start: string, name: string) => (namesSecret(name) ? start + REDACTED : header),
  );
  for (const shape of SECRET_PATTERNS) shown = shown.replace(shape, `$1${REDACTED}`);
  // What follows the cut may be the end of a secret whose start was not seen.
  const cut = looked === text ? -1 : shown.indexOf(CUT);
  return cut === -1 ? shown : `${shown.slice(0, cut)}...`;
}

/** What `maskEmbedded` hides, such as a URL's password. */
export function embeddedSecrets(text: string): string[] {
  const [start = '', ...kept] = maskEmbedded(text).split(REDACTED);
  let from = start.length;
  return kept.map((next, index) => {
    const end =
      index === kept.length - 1 ? text.length - next.length : text.indexOf(next, from + 1);
    const secret = text.slice(from, end);
    from = end + next.length;
    return secret.replace(/^["']|["']$/g, '');
  });
}

function maskSettings(text: string): string {
  let shown = '';
  let from = 0;
  for (const { 0: setting, 1: name = '', index } of text.matchAll(SETTING)) {
    const isQuery = /[?&]/.test(text.charAt(index - 1));
    if (index < from || !isSecretSetting(name, isQuery)) continue;
    const start = index + setting.length;
    const bare = isQuery ? IN_QUERY : ELSEWHERE;
    ENCLOSED.lastIndex = bare.lastIndex = start;
    const [value = ''] = ENCLOSED.exec(text) ?? bare.exec(text) ?? [];
    shown += text.slice(from, start) + (value && REDACTED);
    from = start + value.length;
  }
  return shown + text.slice(from);
}

function isSecretSetting(name: string, isQuery: boolean): boolean {
  const special = isQuery ? /^(?:key|sig)$|signature$/i : /^sig$|accesssignature$/i;
  return special.test(name) || namesSecret(name);
}

/**
 * Hides everything from the colon after the user to the last `@`. `URL` is of no use here, because
 * the URLs in messages are the broken ones, often broken by a `/`, `#` or `@` in the password.
 */
function maskUrlPasswords(text: string): string {
  if (!text.includes('@')) return text;
  return text
    .split(/:\/\/(?<!:\/\/[\w.%-]{0,99}:\/\/)/) // Not at the `://` of a password `//…`.
    .map((part, index, parts) => {
      const colon = part.indexOf(':');
      const at = part.lastIndexOf('@');
      if (part.startsWith('mailto:')) return part;
      // A user with no password may be a token: if the user is long, or if the scheme passes tokens
      // that way.
      const token = /^(?![:@])[^/?#:@\s]*(?::(?:x-oauth-basic)?)?(?=@)/.exec(part)?.[0];
      const scheme = parts[index - 1]?.slice(-6);
      if (
        token &&
        scheme &&
        (token.length >= 20 || /(?:https?|wss?|rediss?|nats)$/i.test(scheme))
      ) {
        return REDACTED + part.slice(colon !== -1 && colon < at ? at : token.length);
      }
      return colon === -1 || at < colon
        ? part
        : part.slice(0, colon + 1) + REDACTED + part.slice(at);
    })
    .join('://');
}

/**
 * A key that no class declares may be a piece of a secret, left by a mistyped line.
 *
 * @param isSecretKey Whether a key is that of a secret.
 */
export function maskUnreadKey(key: string, text: string, isSecretKey = namesSecret): string {
  if (/^=?$/.test(text) && BASE64_LINE.test(key) && !CAMEL_CASE.test(key)) return REDACTED;
  // YAML makes one key of `{password:hunter2}`.
  const colon = key.indexOf(':');
  if (colon !== -1 && text === '' && isSecretKey(key.slice(0, colon))) {
    return key.slice(0, colon + 1) + REDACTED;
  }
  const space = key.search(/\s/);
  const firstWord = key.slice(0, space);
  // With a space in place of the `=`, the line was split at the padding of a base64 value.
  const isValue = space !== -1 && (text === '=' || isSecretKey(firstWord));
  return isValue ? `${firstWord} ${REDACTED}` : maskEmbedded(key);
}

/**
 * Gives the start of a text, of about `length` characters, without the secrets that it repeats.
 *
 * It gives `undefined` if a secret is a plain word, which the text may have by chance. With the
 * secret `secret`, "Generate strong [redacted]s" would give the secret away.
 */
export type Redact = (text: string, length: number) => string | undefined;

export function redactorOf(texts: readonly string[]): Redact {
  const secrets = new Set(texts);
  const sizes = [...new Set(texts.map(({ length }) => length))].sort((a, b) => b - a);
  return (text, length) => {
    let shown = '';
    for (let at = 0; at < text.length && shown.length < length;) {
      const startsSecret = (size: number): boolean =>
        at + size <= text.length &&
        secrets.has(text.slice(at, at + size)) &&
        (size >= SHORTEST_INSIDE_WORDS || !/\w/.test(text.charAt(at - 1) + text.charAt(at + size)));
      const size = sizes.find(startsSecret);
      if (size && mayBeWordOf(text, at, size)) return undefined;
      shown += size ? REDACTED : text.charAt(at);
      at += size || 1;
    }
    return shown;
  };
}

/** Whether a piece of a text is only letters, and so may be one of the text's own words. */
function mayBeWordOf(text: string, at: number, size: number): boolean {
  return /^[\p{L} ]+$/u.test(text.slice(at, at + Math.min(size, 100)));
}
