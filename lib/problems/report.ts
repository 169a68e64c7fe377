import { type Finding, orUndefined } from './finding';
import { looksLikeContent } from './looks-like';
import { hasEmbeddedSecret, maskEmbedded, maskUnreadKey, type Redact, REDACTED } from './masking';
import { printable, shorten } from './printable';
import { describeOriginVia, originOf, type Problem } from './problem';
import type { SecretTest, Text } from './text';

const LONGEST_VALUE = 80;
const LONGEST_LINE = 500;
const REASON_WITHHELD = 'the reason is not shown, as it may repeat a secret';

/**
 * Words a finding. Every error and warning passes through here, and nowhere else does a value
 * become part of a message.
 *
 * @param isSecret Without this test, every value is hidden.
 * @param redact Takes the load's secrets out of a reason, as any code may have repeated them.
 */
export function publish(
  finding: Finding,
  isSecret: SecretTest = () => true,
  redact: Redact = (text) => text,
): Problem {
  const { code, subject, key, unreadText, field, origin, via, count, rule } = finding;
  const lines = [...sentenceOf(finding, isSecret, redact), ...(finding.hints ?? [])];
  const start = subject ? `${quote(subject, isSecret)} ` : count ? `${count} ` : '';
  const problem = {
    code,
    message: start + lines.map(tidy).join('\n'),
    ...(key !== undefined && {
      key: tidy(shownKey(key, unreadText)),
    }),
    ...(field !== undefined && { field }),
    ...(origin && { origin: originOf(origin) }),
    ...(origin && via && { via }),
    ...(rule && { rule }),
  };
  if (count) UNLISTED.set(problem, count);
  return problem;
}

/** `@Prop(process.env.DATABASE_URL)` makes a key of a URL with its password. */
function shownKey(key: string, unreadText: string | undefined): string {
  if (unreadText !== undefined) return maskUnreadKey(key, unreadText);
  return looksLikeContent(key) ? maskEmbedded(key) : key;
}

function sentenceOf(finding: Finding, isSecret: SecretTest, redact: Redact): string[] {
  const { subject, message, reason, withoutReason, seen = subject ? [subject] : [] } = finding;
  if (!reason) return [message || 'is not valid'];
  const redacted = redact(reason, LONGEST_LINE * 2);
  const withheld = withoutReason ? [withoutReason] : [message || 'is not valid', REASON_WITHHELD];
  if (redacted === undefined) return withheld;
  if (!message) return [maskEmbedded(redacted)];
  const hasSeenSecret = seen.some((each) => isSecret(each) || hasEmbeddedSecret(each.text));
  if (!hasSeenSecret) return [`${message}: ${maskEmbedded(redacted)}`];

  // Searching the reason for the secret is not enough. The secret may be there cut, decoded or in
  // another case.
  if (orUndefined(() => finding.isReasonFixed?.())) return [`${message}: ${redacted}`];
  return withheld;
}

function quote(subject: Text, isSecret: SecretTest): string {
  if (isSecret(subject)) return REDACTED;
  const text = printable(shorten(maskEmbedded(subject.text), LONGEST_VALUE));
  return text.includes('"') && !text.includes("'") ? `'${text}'` : `"${text}"`;
}

function tidy(line: string): string {
  return printable(shorten(line, LONGEST_LINE));
}

/** How many problems a report spells out, and how many warnings are logged. */
export const MAX_SHOWN = 50;

/** For the last problem of a list that was cut short, the number of problems that it stands for. */
const UNLISTED = new WeakMap<Problem, number>();

export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** A title, then a paragraph for each problem. */
export function formatReport(problems: readonly Problem[], noun = 'problem'): string {
  const paragraphs = problems.slice(0, MAX_SHOWN).map(paragraphOf);
  const count = problems.reduce((sum, problem) => sum + (UNLISTED.get(problem) ?? 1), 0);
  if (problems.length > MAX_SHOWN) paragraphs.push(`  and ${count - MAX_SHOWN} more`);
  return [`${countOf(count, noun)} in the configuration`, ...paragraphs].join('\n\n');
}

/** Lines about a whole load, such as which of its files were not found. */
export function formatNotes(notes: readonly string[]): string {
  return notes.map(printable).join('\n');
}

/** One problem as one line of a log. */
export function formatLine(problem: Problem): string {
  const name = nameOf(problem);
  const place = formatOrigin(problem);
  const message = problem.message.replaceAll('\n', '; ');
  return `${name ? `${name}: ` : ''}${message}${place ? ` (at ${place})` : ''}${formatRule(problem)}`;
}

function paragraphOf(problem: Problem): string {
  const name = nameOf(problem);
  const place = formatOrigin(problem);
  const lines = [name || place, ...problem.message.split('\n'), name && place && `at ${place}`];
  return `  ${lines.filter(Boolean).join('\n    ')}${formatRule(problem)}`;
}

function formatRule({ rule }: Problem): string {
  return rule ? ` [${rule}]` : '';
}

function nameOf({ key, field }: Problem): string {
  return printable(key && field ? `${key} (${field})` : (key ?? field ?? ''));
}

function formatOrigin({ origin, via }: Problem): string {
  return origin ? printable(describeOriginVia(origin, via)) : '';
}
