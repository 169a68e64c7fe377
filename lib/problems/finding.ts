import { LIMITS } from './limits';
import type { Origin, ProblemCode } from './problem';
import type { Text } from './text';
import type { WarningRule } from './warning-rules';

/**
 * A problem before it is masked and worded. A value goes in `subject`, and another library's words
 * go in `reason`. Neither goes in `message` or `hints`. That is how `publish` can mask them all.
 */
export interface Finding {
  readonly code: ProblemCode;
  /** The value that the sentence starts with. */
  readonly subject?: Text | undefined;
  /** Empty if the application words the problem itself, in `reason`. */
  readonly message: string;
  /** Words from a converter, a validator or other code that may have repeated a value. */
  readonly reason?: string | undefined;
  /** The texts that the code which gave `reason` could see. Default: the subject. */
  readonly seen?: readonly Text[];
  /** Finds out whether the reason would be the same for any other value. */
  readonly isReasonFixed?: (() => boolean) | undefined;
  /** The message to use if `reason` must be left out. */
  readonly withoutReason?: string;
  /** Lines that are shown under the message. */
  readonly hints?: readonly string[];
  readonly key?: string | undefined;
  /** For a key that no class declares, the key's text. Such a key may be a piece of a secret. */
  readonly unreadText?: string | undefined;
  readonly field?: string | undefined;
  readonly origin?: Origin | undefined;
  readonly via?: readonly Origin[] | undefined;
  /** The key or name that is not set. If another error explains why, this finding is left out. */
  readonly restsOn?: string | undefined;
  /** The finding is a warning that may explain why a key is missing. */
  readonly mayHideKey?: boolean;
  /** How many dropped findings this finding stands for. */
  readonly count?: number;
  readonly rule?: WarningRule | undefined;
}

/** A finding that stops nothing by itself. Its rule is the name by which it can be switched off. */
export interface Warning extends Finding {
  readonly rule: WarningRule;
}

/**
 * What a step throws when it cannot go on. A caller that can go on without the step's result
 * catches the failure, mostly with `Findings.attempt`. A failure with no finding has been reported
 * already.
 */
export class Failure extends Error {
  readonly findings: readonly Finding[];

  constructor(findings: Finding | Iterable<Finding> = []) {
    super('a step of loading the configuration has failed');
    this.findings = 'code' in findings ? [findings] : [...findings];
  }
}

/** Runs a step. If the step fails, `recover` gives the result or throws another failure. */
export function onFailure<T>(step: () => T, recover: (failure: Failure) => T): T {
  try {
    return step();
  } catch (error) {
    if (error instanceof Failure) return recover(error);
    throw error;
  }
}

/** Runs a step. If the step fails, adds what only the caller knows to each finding. */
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

/** Collects the errors and warnings of one piece of work, so that they come in one report. */
export class Findings {
  readonly errors: Finding[] = [];
  readonly warnings: Warning[] = [];
  /** A failure reaches every value that needs the failed value, but is recorded only once. */
  private readonly recorded = new WeakSet<Finding>();

  /** The number of errors, with those that were dropped past the limit. */
  get errorCount(): number {
    return this.errors.length + (this.errors.at(-1)?.count ?? 1) - 1;
  }

  error(finding: Finding): void {
    keep(this.errors, finding, NOT_LISTED);
  }

  /** Past the limit, each rule's warnings are counted apart, so that the rule can still be ignored. */
  warn(warning: Warning): void {
    keep(this.warnings, warning, { ...NOT_LISTED, rule: warning.rule });
  }

  warnOfAll(warnings: readonly Warning[]): void {
    for (const warning of warnings) this.warn(warning);
  }

  /** Records a warning, or else the same finding as an error, which no rule can switch off. */
  warnOrError(warning: Warning, isError: boolean): void {
    if (isError) this.error({ ...warning, rule: undefined });
    else this.warn(warning);
  }

  /**
   * Runs a step and returns its result. If the step fails, records the failure and returns
   * `undefined`.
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

const NOT_LISTED: Finding = { code: 'limit', message: 'more are not listed' };

/** Adds a finding to a list. Past the limit, only counts it, in a copy of `counter`. */
function keep<T extends Finding>(findings: T[], finding: T, counter: T): void {
  if (findings.length < LIMITS.findings) {
    findings.push(finding);
    return;
  }
  let at = LIMITS.findings;
  while (at < findings.length && findings[at]?.rule !== counter.rule) at++;
  findings[at] = { ...counter, count: (findings[at]?.count ?? 0) + (finding.count ?? 1) };
}

export function missingKeys(errors: readonly Finding[]): Set<string | undefined> {
  return new Set(errors.filter(({ code }) => code === 'missing').map(({ key }) => key));
}

/**
 * Identifies a finding. If two classes read one entry and find the same fault, both get one
 * identity.
 */
export function identityOf({ code, key, field, origin, message, reason, hints }: Finding): string {
  return JSON.stringify([code, key ?? field, origin?.source, origin?.line, message, reason, hints]);
}

/** The message of anything thrown. An error from another realm, as under Jest, is no `Error`. */
export function reasonOf(thrown: unknown): string {
  if (typeof thrown === 'string') return thrown;
  const message = (thrown as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : '';
}

/** The failure for a declaration that cannot work. */
export function definitionFailure(message: string, ...hints: string[]): Failure {
  return new Failure({ code: 'definition', message, hints });
}
