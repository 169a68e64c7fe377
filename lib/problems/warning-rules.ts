/**
 * The rules of all warnings. A rule is a family of warnings that a team would switch off together.
 * Programs list these names in `ignoreWarnings`, so a name is never removed or given a new meaning.
 * docs/warnings.md explains each rule.
 */
export const WARNING_RULES = [
  // Files and their lines.
  'encoding',
  'file-format',
  'unread-file',
  'file-order',
  'profile',
  'malformed-line',
  'duplicate-key',
  // Names.
  'unread-key',
  'unread-variable',
  'deprecated-key',
  'conflicting-variables',
  'copied-variable',
  'system-variable',
  'service-link',
  // Values.
  'blank-secret',
  'unresolved-value',
  'placeholder-syntax',
  'stray-character',
  'quotes',
  'inline-comment',
  'escape',
  'value-syntax',
  // Classes and modules.
  'declaration',
  'second-instance',
  'several-roots',
  'not-checked',
] as const;

export type WarningRule = (typeof WARNING_RULES)[number];

/** An item of `ignoreWarnings`: a whole rule, or a rule for one key. */
export type IgnoredWarning = WarningRule | `${WarningRule}:${string}`;

export function isIgnored(
  { rule, key }: { readonly rule: WarningRule; readonly key?: string | undefined },
  ignored: readonly IgnoredWarning[],
): boolean {
  return ignored.includes(rule) || (key !== undefined && ignored.includes(`${rule}:${key}`));
}
