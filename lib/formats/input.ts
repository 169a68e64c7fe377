import { Budget } from '../problems/budget';
import { Failure, type Finding, Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { WarningRule } from '../problems/warning-rules';

/**
 * A text that is being parsed. It has the name for messages, the findings, and the load's budget.
 */
export class Input {
  constructor(
    readonly source: string,
    readonly findings = new Findings(),
    readonly budget = new Budget(),
  ) {}

  at(line: number | undefined): Origin {
    return { source: this.source, line };
  }

  warn(
    rule: WarningRule,
    message: string,
    line: number | undefined,
    more?: Partial<Finding>,
  ): void {
    this.findings.warn({ code: 'ambiguous', message, origin: this.at(line), ...more, rule });
  }

  /** Reports a syntax error. The message must quote nothing, as any text may be a secret. */
  malformed(message: string, line?: number, ...hints: string[]): Failure {
    return new Failure({ code: 'syntax', message, hints, origin: this.at(line) });
  }

  pastLimit(message: string, line?: number): Failure {
    return new Failure({ code: 'limit', message, origin: this.at(line) });
  }
}
