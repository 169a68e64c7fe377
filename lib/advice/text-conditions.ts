import { isQuoted, jsonItemsIn } from '../converters/list';
import { jsonIn } from '../formats/json';
import { isWindowsPath } from '../formats/properties/escapes';
import { entriesNamed } from '../placeholders/look-up';
import { orUndefined } from '../problems/finding';
import { namesSecret } from '../problems/secret-names';
import { ListShape } from '../shapes/list';
import type { Load, Slot } from '../slots/model';
import { isSecret, isSecretSlot } from '../slots/secrecy';
import { textOf } from '../slots/slot';
import { isVariable } from '../sources/environment';
import { normalizeKey } from '../sources/key';
import type { Match, SourceKind } from '../sources/source';

// The conditions of the table in text-checks.ts. Each tells a mistake from a text that only looks alike.

/** A text that went into a slot's value. */
export interface CheckedText {
  readonly text: string;
  /** The entry that holds the text. A default has no entry. */
  readonly match: Match | undefined;
  readonly slot: Slot;
  /** The field's type has refused the value, so a check can only say why. */
  readonly isRefused: boolean;
  readonly load: Load;
}

/** The keywords of a content security policy, whose quotes are part of them. */
const POLICY_KEYWORD = /'(?:self|none|strict-dynamic|(?:unsafe|nonce|report|wasm|sha\d{3})-[^']*)'/;

/** The start of a URL after a separator. In `?next=https://b.test`, the second URL is a parameter. */
export const SECOND_URL = /[;,|\s][a-z][a-z\d+.-]{0,30}:\/\//i;

export const USER_AND_PASSWORD = /:\/\/[^\s/?#]*@/;

export const FILES: SourceKind[] = ['properties', 'yaml', 'json'];

/** Whether a blank replaces a secret that is required, or a secret that a lower source sets. */
export function blanksSecret({ slot, load, match }: CheckedText): boolean {
  const { field } = slot;
  const { matches } = slot.layout;
  const { reading, byDefault } = slot.selection;
  if (!match || load.emptyAsUnset === false || reading?.text.trim() !== '') return false;
  // In a file, `password:` and `password: ""` are meant. So is `${NAME:}`.
  if (FILES.includes(match.source.traits.kind) && !match.entry.isNull) return false;
  const template = reading.match === match ? undefined : (reading.match?.entry ?? byDefault)?.text;
  if (template !== undefined && /:-?\}$/.test(template)) return false;

  const lower = matches.filter((each) => each !== reading.match && each.entry.text.trim() !== '');
  const hasLower =
    lower.length > 0 || (template?.includes(':') ?? Boolean(byDefault?.text ?? byDefault?.value));
  // All of a folder's text is masked, which does not make each of its files a secret.
  const isOfSecret = match.source.traits.isSecret
    ? isSecretSlot(slot)
    : isSecret(reading, load) || lower.some(({ source }) => source.traits.isSecret);
  return isOfSecret && (hasLower || (!field.optional && !(reading.match && byDefault)));
}

/**
 * Whether a password is JSON such as `{"username":"a","password":"b"}`. Other JSON, such as a
 * service account, may be meant as the secret.
 */
export function isWholeSecretOfStore({ text, slot, match, load }: CheckedText): boolean {
  if (!slot.shape.converter?.verbatim || !isSecret(textOf(slot), load)) return false;
  const members = jsonIn(text)?.members;
  const names = [slot.key.text, slot.name, match?.entry.key ?? ''].map(normalizeKey);
  const isOwn = (member: string): boolean =>
    namesSecret(member) && names.some((name) => name.endsWith(normalizeKey(member)));
  return (
    !!members &&
    (names.some((name) => /pass(?:word)?$|pwd$/.test(name)) || [...members.keys()].some(isOwn))
  );
}

