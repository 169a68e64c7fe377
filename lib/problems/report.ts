import { printable } from './printable';
import { describeOrigin, type Problem } from './problem';

/** How many problems a report spells out, and how many warnings are logged. */
export const MOST_SHOWN = 50;

/** For the last problem of a list that was cut short, how many it stands for. */
export const UNLISTED = new WeakMap<Problem, number>();

export function countOf(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** A title, then a paragraph for each problem. */
export function formatReport(problems: readonly Problem[], noun = 'problem'): string {
  const paragraphs = problems.slice(0, MOST_SHOWN).map(paragraphOf);
  const count = problems.reduce((sum, problem) => sum + (UNLISTED.get(problem) ?? 1), 0);
  if (problems.length > MOST_SHOWN) paragraphs.push(`  and ${count - MOST_SHOWN} more`);
  return [`${countOf(count, noun)} in the configuration`, ...paragraphs].join('\n\n');
}

/** One problem as one line of a log. */
export function formatLine(problem: Problem): string {
  const name = nameOf(problem);
  const place = placeOf(problem);
  const message = problem.message.replaceAll('\n', '; ');
  return `${name ? `${name}: ` : ''}${message}${place ? ` (at ${place})` : ''}`;
}

function paragraphOf(problem: Problem): string {
  const name = nameOf(problem);
  const place = placeOf(problem);
  const lines = [name || place, ...problem.message.split('\n'), name && place && `at ${place}`];
  return `  ${lines.filter(Boolean).join('\n    ')}`;
}

function nameOf({ key, field }: Problem): string {
  return printable(key && field ? `${key} (${field})` : (key ?? field ?? ''));
}

function placeOf({ origin }: Problem): string {
  return origin ? printable(describeOrigin(origin)) : '';
}
