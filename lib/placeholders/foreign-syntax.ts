import type { Finding } from '../problems/finding';
import { namesSecret } from '../problems/secret-names';
import type { Load } from '../slots/model';
import { holdsSecret, isSecret, isSecretSlot } from '../slots/secrecy';
import { isVariableLike, type PlaceholderUse, type Written } from './look-up';
import { type Placeholder, soleNameIn } from './template';

// The syntax of other tools, as far as it changes a value or stops a load. The warnings about it
// are in advice/placeholders.ts.

/** Stands for a name that may be a piece of a secret. */
export const HIDDEN_NAME = '...';

/** A placeholder in another tool's syntax, which is read here as a name and a fallback. */
export interface ForeignSyntax {
  /** @param fallback The text after the colon, up to the first placeholder in that text. */
  readonly test: (name: string, fallback: string, load: Load) => boolean;
  /** The message may show the fallback only where the fallback is a variable's name. */
  readonly message: (name: string, fallback: string) => string;
  /** The placeholder is misread even where its name is set. */
  readonly always?: boolean;
}

/** Log4j's `${env:NAME:-text}` has a fallback of its own after the name. */
const variableIn = (fallback: string): string => fallback.replace(/:[^]*/, '');

/** The forms whose "fallback" is no value at all, but an error message, a name or an address. */
export const NON_VALUES: readonly ForeignSyntax[] = [
  {
    test: (_, fallback) => /^\?(?![\w.-]+=)/.test(fallback),
    message: (name) =>
      `${name} is not set, and the shell's :? is only a fallback here: set it, and write \${${name}} to require it`,
  },
  {
    test: (name, fallback, load) =>
      name.toLowerCase() === 'env' &&
      (/^[A-Z][A-Z\d]*_[A-Z\d_]+(?::|$)|^[A-Z]+:-/.test(fallback) ||
        (/^[A-Z_]\w*(?::|$)/.test(fallback) && load.hasVariable(variableIn(fallback)))),
    message: (_, fallback) =>
      `\${env:${variableIn(fallback)}} gives that name as text, and not the variable: write \${${variableIn(fallback)}}`,
    always: true,
  },
  {
    test: (name, fallback) =>
      (fallback.startsWith('//') && /^[a-z][a-z\d-]*$/.test(name)) ||
      (fallback.includes('/') && /^(?:vault|ssm|secretsmanager)$/.test(name)),
    message: (name) =>
      `\${${name}:...} is not fetched, and gives its address as text: pass the value in sources, or write \${NAME} for a variable`,
  },
];

/** Words what is wrong with a placeholder, if it is written in one of these forms. */
export function findForeignSyntax(
  forms: readonly ForeignSyntax[],
  { written, placeholder, name, isSet }: PlaceholderUse,
  load: Load,
): Pick<Finding, 'message' | 'hints'> | undefined {
  if (!placeholder.fallback || placeholder.shell) return undefined;
  const fallback = startOfFallback(placeholder);
  const form = forms.find(({ test, always }) => (always || !isSet) && test(name, fallback, load));
  if (!form) return undefined;

  const isNameWritten =
    soleNameIn(written.text) === name ||
    (isVariableLike(name) && written.text.includes(`\${${name}:`));
  return {
    message: form.message(isNameWritten ? name : HIDDEN_NAME, fallback),
    hints: ['if the text after the colon is meant as the fallback, write :- before it'],
  };
}

/** `${JWT_SECRET:?required}` must never make `?required` the secret, so it is an error. */
export function nonValueOfSecret(use: PlaceholderUse, load: Load): Finding | undefined {
  const found = use.isSet ? undefined : findForeignSyntax(NON_VALUES, use, load);
  if (!found) return undefined;
  const { written, placeholder, name } = use;
  const isForSecret =
    isSecretSlot(written.slot.readFor ?? written.slot) ||
    isSecret(written, load) ||
    namesSecret(name === 'env' ? startOfFallback(placeholder) : name);
  return isForSecret ? { code: 'placeholder', ...found } : undefined;
}

function startOfFallback({ fallback: [first] = [] }: Placeholder): string {
  return typeof first === 'string' ? first : '';
}

/** A placeholder's name as a message may show it. Inside a secret it may be a piece of the secret. */
export function shownName(
  name: string | undefined,
  written: Written,
  isWhole: boolean,
  load: Load,
): string {
  return name !== undefined && (isWhole || !holdsSecret(written, load)) ? name : HIDDEN_NAME;
}

/** A `.env` file is shared with shells and Compose, and never with Spring. */
export function isInEnvFile({ match }: Written): boolean {
  return match?.source.traits.kind === '.env';
}

export function dashedMessage(name: string): string {
  return `a shell's \${${name}-text} is one name here, which is not set: write \${${name}:-text}`;
}

/** A shell's `NAME-text`. `MY-VAR` and `db-host` are names. */
const DASHED = /^([A-Z_][A-Z\d_]*)-(?![A-Z][A-Z\d_.-]*$)([^]*)$/;

/** `${URL-postgres://localhost}` as a shell reads it: the fallback starts after the dash. */
export function asShellReads({
  name: [first, ...more],
  fallback,
  shell,
}: Placeholder): Placeholder | undefined {
  const [, name, start = ''] = (typeof first === 'string' && DASHED.exec(first)) || [];
  if (name === undefined) return undefined;
  const rest = fallback ? [shell ? ':-' : ':', ...fallback] : [];
  return { name: [name], fallback: [start, ...more, ...rest].filter((piece) => piece !== '') };
}

/** Whether a placeholder is like `${N:-1}`, which gives 1 in a shell and minus 1 in Spring. */
export function isMinusOne({ shell, fallback }: Placeholder): boolean {
  return shell === true && fallback?.length === 1 && fallback[0] === '1';
}
