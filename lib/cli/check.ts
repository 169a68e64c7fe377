import { countOf } from '../problems/report';
import type { Flags } from './arguments';
import type { DryRun } from './dry-run';
import { type Outcome, paint, paintReport, toJson } from './terminal';

export function check(
  { problems, warnings, classCount }: Omit<DryRun, 'explain'>,
  flags: Flags,
): Outcome {
  const status = problems.length > 0 ? 1 : 0;
  if (flags.json) return { status, out: toJson({ problems, warnings }) };

  const counts =
    countOf(classCount, 'class', 'classes') +
    (warnings.length > 0 ? `, ${countOf(warnings.length, 'warning')}` : '');
  return {
    status,
    err: warnings.length > 0 ? `${paintReport(warnings, 'warning', process.stderr)}\n` : '',
    out:
      paintReport(problems, 'problem', process.stdout) ||
      `${paint('The configuration is valid', 'green')} (${counts}).`,
  };
}
