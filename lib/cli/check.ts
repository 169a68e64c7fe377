import { countOf, formatNotes } from '../problems/report';
import type { Flags } from './arguments';
import type { DryRun } from './dry-run';
import { type Outcome, paint, paintReport, toJson } from './terminal';

export function check(run: Omit<DryRun, 'explain' | 'summarize'>, flags: Flags): Outcome {
  const { problems, warnings, classCount } = run;
  const status = problems.length > 0 ? 1 : 0;
  if (flags.json) return { status, out: toJson({ problems, warnings }) };

  const notes = formatNotes(run.notes);
  const counts = [countOf(classCount, 'class', 'classes')];
  if (warnings.length > 0) counts.push(countOf(warnings.length, 'warning'));
  const valid = `${paint('The configuration is valid', 'green')} (${counts.join(', ')}).`;
  const remarks = [paintReport(warnings, 'warning', process.stderr), notes].filter(Boolean);
  return {
    status,
    err: remarks.map((paragraph) => `${paragraph}\n`).join('\n'),
    out: problems.length > 0 ? paintReport(problems, 'problem', process.stdout) : valid,
  };
}