export function hasStrayQuotes({ text, match, slot: { shape }, isRefused }: CheckedText): boolean {
  if (isRefused || !shape.innermost.converter?.verbatim || POLICY_KEYWORD.test(text)) return false;
  if (/^\\(?:["']|u002)/.test(match?.entry.escaped ?? '')) return false;
  if (isQuoted(text.trimEnd())) return true;
  if (!(shape instanceof ListShape) || jsonItemsIn(text)) return false;
  return /^\[\s*["']/.test(text) || shape.textsIn(text).some(isQuoted);
}

/** `.env` takes off the outer quotes. So `X=['a']` and `X="a","b"` leave quotes in the items. */
export function hasQuotedItems(checked: CheckedText): boolean {
  const { text, match, slot } = checked;
  if (!slot.shape.isList || jsonItemsIn(text)) return false;
  const quote = match?.entry.quote ?? '';
  const hasInnerQuotes = quote !== '' && new RegExp(`${quote}, ?${quote}`).test(text);
  return hasStrayQuotes(hasInnerQuotes ? { ...checked, text: quote + text + quote } : checked);
}

/**
 * An application may split a plain string of several URLs. Nobody splits a URL or a list's item.
 */
export function holdsSeveralUrls({ text, slot, isRefused }: CheckedText): boolean {
  const { shape, parent } = slot;
  const isOneThing = shape.isList || parent?.shape.isList || shape.converter?.name === 'URL';
  if (isRefused || !isOneThing) return false;
  const items = shape instanceof ListShape ? shape.textsIn(text) : [text.trim()];
  return items.some((item) => /^[a-z][\w+.-]*:\/\//i.test(item) && SECOND_URL.test(item));
}

/** A mounted file of several words is a script or a template, and its syntax is its own. */
export function isNoMountedTemplate({ text, match }: CheckedText): boolean {
  return !match?.entry.isFileContent || !/\S\s+\S/.test(text.replace(/\{\{[^{}]*\}\}/, ''));
}

export function hasInlineComment({ match, isRefused }: CheckedText): boolean {
  return !isRefused && !/\\(?:#|u0023)/.test(match?.entry.escaped ?? '');
}

/** `https://${tenant}.shop.test` is the application's own template, unless `tenant` is set. */
export function namesSetValue({ text, load }: CheckedText): boolean {
  const names = Array.from(text.matchAll(/\$\{([\w.]+)\}/g), ([, name = '']) => name);
  return names.some(
    (name) => load.hasVariable(name) || entriesNamed(name, load.sources).length > 0,
  );
}

/** A password, a host or an address never needs a space at its end. `Bearer ` and `app: ` do. */
export function hasStraySpace(checked: CheckedText): boolean {
  const { text, slot, match } = checked;
  if (!slot.shape.converter?.verbatim || text.trim() === '' || /[\r\n]/.test(text)) return false;
  // What a placeholder puts in the middle of a text may need its spaces too.
  if (slot.selection.reading?.text !== match?.entry.text) return false;
  if (hasNameLike(/prefix$|suffix$|separator$|scheme$/i, checked)) return false;
  return isSecretSlot(slot) || /^(?![A-Z][a-z]+$)[\p{L}\d](?:\S*[\p{L}\d/=])?$/u.test(text.trim());
}

/** `DB_SECRET_ARN` is meant to hold an address, and `%error%` may be a pattern for SQL's LIKE. */
export function standsForSecret(checked: CheckedText): boolean {
  const { slot, text } = checked;
  if (text.startsWith('arn:') && hasNameLike(/(?:arn|id|name|path|ref)s?$/i, checked)) return false;
  return isSecretSlot(slot) || /^%[A-Z]+_[A-Z\d_]+%$/.test(text);
}

/** Whether the name of the field, or the key or variable that sets the field, matches a pattern. */
function hasNameLike(pattern: RegExp, { slot, match }: CheckedText): boolean {
  return pattern.test(slot.name) || pattern.test(match?.entry.key ?? '');
}

export function hasForeignEscape({ text, match }: CheckedText): boolean {
  const quote = match?.entry.quote;
  if (quote && text.includes(`\\${quote}`)) return true;
  return quote !== "'" && /\\\$|\$\$/.test(text) && !isWindowsPath(text);
}

export function namesSetVariable({ text, match, load }: CheckedText): boolean {
  if (!match?.source.traits.expands || match.entry.isLiteral) return false;
  const names = Array.from(text.matchAll(/(?<![\\$])\$([A-Za-z_]\w*)/g), ([, name = '']) => name);
  return names.some((name) => load.hasVariable(name));
}

export function isTakenFromService({ match, slot }: CheckedText): boolean {
  if (!match || match !== slot.selection.reading?.match) return false;
  if (slot.field.variables.includes(match.entry.key)) return false;
  return isVariable(match) && match.source.isOfService(match.entry.key);
}

/**
 * Whether a URL's `@` ends a password. In `/@scope/x`, `/x@1.2`, `/users/a@b.test` and `?user=a@b`,
 * the `@` belongs to the path or the query.
 */
export function hasRawPassword({ text }: CheckedText): boolean {
  const [, scheme = '', port = '', between = '', after = ''] =
    /^([^/]*)\/\/[^:]*:([^/?#]*)([^@]*)@(.?)/.exec(text) ?? [];
  if (!/^\d*(?:,|$)/.test(port)) return true;
  if (/[?&][\w.-]+=/.test(between)) return false;
  return !/^(?:http|ws)/i.test(scheme) || !(/\/$|\/.*\//.test(between) || /\d/.test(after));
}

/** A driver decodes the password, and throws on `50%off`. A plain string may be a template with `%s`. */
export function hasBarePercent({ text, slot }: CheckedText): boolean {
  if (slot.shape.innermost.converter?.name !== 'URL') return false;
  return (
    orUndefined(() => decodeURIComponent(USER_AND_PASSWORD.exec(text)?.[0] ?? '')) === undefined
  );
}
