import { type Finding, identityOf } from '../problems/finding';
import type { Problem } from '../problems/problem';
import { publish } from '../problems/publish';
import { countOf, formatLine, MOST_SHOWN } from '../problems/report';
import type { ParseOptions } from './options';

/** Keeps every warning, and logs as many as a report would show. */
export class WarningLog {
  private readonly findings = new Map<string, Finding>();

  constructor(private readonly logger: ParseOptions['logger'] = console) {}

  all(): Problem[] {
    return Array.from(this.findings.values(), (finding) => publish(finding));
  }

  add(found: readonly Finding[]): void {
    const room = MOST_SHOWN - this.findings.size;
    const findings = found.filter((finding) => {
      const identity = identityOf(finding);
      return !this.findings.has(identity) && this.findings.set(identity, finding);
    });
    if (!this.logger || room < 0) return;
    for (const finding of findings.slice(0, room)) this.logger.warn(formatLine(publish(finding)));
    if (findings.length > room) {
      this.logger.warn(`and ${countOf(findings.length - room, 'more warning')}`);
    }
  }
}
