import { isWindowsPath } from '../formats/properties/escapes';
import {
  asShellReads,
  dashedMessage,
  findForeignSyntax,
  type ForeignSyntax,
  isInEnvFile,
  NON_VALUES,
  shownName,
} from '../placeholders/foreign-syntax';
import type { PlaceholderUse } from '../placeholders/look-up';
import { fixedNameOf } from '../placeholders/template';
import type { Warning } from '../problems/finding';
import { DEFAULT_ORIGIN } from '../problems/problem';
import type { Load } from '../slots/model';
import { aboutSlot } from '../slots/slot';

type Wording = Pick<Warning, 'message' | 'hints'>;

const FOREIGN_FORMS: readonly ForeignSyntax[] = [
  ...NON_VALUES,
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

/** Warnings for a placeholder that another tool would read in another way. */
export function placeholderWarnings(use: PlaceholderUse, load: Load): Warning[] {
  const { slot, match } = use.written;
  const found = [
    backslashEscape(use),
    dashedFallback(use, load),
    findForeignSyntax(FOREIGN_FORMS, use, load),
  ];
  return found
    .filter((wording) => wording !== undefined)
    .map((wording) => ({
      code: 'ambiguous',
      rule: 'placeholder-syntax',
      ...wording,
      ...aboutSlot(slot, match?.entry ?? DEFAULT_ORIGIN),
    }));
}

/** `\${x}` is an escape to Spring and Quarkus. In `C:\data\${x}` and `${a}\${x}` it is a path. */
function backslashEscape({ written: { text }, placeholder }: PlaceholderUse): Wording | undefined {
  if (!placeholder.followsBackslash || isWindowsPath(text) || /\}\\+\$\{|\\[^\\$]/.test(text)) {
    return undefined;
  }
  return {
    message: 'has a backslash before a placeholder, which does not escape it here',
    hints: [
      'write $${ for a literal ${; if the backslash is meant, put it in a key of its own, and use a placeholder for that key',
    ],
  };
}

/** Outside a `.env` file, `${URL-postgres://localhost}` is the name `URL-postgres` and a fallback. */
function dashedFallback(use: PlaceholderUse, load: Load): Wording | undefined {
  const { written, placeholder, isSet, isWhole } = use;
  if (isSet || isInEnvFile(written) || !fixedNameOf(placeholder)) return undefined;
  const dashed = placeholder.fallback && asShellReads(placeholder);
  const name = dashed && shownName(fixedNameOf(dashed), written, isWhole, load);
  return name === undefined ? undefined : { message: dashedMessage(name) };
}
