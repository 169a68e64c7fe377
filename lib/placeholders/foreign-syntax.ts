import { isWindowsPath } from '../formats/properties/escapes';
import type { Finding } from '../problems/finding';
import type { Load } from '../slots/model';
import type { Placeholder, Template } from './template';

/** A placeholder in another tool's syntax, which here is a name and a fallback. */
interface ForeignSyntax {
  /** @param fallback The text after the colon, up to any placeholder in it. */
  readonly test: (name: string, fallback: string, load: Load) => boolean;
  /** It may name the placeholder's name, but the fallback only where that is a variable's name. */
  readonly message: (name: string, fallback: string) => string;
  /** The fallback is no value at all, so it must never become a secret. */
  readonly isNoValue?: boolean;
  /** It is misread also where the name is set. */
  readonly always?: boolean;
}

/** Log4j's `${env:NAME:-text}` has a fallback of its own after the name. */
const variableIn = (fallback: string): string => fallback.replace(/:[^]*/, '');

export const FOREIGN_SYNTAX: readonly ForeignSyntax[] = [
  {
    test: (_, fallback) => /^\?(?![\w.-]+=)/.test(fallback),
    message: (name) =>
      `${name} is not set, and the shell's :? is only a fallback here: set it, and write \${${name}} to require it`,
    isNoValue: true,
  },
  {
    test: (name, fallback, load) =>
      /^env$/i.test(name) &&
      (/^[A-Z][A-Z\d]*_[A-Z\d_]+(?::|$)|^[A-Z]+:-/.test(fallback) ||
        (/^[A-Z_]\w*(?::|$)/.test(fallback) && load.hasVariable(variableIn(fallback)))),
    message: (_, fallback) =>
      `\${env:${variableIn(fallback)}} gives that name as text, and not the variable: write \${${variableIn(fallback)}}`,
    isNoValue: true,
    always: true,
  },
  {
    test: (name, fallback) =>
      (/^[a-z][a-z\d-]*$/.test(name) && fallback.startsWith('//')) ||
      (/^(?:vault|ssm|secretsmanager)$/.test(name) && fallback.includes('/')),
    message: (name) =>
      `\${${name}:...} is not fetched, and gives its address as text: pass the value in sources, or write \${NAME} for a variable`,
    isNoValue: true,
  },
  {
    test: (_, fallback) => /^=[^=]/.test(fallback),
    message: (name) =>
      `the shell's := is a fallback that starts with = here: write \${${name}:-text}`,
  },
  {
    test: (_, fallback) => /^\+[^\d.]/.test(fallback),
    message: (name) =>
      `the shell's :+ is a fallback that starts with + here: set the text itself in ${name}`,
    always: true,
  },
];

export const BACKSLASH_ESCAPE: Finding = {
  code: 'ambiguous',
  message: 'has a backslash before a placeholder, which does not escape it here',
  hints: [
    'write $${ for a literal ${; if the backslash is meant, put it in a key of its own and name that',
  ],
};

/** `\${x}`, the escape of Spring and Quarkus. In `C:\data\${x}` and `${a}\${x}` it is a path's. */
export function hasBackslashEscape(template: Template, text: string): boolean {
  const isEscaped = (piece: Template[number], at: number): boolean =>
    typeof piece === 'string' && piece.endsWith('\\') && typeof template[at + 1] === 'object';
  return template.some(isEscaped) && !isWindowsPath(text) && !/\}\\+\$\{|\\[^\\$]/.test(text);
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

/** `${N:-1}`, which is 1 in a shell and minus 1 in Spring. */
export function isMinusOne({ shell, fallback }: Placeholder): boolean {
  return shell === true && fallback?.length === 1 && fallback[0] === '1';
}
