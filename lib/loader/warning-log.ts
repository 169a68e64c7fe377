import { type Finding, identityOf } from '../problems/finding';
import type { Problem } from '../problems/problem';
import { countOf, formatLine, MAX_SHOWN, publish } from '../problems/report';
import type { SecretTest } from '../problems/text';
import type { ParseOptions, PropsLogger } from './options';

/** Keeps every warning, and logs as many as a report would show. */
export class WarningLog {
  private readonly findings = new Map<string, Finding>();

  /** Where warnings go if there is no `logger` option. */
  defaultLogger: PropsLogger = console;

  constructor(
    public loggerOption: ParseOptions['logger'],
    private readonly isSecret?: SecretTest,
  ) {}

  private get logger(): PropsLogger | false {
    return this.loggerOption ?? this.defaultLogger;
  }

  /** Logs a line after the boot. A throw of the logger is caught, as it would end the process. */
  say(line: string): void {
    try {
      if (this.logger) this.logger.warn(line);
    } catch {
      // The logger itself has failed, so this error cannot be logged.
    }
  }

  /**
   * Takes over from the log of an earlier load, and logs only the new warnings. A warning whose
   * line has only moved is not new.
   */
  succeed(earlier: WarningLog): void {
    const causeOf = (finding: Finding): string =>
      identityOf({
        ...finding,
        message: finding.message.replace(/(?<=line |:)\d+/g, ''),
        origin: finding.origin && { source: finding.origin.source },
      });
    const known = new Set(Array.from(earlier.findings.values(), causeOf));
    this.loggerOption = earlier.loggerOption;
    this.defaultLogger = earlier.defaultLogger;
    const news = [...this.findings.values()].filter((finding) => !known.has(causeOf(finding)));
    for (const line of this.linesOf(news, MAX_SHOWN)) this.say(line);
  }

  all(): Problem[] {
    return Array.from(this.findings.values(), (finding) => publish(finding, this.isSecret));
  }

  add(found: readonly Finding[]): void {
    if (found.length === 0) return;
    const room = MAX_SHOWN - this.findings.size;
    const findings = found.filter((finding) => {
      const identity = identityOf(finding);
      return !this.findings.has(identity) && this.findings.set(identity, finding);
    });
    if (this.logger) for (const line of this.linesOf(findings, room)) this.logger.warn(line);
  }

  private linesOf(findings: readonly Finding[], room: number): string[] {
    if (room < 0) return [];
    const lines = findings.slice(0, room).map((each) => formatLine(publish(each, this.isSecret)));
    const more = findings.length - room;
    return more > 0 ? [...lines, `and ${countOf(more, 'more warning')}`] : lines;
  }
}
