import { isQuoted } from '../converters/likely-causes';
import { jsonItemsIn } from '../converters/list';
import { isSecret } from '../problems/text';
import { ListShape } from '../shapes/list';
import type { Load, Slot } from '../slots/model';
import { textOf } from '../slots/slot';
import { isVariable, SERVICE_LINK } from '../sources/environment';
import type { Match } from '../sources/source';

/** A text that went into a slot's value. */
interface Input {
  readonly text: string;
  /** Absent for the slot's whole text, with its placeholders expanded. */
  readonly match?: Match;
  readonly slot: Slot;
  readonly isRefused: boolean;
  readonly load: Load;
}

/** What some tool makes of a value. No sentence repeats the text, which may be a secret. */
export interface TextCheck {
  /**
   * What to test: the whole `value`, or each entry in it that is a `variable`, a `file`'s or `any`.
   */
  readonly of: 'value' | 'variable' | 'file' | 'any';
  readonly pattern: RegExp;
  readonly when?: (input: Input) => boolean;
  /** It matters also to types that read their text, and not only to those that keep it. */
  readonly anyType?: boolean;
  /** The warning starts with the value, masked as always. */
  readonly showsValue?: boolean;
  readonly message: string;
  readonly hint: string;
}

export const IF_MEANT = 'if it is meant, give the field type: t.custom(String)';
const UNRESOLVED = {
  message: 'holds a reference that was not resolved',
  hint: `mend the tool that should have filled it in; ${IF_MEANT}`,
};
const SERVICE_HINT = 'use another variable, or set enableServiceLinks: false on the pod';

