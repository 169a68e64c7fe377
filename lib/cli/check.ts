import { countOf } from '../problems/report';
import type { Flags } from './arguments';
import type { DryRun } from './dry-run';
import { type Outcome, paint, paintReport, toJson } from './terminal';

export function check(run: Omit<DryRun, 'explain'>, flags: Flags): Outcome {
  const { problems, warnings, classCount } = run;
  const status = problems.length > 0 ? 1 : 0;
  if (flags.json) return { status, out: toJson({ problems, warnings }) };

  const warned = warnings.length > 0 ? `, ${countOf(warnings.length, 'warning')}` : '';
  const counts = countOf(classCount, 'class', 'classes') + warned;
  const valid = `${paint('The configuration is valid', 'green')} (${counts}).`;
  const err = warned && `${paintReport(warnings, 'warning', process.stderr)}\n`;
  return { status, err, out: paintReport(problems, 'problem', process.stdout) || valid };
}
