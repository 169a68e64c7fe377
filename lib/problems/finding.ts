import { LIMITS } from './limits';
import type { Origin, ProblemCode } from './problem';

/** A value that a message talks about. */
export interface Subject {
  readonly text: string;
  readonly masked: boolean;
}

/**
 * A problem before it is masked and worded. Values and other people's sentences have their own
 * slots and never go in `message` or `hints`, which is what lets `publish` guard them all.
 */
export interface Finding {
  readonly code: ProblemCode;
  /** The value that the sentence starts with. */
  readonly subject?: Subject;
  /** Empty where the application words the problem itself, in `reason`. */
  readonly message: string;
  /** Words from a converter, a validator or other code that may have repeated a value. */
  readonly reason?: string;
  /** The reason is known not to depend on the subject. */
  readonly reasonIsFixed?: boolean;
  /** Further lines. */
  readonly hints?: readonly string[];
  readonly key?: string | undefined;
  readonly field?: string | undefined;
  readonly origin?: Origin | undefined;
  /** The key or name that is not set. If another error explains why, this one is left out. */
  readonly restsOn?: string | undefined;
  /** How many findings this one stands for, which are not kept. */
  readonly count?: number;
}

/** Collects what one piece of work finds, so that it is reported at once. */
export class Findings {
  constructor(
    readonly errors: Finding[] = [],
    readonly warnings: Finding[] = [],
  ) {}

  /** A view through which errors too become warnings. */
  asWarnings(): Findings {
    return new Findings(this.warnings, this.warnings);
  }

  /** Also counts those that are not kept. */
  get errorCount(): number {
    return this.errors.length + (this.errors.at(-1)?.count ?? 1) - 1;
  }

  error(finding: Finding): void {
    keep(this.errors, finding);
  }

  warn(finding: Finding): void {
    keep(this.warnings, finding);
  }

  /** Takes over what was found elsewhere, and tells whether that was free of errors. */
  include(other: Findings | undefined, about?: Pick<Finding, 'key' | 'field'>): boolean {
    for (const finding of other?.errors ?? []) this.error({ ...finding, ...about });
    for (const finding of other?.warnings ?? []) this.warn({ ...finding, ...about });
    return !other?.errors.length;
  }
}

function keep(findings: Finding[], finding: Finding): void {
  if (findings.length < LIMITS.findings) findings.push(finding);
  else {
    const count = (findings[LIMITS.findings]?.count ?? 0) + (finding.count ?? 1);
    findings[LIMITS.findings] = { code: 'limit', message: 'more are not listed', count };
  }
}

export function missingKeys(errors: readonly Finding[]): Set<string | undefined> {
  return new Set(errors.filter(({ code }) => code === 'missing').map(({ key }) => key));
}

/** Two classes that read one entry find the same things about it, which then have one identity. */
export function identityOf({ code, key, field, origin, message, reason, hints }: Finding): string {
  return JSON.stringify([code, key ?? field, origin?.source, origin?.line, message, reason, hints]);
}

/** The words of anything thrown. Errors from another realm, as under Jest, are no `Error`. */
export function reasonOf(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : '';
}