export const TEXT_CHECKS: readonly TextCheck[] = [
  {
    of: 'value',
    pattern: /["']/,
    when: hasStrayQuotes,
    showsValue: true,
    message: 'has quotes, which are kept as part of the value',
    hint: 'remove them, or in a file write \\" for a quote that is meant',
  },
  {
    of: 'any',
    pattern: /^\s*$/,
    when: blanksSecret,
    message: 'is blanked by an empty variable',
    hint: 'unset the variable, or set emptyAsUnset: true to skip it or false to take it',
  },
  {
    of: 'variable',
    pattern: /^[^\r\n]+(?:\r\n?|\n)$/,
    when: ({ slot, match }) => slot.shape.converter?.verbatim === true && !match?.entry.quote,
    message: 'ends in a line end, which is kept',
    hint: 'make it with printf or echo -n, and save its file with LF line ends',
  },
  {
    of: 'variable',
    pattern: /^(?:undefined|\[object Object\])$/,
    message: 'is what a script prints for a value that it lacks',
    hint: `mend the script that sets it; ${IF_MEANT}`,
  },
  {
    of: 'any',
    pattern: /<nil>|<no value>/,
    message: 'holds what a Go template, such as a Helm chart, prints for a value that it lacks',
    hint: `give the template that value; ${IF_MEANT}`,
  },
  { of: 'variable', pattern: /\$\([A-Z_][A-Z\d_]*\)|^\$?\{\{[^{}]+\}\}$/, ...UNRESOLVED },
  {
    of: 'variable',
    pattern: /\$\{[A-Z_][A-Z\d_]*[-:?}]|^\$\{[\w.-]+\}$/,
    when: ({ match }) => match?.entry.line === undefined,
    ...UNRESOLVED,
  },
  {
    of: 'any',
    pattern:
      /\{\{-? ?\.[A-Z]|\{\{resolve:|^(?:@Microsoft\.\w*\(|op:\/\/|ref\+\w*:\/\/|vault:[\w-]+\/[^#]*#|ENC\[AES)/,
    ...UNRESOLVED,
  },
  { of: 'file', pattern: /(?<![\w.])@[a-z][\w-]*\.[\w.-]*\w@/i, ...UNRESOLVED },
  {
    of: 'variable',
    pattern: /\$[A-Za-z_]/,
    when: namesSetVariable,
    message: 'has a $ before the name of a variable, which stays text',
    hint: 'write ${NAME} to expand it, or put the value in single quotes',
  },
  {
    of: 'any',
    pattern: /\s#\s|^\S+\s+#(?![\da-f]{3,8}$)[a-z]/i,
    when: ({ match, isRefused }) =>
      !isRefused &&
      match?.source.traits.keepsQuotes === true &&
      !match.entry.isSecret &&
      !/\\(?:#|u0023)/.test(match.entry.escaped ?? ''),
    message: 'has what looks like an inline comment, which is kept as part of the value',
    hint: 'move it to its own line, or in a file write \\# for a # that is meant',
  },
  {
    of: 'variable',
    pattern: SERVICE_LINK,
    when: ({ match }) => match?.entry.key.endsWith('_PORT') === true,
    message: 'holds the link that Kubernetes sets for a service, and not a port',
    hint: SERVICE_HINT,
  },
  {
    of: 'variable',
    pattern: /^[\da-f.:]{1,45}$/,
    anyType: true,
    when: isTakenFromService,
    message: 'is set by a variable that Kubernetes makes for a service of that name',
    hint: `${SERVICE_HINT}; if it is meant, name the variable in the field's env`,
  },
  {
    of: 'value',
    pattern: /^-----BEGIN [A-Z\d ]+-----(?:\\r)?\\n/,
    message: 'is PEM with \\n in place of its line ends, which crypto cannot read',
    hint: 'give the field type: t.pem',
  },
  {
    of: 'value',
    pattern: /^\[(?![\da-f]*:[\da-f:.]*\]$|\^|\w-\w\]$|\])[^[\]]*\]$/i,
    anyType: true,
    when: ({ slot, text }) =>
      slot.shape instanceof ListShape && !/^\[\s*["']/.test(text) && !jsonItemsIn(text),
    message: 'has brackets, which are kept as part of the first and the last item',
    hint: 'write a, b without them, or ["a", "b"] as JSON',
  },
  {
    of: 'value',
    pattern: /^[a-z][\w+.:-]{0,40}:\/\/[^\s/?#@:]*:[^\s/?#@]*[/?#][^\s@]*@/i,
    when: hasRawPassword,
    message:
      'is a URL whose password seems to hold /, ? or #, so that its user is taken for the host',
    hint: 'percent-encode the password (%2F, %3F, %23), or else the @ that follows (%40)',
  },
  {
    of: 'value',
    pattern: /^\s*0+[1-7][0-7]+\s*$/,
    anyType: true,
    when: ({ slot: { shape }, isRefused }) =>
      !isRefused && !!shape.converter?.numeric && !shape.converter.harmless,
    message: 'starts with 0, but is read as a decimal number',
    hint: 'write 0o before an octal number, or drop the zero',
  },
];

/** A masked field that is required, or that has a value further down. */
function blanksSecret({ slot, load, match }: Input): boolean {
  const { reading, matches, byDefault, field } = slot;
  if (!match || !isVariable(match)) return false;
  if (load.layers.emptyAsUnset !== undefined || reading?.text.trim() !== '') return false;
  // With `${NAME:}`, its author allows it to be empty.
  const template = reading.match === match ? undefined : (reading.match?.entry ?? byDefault)?.text;
  if (template !== undefined && /:-?\}$/.test(template)) return false;
  const lower = matches.filter((each) => each !== reading.match && each.entry.text.trim() !== '');
  const hasLower =
    lower.length > 0 || (template?.includes(':') ?? Boolean(byDefault?.text ?? byDefault?.value));
  const isMasked = isSecret(textOf(slot)) || lower.some(({ source }) => source.traits.isSecret);
  return isMasked && (hasLower || (!field.optional && !(reading.match && byDefault)));
}

function namesSetVariable({ text, match, load }: Input): boolean {
  if (!match?.source.traits.expands || match.entry.isLiteral) return false;
  const names = Array.from(text.matchAll(/\$([A-Za-z_]\w*)/g), ([, name = '']) => name);
  return names.some((name) => load.layers.environments.some((source) => source.variable(name)));
}

function isTakenFromService({ match, slot }: Input): boolean {
  if (!match || match !== slot.reading?.match || slot.field.variables.includes(match.entry.key)) {
    return false;
  }
  return isVariable(match) && match.source.isOfService(match.entry.key);
}

/** Not a path with an `@`, such as `/@scope/x`, `/x@1.2` or `/users/a@b.test`, nor `?user=a@b`. */
function hasRawPassword({ text }: Input): boolean {
  const [, scheme = '', port = '', between = '', after = ''] =
    /^([^/]*)\/\/[^:]*:([^/?#]*)([^@]*)@(.?)/.exec(text) ?? [];
  if (!/^\d*(?:,|$)/.test(port)) return true;
  if (/[?&][\w.-]+=/.test(between)) return false;
  return !/^(?:http|ws)/i.test(scheme) || !(/\/$|\/.*\//.test(between) || /\d/.test(after));
}

function hasStrayQuotes({ text, slot: { shape, reading }, isRefused }: Input): boolean {
  const { entry, source } = reading?.match ?? {};
  if (!source?.traits.keepsQuotes || /^\\(?:["']|u002)/.test(entry?.escaped ?? '')) return false;
  if (isRefused || !shape.innermost.converter?.verbatim) return false;
  if (isQuoted(text.trimEnd())) return true;
  if (!(shape instanceof ListShape) || jsonItemsIn(text)) return false;
  return /^\[\s*["']/.test(text) || shape.textsIn(text).some(isQuoted);
}
