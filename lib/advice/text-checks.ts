import { isQuoted, jsonItemsIn } from '../converters/list';
import { codeOf, INVISIBLE, nameOfCharacter } from '../formats/damage';
import { jsonIn } from '../formats/json';
import { isWindowsPath } from '../formats/properties/escapes';
import { entriesNamed } from '../placeholders/look-up';
import { orUndefined } from '../problems/finding';
import { namesSecret } from '../problems/secret-names';
import type { WarningRule } from '../problems/warning-rules';
import { ListShape } from '../shapes/list';
import type { Load, Slot } from '../slots/model';
import { isSecret, isSecretSlot } from '../slots/secrecy';
import { textOf } from '../slots/slot';
import { isVariable, SERVICE_LINK } from '../sources/environment';
import { loosen } from '../sources/key';
import { JSON_OBJECT, type Match, type SourceKind } from '../sources/source';

/** A text that went into a slot's value. */
interface CheckedText {
  readonly text: string;
  /** The entry that holds the text. A default has no entry. */
  readonly match: Match | undefined;
  readonly slot: Slot;
  /** The field's type has refused the value, so a check can only say why. */
  readonly isRefused: boolean;
  readonly load: Load;
}

/** A sign that a text is not what its author meant. No message repeats the text: it may be secret. */
export interface TextCheck {
  readonly rule: WarningRule;
  /** The kinds of source in which such a text is a mistake. */
  readonly kinds: readonly SourceKind[];
  /** The pattern is tried only on a text that contains one of these strings. */
  readonly clues?: readonly string[];
  readonly pattern: RegExp;
  readonly when?: (checked: CheckedText) => boolean;
  /**
   * The check looks at the whole expanded value, and not at each entry that went into the value.
   */
  readonly onWhole?: boolean;
  /** The check applies to every type, and not only to types that keep their text as it is. */
  readonly anyType?: boolean;
  /** The warning starts with the value, masked as always. */
  readonly showsValue?: boolean;
  readonly message: string | ((found: string) => string);
  readonly hint: string;
}

const UNRESOLVED = {
  rule: 'unresolved-value',
  message: 'holds a reference that was not resolved',
  hint: 'fix the tool that should have filled it in',
} as const;
const SERVICE_HINT = 'use another variable, or set enableServiceLinks: false on the pod';
/** The keywords of a content security policy, whose quotes are part of them. */
const POLICY_KEYWORD = /'(?:self|none|strict-dynamic|(?:unsafe|nonce|report|wasm|sha\d{3})-[^']*)'/;

/** The start of a URL after a separator. In `?next=https://b.test`, the second URL is a parameter. */
const SECOND_URL = /[;,|\s][a-z][a-z\d+.-]{0,30}:\/\//i;

