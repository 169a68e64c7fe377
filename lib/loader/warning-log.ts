import type { Finding } from '../problems/finding';
import type { Problem } from '../problems/problem';
import { publish } from '../problems/publish';
import { countOf, formatLine, MOST_SHOWN } from '../problems/report';
import type { ParseOptions } from './options';

/** Keeps every warning, and logs as many as a report would show. */
export class WarningLog {
  readonly all: Problem[] = [];

  constructor(private readonly logger: ParseOptions['logger'] = console) {}

  add(findings: readonly Finding[]): void {
    const warnings = findings.map((finding) => publish(finding));
    const room = Math.max(MOST_SHOWN - this.all.length, 0);
    const wasOver = this.all.length > MOST_SHOWN;
    for (const warning of warnings) this.all.push(warning);
    if (!this.logger || wasOver) return;
    for (const warning of warnings.slice(0, room)) this.logger.warn(formatLine(warning));
    if (warnings.length > room) {
      this.logger.warn(`and ${countOf(warnings.length - room, 'more warning')}`);
    }
  }
}
