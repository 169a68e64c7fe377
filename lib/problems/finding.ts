import { LIMITS } from './limits';
import type { Origin, ProblemCode } from './problem';
import type { Text } from './text';

/**
 * A problem before it is masked and worded. Values and other people's sentences have their own
 * properties and never go in `message` or `hints`, which is what lets `publish` guard them all.
 */
export interface Finding {
  readonly code: ProblemCode;
  /** The value that the sentence starts with. */
  readonly subject?: Text | undefined;
  /** Empty where the application words the problem itself, in `reason`. */
  readonly message: string;
  /** Words from a converter, a validator or other code that may have repeated a value. */
  readonly reason?: string | undefined;
  /** The texts that this code could see. Default: the subject. */
  readonly seen?: readonly Text[];
  /** Finds out whether the reason would be the same for any other value. */
  readonly isReasonFixed?: (() => boolean) | undefined;
  /** The message where the reason must be left out. */
  readonly withoutReason?: string;
  /** Further lines. */
  readonly hints?: readonly string[];
  readonly key?: string | undefined;
  /** For a key that no class declares, its text. The key may then be a piece of a secret. */
  readonly strayText?: string | undefined;
  readonly field?: string | undefined;
  readonly origin?: Origin | undefined;
  /** The key or name that is not set. If another error explains why, this one is left out. */
  readonly restsOn?: string | undefined;
  /** It is a warning that may explain why a key is missing. */
  readonly mayHideKey?: boolean;
  /** How many findings this one stands for, which are not kept. */
  readonly count?: number;
}

/**
 * The one way in which a step fails. Whoever can go on without its result catches this, mostly by
 * `Findings.attempt`. With no finding, the cause has been reported already.
 */
export class Failure extends Error {
  readonly findings: readonly Finding[];

  constructor(findings: Finding | Iterable<Finding> = []) {
    super('a step of loading the configuration has failed');
    this.findings = 'code' in findings ? [findings] : [...findings];
  }
}

/** Runs a step, and lets `recover` give the result, or throw another failure, if it fails. */
export function onFailure<T>(step: () => T, recover: (failure: Failure) => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof Failure) return recover(error);
    throw error;
  }
}

/** Runs a step, and adds what only the caller knows to the findings of its failure. */
export function withContext<T>(step: () => T, more: (finding: Finding) => Partial<Finding>): T {
  return onFailure(step, ({ findings }) => {
    throw new Failure(findings.map((finding) => ({ ...finding, ...more(finding) })));
  });
}

/** The result of a probe, or `undefined` if it throws anything at all. */
export function orUndefined<T>(probe: () => T): T | undefined {
  try {
    return probe();
  } catch {
    return undefined;
  }
}

/** Collects what one piece of work finds, so that it is reported at once. */
export class Findings {
  readonly errors: Finding[] = [];
  readonly warnings: Finding[] = [];
  /** A failure reaches every value that needs the failed one, but is one error. */
  private readonly recorded = new WeakSet<Finding>();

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

  warnOfAll(findings: readonly Finding[]): void {
    for (const finding of findings) this.warn(finding);
  }

  /**
   * A step's result. If it fails, that is recorded and the result is `undefined`.
   *
   * @param context What only the caller knows of the failure's findings.
   */
  attempt<T>(step: () => T, context?: Partial<Finding>): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      for (const finding of error.findings) {
        if (!this.recorded.has(finding)) this.error({ ...finding, ...context });
        this.recorded.add(finding);
      }
      return undefined;
    }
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

/** A declaration that cannot work. */
export function mistake(message: string, ...hints: string[]): Failure {
  return new Failure({ code: 'definition', message, hints });
}
