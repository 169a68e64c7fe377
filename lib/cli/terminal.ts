import { printable } from '../problems/printable';
import type { Problem } from '../problems/problem';
import { formatReport } from '../problems/report';

/** What a command prints, and its exit status: 0, 1 for a bad configuration, 2 for a wrong call. */
export interface Outcome {
  readonly status: 0 | 1 | 2;
  readonly out?: string;
  readonly err?: string;
}

/** The command was called wrongly. The message says what to pass instead. */
export class WrongCall extends Error {}

const STYLES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33 };

/** Colours text for a stream, if that is a terminal and `NO_COLOR` is not set. */
export function paint(
  text: string,
  style: keyof typeof STYLES,
  stream: NodeJS.WriteStream = process.stdout,
): string {
  const isColoured = stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  return isColoured ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** A report with a coloured title, or nothing if there is nothing to report. */
export function paintReport(
  problems: readonly Problem[],
  noun: 'problem' | 'warning',
  stream: NodeJS.WriteStream,
): string {
  if (problems.length === 0) return '';
  return formatReport(problems, noun).replace(/^.*/, (title) =>
    paint(title, noun === 'problem' ? 'red' : 'yellow', stream),
  );
}

/** JSON in which no control character is left raw. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).split('\n').map(printable).join('\n');
}
