import type { Finding } from './finding';
import { holdsSecret, maskEmbedded, type Redact, REDACTED } from './masking';
import { printable, shorten } from './printable';
import { originOf, type Problem } from './problem';
import { UNLISTED } from './report';
import { isSecret, type Text } from './text';

const LONGEST_VALUE = 80;
const LONGEST_LINE = 500;

/**
 * Words a finding. Every error and warning passes through here, and nowhere else does a value
 * become part of a message.
 *
 * @param redact Takes out the masked values of the load, which a reason about another may repeat.
 */
export function publish(finding: Finding, redact: Redact = (text) => text): Problem {
  const { code, subject, key, field, origin, count } = finding;
  const lines = [...sentenceOf(finding, redact), ...(finding.hints ?? [])];
  const start = subject ? `${quote(subject)} ` : count ? `${count} ` : '';
  const problem = {
    code,
    message: start + lines.map(tidy).join('\n'),
    ...(key !== undefined && { key: tidy(key) }),
    ...(field !== undefined && { field }),
    ...(origin && { origin: originOf(origin) }),
  };
  if (count) UNLISTED.set(problem, count);
  return problem;
}

function sentenceOf(finding: Finding, redact: Redact): string[] {
  const { subject, message, reason, withoutReason, seen = subject ? [subject] : [] } = finding;
  if (!reason) return [message || 'is not valid'];
  const redacted = redact(reason, LONGEST_LINE * 2);
  if (!message) return [maskEmbedded(redacted)];
  if (!seen.some(holdsSecret)) return [`${message}: ${maskEmbedded(redacted)}`];

  // Searching the reason for the secret is not enough: it may be there cut, decoded or re-cased.
  if (isReasonFixed(finding)) return [`${message}: ${redacted}`];
  if (withoutReason) return [withoutReason];
  return [message, 'the reason is not shown, as it may repeat a secret'];
}

function isReasonFixed(finding: Finding): boolean {
  try {
    return finding.isReasonFixed?.() === true;
  } catch {
    return false;
  }
}

function quote(subject: Text): string {
  if (isSecret(subject)) return REDACTED;
  const text = printable(shorten(maskEmbedded(subject.text), LONGEST_VALUE));
  return text.includes('"') && !text.includes("'") ? `'${text}'` : `"${text}"`;
}

function tidy(line: string): string {
  return printable(shorten(line, LONGEST_LINE));
}