const USER_AND_PASSWORD = /:\/\/[^\s/?#]*@/;

const FILES: SourceKind[] = ['properties', 'yaml', 'json'];
const VARIABLES: SourceKind[] = ['.env', 'variable'];
/** What a secret store hands over. A password there may hold any characters. */
const STORES: SourceKind[] = ['mounted', 'sources'];
const EVERYWHERE: SourceKind[] = [...FILES, ...VARIABLES, ...STORES, 'overrides', 'default'];

export const TEXT_CHECKS: readonly TextCheck[] = [
  // Secrets that are blank or cannot be used.
  {
    rule: 'blank-secret',
    kinds: ['yaml', 'json', ...VARIABLES, ...STORES],
    pattern: /^\s*$/,
    when: blanksSecret,
    message: 'is blanked by an empty variable, an empty file or a null',
    hint: 'remove the blank, or set emptyAsUnset: false to accept it; emptyAsUnset: true skips a blank variable',
  },
  {
    rule: 'unresolved-value',
    kinds: EVERYWHERE,
    clues: ['encrypted:', 'ENC(', '{cipher}'],
    pattern: /^(?:encrypted:(?=.*[A-Z\d])[\w+/=]+$|ENC\(.+\)$|'?\{cipher\}.)/,
    message: 'is still encrypted',
    hint: 'decrypt it before the application starts, with the tool that encrypted it',
  },
  {
    rule: 'unresolved-value',
    kinds: EVERYWHERE,
    clues: ['{'],
    pattern: JSON_OBJECT,
    when: isWholeSecretOfStore,
    onWhole: true,
    message:
      "is JSON that seems to be a store's whole secret, and not just the value that this field needs",
    hint: 'pass that value, or give the field a nested class',
  },

  // Text that was pasted, or written for another format.
  {
    rule: 'stray-character',
    kinds: EVERYWHERE,
    clues: ['\u00a0', '\u202f', '\u200b', '\u2060', '\ufeff'],
    pattern: new RegExp(`^${INVISIBLE.source}|${INVISIBLE.source}$|\\u200b(?=,)|(?<=, ?)\\u200b`),
    when: ({ match }) => !match?.entry.escaped?.includes('\\u'),
    message: (found) => `has ${nameOfCharacter(found)} at one end`,
    hint: 'delete that character',
  },
  {
    rule: 'quotes',
    kinds: EVERYWHERE,
    clues: ['\u2018', '\u2019', '\u201a', '\u201b', '\u201c', '\u201d', '\u201e', '\xab'],
    pattern: /^[\u2018-\u201e\xab](?=[^\u201c\u201d\xbb]*[\u2018-\u201d\xbb]$)/,
    when: ({ match }) => !match?.entry.quote && !match?.entry.escaped?.includes('\\u'),
    message: (found) => `is in curly quotes (${codeOf(found)}), which are part of the value`,
    hint: 'use straight quotes, or no quotes',
  },
  {
    rule: 'quotes',
    kinds: ['properties', 'variable', 'mounted'],
    pattern: /["']/,
    when: hasStrayQuotes,
    onWhole: true,
    showsValue: true,
    message: 'has quotes, which are kept as part of the value',
    hint: 'remove them, or in a file write \\" for a quote that is meant',
  },
  {
    rule: 'inline-comment',
    kinds: ['properties', 'variable'],
    clues: ['#'],
    pattern: /\s#\s|^\S+\s+#(?![\da-f]{3,8}$)[a-z]/i,
    when: hasInlineComment,
    message: 'has what looks like an inline comment, which is kept as part of the value',
    hint: 'move it to its own line, or in a file write \\# for a # that is meant',
  },
  {
    rule: 'quotes',
    kinds: ['.env'],
    clues: ['"', "'"],
    pattern: /["']/,
    when: hasQuotedItems,
    onWhole: true,
    showsValue: true,
    message: 'has quotes, which are kept as part of its items',
    hint: 'write a, b without them, or ["a", "b"] as JSON',
  },
  {
    rule: 'value-syntax',
    kinds: EVERYWHERE,
    clues: ['://'],
    pattern: SECOND_URL,
    when: holdsSeveralUrls,
    onWhole: true,
    message: 'holds several URLs where one URL, or one item of a list, is expected',
    hint: "separate the items of a list by commas, or name the separator: t.list(String, { separator: ';' })",
  },
  {
    rule: 'escape',
    kinds: ['.env'],
    clues: ['\\', '$$'],
    pattern: /\\\$(?!\{)|(?:^|[:=\s])\$\$[\w-]+\$\$|\\["']/,
    when: hasForeignEscape,
    message: 'has an escape that dotenv-expand or Compose would take out, but that is kept here',
    hint: 'write the value itself, in single quotes',
  },
  {
    rule: 'placeholder-syntax',
    kinds: ['.env'],
    clues: ['$'],
    pattern: /\$[A-Za-z_]/,
    when: namesSetVariable,
    message: 'has a $ before the name of a variable, which stays text',
    hint: 'write ${NAME} to expand it, or put the value in single quotes',
  },
  {
    rule: 'escape',
    kinds: EVERYWHERE,
    clues: ['-----BEGIN'],
    pattern: /^-----BEGIN [A-Z\d ]+-----(?:\\r)?\\n/,
    onWhole: true,
    message: 'is PEM with \\n in place of its line ends, which crypto cannot read',
    hint: 'give the field type: t.pem',
  },
  {
    rule: 'value-syntax',
    kinds: EVERYWHERE,
    clues: ['['],
    pattern: /^\[(?![\da-f]*:[\da-f:.]*\]$|\^|\w-\w\]$|\]|\s*["'])[^[\]]*\]$/i,
    when: ({ slot, text }) => slot.shape instanceof ListShape && !jsonItemsIn(text),
    onWhole: true,
    anyType: true,
    message: 'has brackets, which are kept as part of the first and the last item',
    hint: 'write a, b without them, or ["a", "b"] as JSON',
  },
  {
    rule: 'value-syntax',
    kinds: EVERYWHERE,
    clues: ['@'],
    pattern: /^[a-z][\w+.:-]{0,40}:\/\/[^\s/?#@:]*:[^\s/?#@]*[/?#][^\s@]*@/i,
    when: hasRawPassword,
    onWhole: true,
    message:
      'is a URL whose password seems to hold /, ? or #, so that its user is taken for the host',
    hint: 'percent-encode the password (%2F, %3F, %23), or else the @ that follows (%40)',
  },
  {
    rule: 'value-syntax',
    kinds: EVERYWHERE,
    clues: ['%'],
    pattern: USER_AND_PASSWORD,
    when: hasBarePercent,
    onWhole: true,
    message: 'is a URL whose user or password holds a % that starts no escape',
    hint: 'percent-encode the password: write %25 for a %',
  },
  {
    rule: 'value-syntax',
    kinds: EVERYWHERE,
    pattern: /^\s*0+[1-7][0-7]+\s*$/,
    when: ({ slot: { shape }, isRefused }) =>
      !isRefused && !!shape.converter?.numeric && !shape.converter.harmless,
    onWhole: true,
    anyType: true,
    message: 'starts with 0, but is read as a decimal number',
    hint: 'write 0o before an octal number, or drop the zero',
  },

  // What a script, a template or a platform has left.
  {
    rule: 'stray-character',
    kinds: ['variable', ...STORES],
    clues: ['\n', '\r'],
    pattern: /^[^\r\n]+[\r\n]+$/,
    when: ({ slot }) => slot.shape.converter?.verbatim === true,
    message: 'ends in a line end, which is kept',
    hint: 'make it with printf or echo -n, and save its file with LF line ends',
  },
  {
    rule: 'stray-character',
    kinds: ['variable', ...STORES],
    clues: [' ', '\t'],
    pattern: /^[ \t]|[ \t]$/,
    when: hasStraySpace,
    message: 'has a space at one end, which is kept',
    hint: 'delete that space',
  },
  {
    rule: 'unresolved-value',
    kinds: [...VARIABLES, ...STORES],
    clues: ['undefined', '[object'],
    pattern: /^(?:undefined|\[object Object\])$/,
    message: 'is what a script prints for a value that it lacks',
    hint: 'fix the script that sets it',
  },
  {
    rule: 'unresolved-value',
    kinds: EVERYWHERE,
    clues: ['<n'],
    pattern: /<nil>|<no value>/,
    message: 'holds what a Go template, such as a Helm chart, prints for a value that it lacks',
    hint: 'give the template that value',
  },
  {
    kinds: [...VARIABLES, 'mounted'],
    clues: ['$(', '{{'],
    pattern:
      /\$\([A-Z_][A-Z\d_]*\)|^\$?\{\{[^{}]+\}\}$|:\/\/[^\s/]*\$(?:\([\w.]+\)|\{\{[^{}]+\}\})/,
    when: isNoMountedTemplate,
    ...UNRESOLVED,
  },
  {
    kinds: ['variable', 'mounted'],
    clues: ['${'],
    pattern: /\$\{[A-Z_][A-Z\d_]*[-:?}]|^\$\{[\w.-]+\}$/,
    when: isNoMountedTemplate,
    ...UNRESOLVED,
  },
  {
    kinds: ['variable', 'mounted'],
    clues: ['${'],
    pattern: /:\/\/[^\s/]*\$\{[a-z][\w.]*\}/,
    when: (checked) => isNoMountedTemplate(checked) && namesSetValue(checked),
    ...UNRESOLVED,
  },
  {
    kinds: [...VARIABLES, 'mounted'],
    clues: ['$('],
    pattern: /^\$\([A-Za-z_][\w.-]*\)$/,
    when: ({ slot }) => isSecretSlot(slot),
    ...UNRESOLVED,
  },
  {
    kinds: [...FILES, ...VARIABLES, ...STORES],
    clues: ['%', 'arn:aws'],
    pattern: /^(?:%[A-Za-z_]\w{2,}%|arn:aws[\w-]*:(?:secretsmanager|ssm):.*)$/,
    when: standsForSecret,
    ...UNRESOLVED,
  },
  {
    kinds: FILES,
    clues: ['@'],
    pattern: /(?<![\w.])@[a-z][\w-]*\.[\w.-]*\w@/i,
    ...UNRESOLVED,
  },
  {
    kinds: EVERYWHERE,
    clues: ['{{', '@Microsoft', 'op://', 'ref+', 'vault:', 'ENC['],
    pattern:
      /\{\{-? ?\.[A-Z]|\{\{resolve:|^(?:@Microsoft\.\w*\(|op:\/\/|ref\+\w*:\/\/|vault:[\w-]+\/[^#]*#|ENC\[AES)/,
    ...UNRESOLVED,
  },
  {
    rule: 'service-link',
    kinds: VARIABLES,
    clues: ['p://'],
    pattern: SERVICE_LINK,
    when: ({ match }) => match?.entry.key.endsWith('_PORT') === true,
    message: 'holds the link that Kubernetes sets for a service, and not a port',
    hint: SERVICE_HINT,
  },
  {
    rule: 'service-link',
    kinds: VARIABLES,
    pattern: /^[\da-f.:]{1,45}$/,
    when: isTakenFromService,
    anyType: true,
    message: 'is set by a variable that Kubernetes makes for a service of that name',
    hint: `${SERVICE_HINT}; if it is meant, name the variable in the field's env`,
  },
];

/** Whether a blank replaces a secret that is required, or a secret that a lower source sets. */
function blanksSecret({ slot, load, match }: CheckedText): boolean {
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
function isWholeSecretOfStore({ text, slot, match, load }: CheckedText): boolean {
  if (!slot.shape.converter?.verbatim || !isSecret(textOf(slot), load)) return false;
  const members = jsonIn(text)?.members;
  const names = [slot.key.text, slot.name, match?.entry.key ?? ''].map(loosen);
  const isOwn = (member: string): boolean =>
    namesSecret(member) && names.some((name) => name.endsWith(loosen(member)));
  return (
    !!members &&
    (names.some((name) => /pass(?:word)?$|pwd$/.test(name)) || [...members.keys()].some(isOwn))
  );
}

function hasStrayQuotes({ text, match, slot: { shape }, isRefused }: CheckedText): boolean {
  if (isRefused || !shape.innermost.converter?.verbatim || POLICY_KEYWORD.test(text)) return false;
  if (/^\\(?:["']|u002)/.test(match?.entry.escaped ?? '')) return false;
  if (isQuoted(text.trimEnd())) return true;
  if (!(shape instanceof ListShape) || jsonItemsIn(text)) return false;
  return /^\[\s*["']/.test(text) || shape.textsIn(text).some(isQuoted);
}

/** `.env` takes off the outer quotes. So `X=['a']` and `X="a","b"` leave quotes in the items. */
function hasQuotedItems(checked: CheckedText): boolean {
  const { text, match, slot } = checked;
  if (!slot.shape.isList || jsonItemsIn(text)) return false;
  const quote = match?.entry.quote ?? '';
  const hasInnerQuotes = quote !== '' && new RegExp(`${quote}, ?${quote}`).test(text);
  return hasStrayQuotes(hasInnerQuotes ? { ...checked, text: quote + text + quote } : checked);
}

/**
 * An application may split a plain string of several URLs. Nobody splits a URL or a list's item.
 */
function holdsSeveralUrls({ text, slot, isRefused }: CheckedText): boolean {
  const { shape, parent } = slot;
  const isOneThing = shape.isList || parent?.shape.isList || shape.converter?.name === 'URL';
  if (isRefused || !isOneThing) return false;
  const items = shape instanceof ListShape ? shape.textsIn(text) : [text.trim()];
  return items.some((item) => /^[a-z][\w+.-]*:\/\//i.test(item) && SECOND_URL.test(item));
}

/** A mounted file of several words is a script or a template, and its syntax is its own. */
function isNoMountedTemplate({ text, match }: CheckedText): boolean {
  return !match?.entry.isFileContent || !/\S\s+\S/.test(text.replace(/\{\{[^{}]*\}\}/, ''));
}

function hasInlineComment({ match, isRefused }: CheckedText): boolean {
  return !isRefused && !/\\(?:#|u0023)/.test(match?.entry.escaped ?? '');
}

/** `https://${tenant}.shop.test` is the application's own template, unless `tenant` is set. */
function namesSetValue({ text, load }: CheckedText): boolean {
  const names = Array.from(text.matchAll(/\$\{([\w.]+)\}/g), ([, name = '']) => name);
  return names.some(
    (name) => load.hasVariable(name) || entriesNamed(name, load.sources).length > 0,
  );
}

/** A password, a host or an address never needs a space at its end. `Bearer ` and `app: ` do. */
function hasStraySpace(checked: CheckedText): boolean {
  const { text, slot, match } = checked;
  if (!slot.shape.converter?.verbatim || text.trim() === '' || /[\r\n]/.test(text)) return false;
  // What a placeholder puts in the middle of a text may need its spaces too.
  if (slot.selection.reading?.text !== match?.entry.text) return false;
  if (hasNameLike(/prefix$|suffix$|separator$|scheme$/i, checked)) return false;
  return isSecretSlot(slot) || /^(?![A-Z][a-z]+$)[\p{L}\d](?:\S*[\p{L}\d/=])?$/u.test(text.trim());
}

/** `DB_SECRET_ARN` is meant to hold an address, and `%error%` may be a pattern for SQL's LIKE. */
function standsForSecret(checked: CheckedText): boolean {
  const { slot, text } = checked;
  if (text.startsWith('arn:') && hasNameLike(/(?:arn|id|name|path|ref)s?$/i, checked)) return false;
  return isSecretSlot(slot) || /^%[A-Z]+_[A-Z\d_]+%$/.test(text);
}

/** Whether the name of the field, or the key or variable that sets the field, matches a pattern. */
function hasNameLike(pattern: RegExp, { slot, match }: CheckedText): boolean {
  return pattern.test(slot.name) || pattern.test(match?.entry.key ?? '');
}

function hasForeignEscape({ text, match }: CheckedText): boolean {
  const quote = match?.entry.quote;
  if (quote && text.includes(`\\${quote}`)) return true;
  return quote !== "'" && /\\\$|\$\$/.test(text) && !isWindowsPath(text);
}

function namesSetVariable({ text, match, load }: CheckedText): boolean {
  if (!match?.source.traits.expands || match.entry.isLiteral) return false;
  const names = Array.from(text.matchAll(/(?<![\\$])\$([A-Za-z_]\w*)/g), ([, name = '']) => name);
  return names.some((name) => load.hasVariable(name));
}

function isTakenFromService({ match, slot }: CheckedText): boolean {
  if (!match || match !== slot.selection.reading?.match) return false;
  if (slot.field.variables.includes(match.entry.key)) return false;
  return isVariable(match) && match.source.isOfService(match.entry.key);
}

/**
 * Whether a URL's `@` ends a password. In `/@scope/x`, `/x@1.2`, `/users/a@b.test` and `?user=a@b`,
 * the `@` belongs to the path or the query.
 */
function hasRawPassword({ text }: CheckedText): boolean {
  const [, scheme = '', port = '', between = '', after = ''] =
    /^([^/]*)\/\/[^:]*:([^/?#]*)([^@]*)@(.?)/.exec(text) ?? [];
  if (!/^\d*(?:,|$)/.test(port)) return true;
  if (/[?&][\w.-]+=/.test(between)) return false;
  return !/^(?:http|ws)/i.test(scheme) || !(/\/$|\/.*\//.test(between) || /\d/.test(after));
}

/** A driver decodes the password, and throws on `50%off`. A plain string may be a template with `%s`. */
function hasBarePercent({ text, slot }: CheckedText): boolean {
  if (slot.shape.innermost.converter?.name !== 'URL') return false;
  return (
    orUndefined(() => decodeURIComponent(USER_AND_PASSWORD.exec(text)?.[0] ?? '')) === undefined
  );
}
