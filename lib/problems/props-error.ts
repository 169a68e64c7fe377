import type { Finding } from './finding';
import type { Problem } from './problem';
import { publish } from './publish';
import { formatReport } from './report';

/**
 * Everything that is wrong with a configuration. Its message is the report.
 *
 * @example
 * if (error instanceof PropsError) console.log(error.problems.map((problem) => problem.key));
 */
export class PropsError extends Error {
  /** Every problem. The message shows the first 50. */
  declare readonly problems: Problem[];

  static {
    this.prototype.name = 'PropsError';
  }

  constructor(problems: readonly Problem[]) {
    super(formatReport(problems));
    // Nest prints an error's enumerable properties, which would repeat the report as data.
    Object.defineProperty(this, 'problems', { value: [...problems] });
    // A problem's last line also starts with "at", so the frames are set apart from the report.
    this.stack = this.stack?.replace(this.message, () => `${this.message}\n`);
  }
}

/** @param secrets See `publish`. */
export function errorOf(findings: readonly Finding[], secrets?: readonly string[]): PropsError {
  return new PropsError(findings.map((finding) => publish(finding, secrets)));
}

/** The error for a call that is wrong in itself, whatever the files hold. */
export function definitionError(message: string): PropsError {
  return errorOf([{ code: 'definition', message }]);
}
