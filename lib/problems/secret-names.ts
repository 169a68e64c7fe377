import { bounded } from './limits';

/** Words that mark a secret wherever they stand in a name. */
const SECRET_WORD =
  /pass(?:wo?r?d|phrase|code)|pwd|(?<!com|by|sur|over|under|tres|multi|low|high|band)pass\b|secret(?!ar)|token(?!i[sz])|credential|(?:private|api|access|signing|encryption|hmac|master) ?key/;
/**
 * Words that mark a secret only at the end of a name. `auth.issuer` and `salt-rounds` are no
 * secrets.
 */
const SECRET_LAST_WORD =
  /\b(?:(?:db|pg|mysql|mongo|redis|root|admin|user)?pw|pat|creds|salt|pepper|dsn|auth|authori[sz]ation|bearer|mnemonic|webhook(?: ?ur[il])?|headers? cookie|(?:signing|encryption|jwt|master|license|hmac|account|app)key)s?$/;
/** Last words that only name a version or a form, as in `STRIPE_KEY_LIVE` and `SSH_KEY_BASE64`. */
const QUALIFIERS =
  /(?: (?:v?\d*|live|test|prod(?:uction)?|dev|staging|sandbox|base|b64|hex|pem|old|new|current|previous|primary|secondary))+$/;
const KIND_OF_KEY = /(\w+) keys?$/;
/**
 * Kinds of key that look something up, as `cache.key` does. Any other kind, such as `stripe.key`,
 * is a secret.
 */
const LOOKUP_KEYS =
  /^(?:cache|redis|partition|routing|binding|primary|foreign|sort|range|hash|shard|index|unique|group|row|column|field|object|bucket|message|record|map|lookup|lock|queue|idempotency|metadata|header|label|tag|translation|project|config|public|publishable|site|hot|shortcut|max|min|id|the|a|my|some)$/;

/**
 * A quick first test. Every secret's name has one of these stems, and most other names have none.
 */
const STEMS =
  /pass|pw|pat(?![a-z])|secret|token|cred|key|salt|pepper|dsn|auth|bearer|mnemonic|webhook|cookie/i;

/** Last words that measure the secret just before them, as in `TOKEN_TTL_SEC` and `encryptionKeyLength`. */
const MEASURE =
  /(?:token|secret|key|password)s? (?:min |max )?(?:alg|algo|algorithm|length|size|bits|ttl|expires(?: in| after)?|expire|expiry|expiration|lifetime|age|validity|duration|timeout|interval|rotation)(?: time)?(?: in)?(?: (?:ms|s|secs?|seconds|mins?|minutes|hours|days|bytes|bits))?$/;
/**
 * Last words that point to a key, as in `SIGNING_KEY_ID`. They do not count for other secrets: Vault's
 * `SECRET_ID` is a password, and AWS's `ACCESS_KEY_ID` is half of one.
 */
const POINTER_TO_KEY =
  /(?<!access ?)key (?:id|name|alias|arn|path|file|dir|type|version|format|encoding|provider)$/;

/** Whether a key or a variable says that it holds a secret, and does not only describe a secret. */
export function namesSecret(name: string): boolean {
  if (!mentionsSecret(name)) return false;
  const end = wordsOf(name).slice(-80);
  return !MEASURE.test(end) && !POINTER_TO_KEY.test(end);
}

/** Whether a name has a word for a secret, as both `JWT_TOKEN` and `JWT_TOKEN_TTL` do. */
export function mentionsSecret(name: string): boolean {
  if (!STEMS.test(name)) return false;
  const words = wordsOf(name);
  const end = words.slice(-80).replace(QUALIFIERS, '');
  const kind = KIND_OF_KEY.exec(end)?.[1];
  return (
    SECRET_WORD.test(words) ||
    SECRET_WORD.test(name.toLowerCase()) ||
    SECRET_LAST_WORD.test(end) ||
    (kind !== undefined && !LOOKUP_KEYS.test(kind))
  );
}

/** A name in lower case, with a space between its words. */
function wordsOf(name: string): string {
  return bounded(name)
    .replace(/([a-z])(?=[A-Z])|([A-Z])(?=[A-Z][a-z])/g, '$1$2 ')
    .toLowerCase()
    .replace(/(?<=[a-z]{2})\d+/g, ' ')
    .replace(/[^a-z\d]+/g, ' ');
}
