import { jsonItemsIn } from '../converters/list';
import { codeOf, INVISIBLE, nameOfCharacter } from '../formats/damage';
import type { WarningRule } from '../problems/warning-rules';
import { ListShape } from '../shapes/list';
import { isSecretSlot } from '../slots/secrecy';
import { SERVICE_LINK } from '../sources/environment';
import { JSON_OBJECT, type SourceKind } from '../sources/source';
import {
  blanksSecret,
  type CheckedText,
  FILES,
  hasBarePercent,
  hasForeignEscape,
  hasInlineComment,
  hasQuotedItems,
  hasRawPassword,
  hasStrayQuotes,
  hasStraySpace,
  holdsSeveralUrls,
  isNoMountedTemplate,
  isTakenFromService,
  isWholeSecretOfStore,
  namesSetValue,
  namesSetVariable,
  SECOND_URL,
  standsForSecret,
  USER_AND_PASSWORD,
} from './text-conditions';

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
