import type { Finding, Subject } from './finding';
import { holdsSecret, mask, maskEmbedded, type Redact } from './masking';
import { printable, shorten } from './printable';
import { originOf, type Problem } from './problem';
import { UNLISTED } from './report';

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
  const { subject, message, reason, reasonIsFixed } = finding;
  if (!reason) return [message || 'is not valid'];
  if (!message) return [maskEmbedded(redact(reason, LONGEST_LINE * 2))];
  if (reasonIsFixed) return [`${message}: ${reason}`];
  // Searching the reason for the secret is not enough: it may be there cut, decoded or re-cased.
  if (subject && holdsSecret(subject)) {
    return [message, 'the reason is not shown, as it may repeat the secret'];
  }
  return [`${message}: ${maskEmbedded(redact(reason, LONGEST_LINE * 2))}`];
}

function quote(subject: Subject): string {
  const text = printable(shorten(mask(subject), LONGEST_VALUE));
  if (subject.masked) return text;
  return text.includes('"') && !text.includes("'") ? `'${text}'` : `"${text}"`;
}

function tidy(line: string): string {
  return printable(shorten(line, LONGEST_LINE));
}
