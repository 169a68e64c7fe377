import type { Finding } from './finding';
import type { Problem } from './problem';
import { formatNotes, formatReport, publish } from './report';

/**
 * Everything that is wrong with a configuration. Its message is the report.
 *
 * @example
 * if (error instanceof PropsError) console.log(error.problems.map((problem) => problem.key));
 */
export class PropsError extends Error {
  /** Every problem, up to 10,000 and one that counts the rest. The message shows the first 50. */
  declare readonly problems: Problem[];

  /** @internal The lines that end the report. */
  declare readonly notes: readonly string[];

  static {
    this.prototype.name = 'PropsError';
  }

  /** @param notes Lines that end the report. */
  constructor(problems: readonly Problem[], notes: readonly string[] = []) {
    super([formatReport(problems), formatNotes(notes)].filter(Boolean).join('\n\n'));
    // Nest prints an error's enumerable properties, which would repeat the report as data.
    Object.defineProperties(this, { problems: { value: [...problems] }, notes: { value: notes } });
    // A problem's last line also starts with "at", so the frames are set apart from the report.
    this.stack = this.stack?.replace(this.message, () => `${this.message}\n`);
  }
}

/** The error for findings that belong to no load. Any value in them is hidden. */
export function errorOf(findings: readonly Finding[]): PropsError {
  return new PropsError(findings.map((finding) => publish(finding)));
}

/**
 * Runs the body of a public function. If nobody catches the error, Node prints the report and the
 * line that called `caller`. The library's own frames are left out.
 */
export function reportingToCaller<T>(caller: (...args: never[]) => unknown, body: () => T): T {
  try {
    return body();
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
    const trace = { stack: '' };
    Error.captureStackTrace(trace, caller);
    const frames = trace.stack
      .split('\n')
      .filter((line) => /^\s+at (?!(?:.* \()?node:)/.test(line));
    error.stack = [`${error.name}: ${error.message}\n`, ...frames].join('\n');
    throw error;
  }
}

/** The error for a call that is wrong in itself, whatever the files hold. */
export function definitionError(message: string): PropsError {
  return errorOf([{ code: 'definition', message }]);
}
