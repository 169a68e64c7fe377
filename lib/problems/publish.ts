import type { Finding, Subject } from './finding';
import { holdsSecret, mask, maskEmbedded, REDACTED } from './masking';
import { printable, shorten } from './printable';
import { originOf, type Problem } from './problem';

const LONGEST_VALUE = 80;
const LONGEST_LINE = 500;
/** Shorter secrets, such as `1` or `on`, would match ordinary words. */
const SHORTEST_SEARCHED_SECRET = 4;

/**
 * Words a finding. Every error and warning passes through here, and nowhere else does a value
 * become part of a message.
 *
 * @param secrets The masked values read so far, which a reason about another value may repeat.
 */
export function publish(finding: Finding, secrets: Iterable<string> = []): Problem {
  const { code, subject, key, field, origin } = finding;
  const lines = [...sentenceOf(finding, secrets), ...(finding.hints ?? [])];
  const message = lines.map(tidy).join('\n');
  return {
    code,
    message: subject ? `${quote(subject)} ${message}` : message,
    ...(key !== undefined && { key: tidy(key) }),
    ...(field !== undefined && { field }),
    ...(origin && { origin: originOf(origin) }),
  };
}

function sentenceOf(finding: Finding, secrets: Iterable<string>): string[] {
  const { subject, message, reason, reasonIsFixed } = finding;
  if (!reason) return [message];
  if (reasonIsFixed) return [`${message}: ${reason}`];
  // Searching the reason for the secret is not enough: it may be there cut, decoded or re-cased.
  if (subject && holdsSecret(subject)) {
    return [message, 'the reason is not shown, as it may repeat the secret'];
  }
  return [`${message}: ${maskEmbedded(without(secrets, reason))}`];
}

function without(secrets: Iterable<string>, text: string): string {
  return [...secrets]
    .filter((secret) => secret.length >= SHORTEST_SEARCHED_SECRET && text.includes(secret))
    .sort((a, b) => b.length - a.length)
    .reduce((rest, secret) => rest.replaceAll(secret, REDACTED), text);
}

function quote(subject: Subject): string {
  const text = printable(shorten(mask(subject), LONGEST_VALUE));
  if (subject.masked) return text;
  return text.includes('"') && !text.includes("'") ? `'${text}'` : `"${text}"`;
}

function tidy(line: string): string {
  return printable(shorten(line, LONGEST_LINE));
}
