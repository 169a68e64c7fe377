import { countOf, formatNotes } from '../problems/report';
import type { Flags } from './arguments';
import { type Outcome, paint, paintReport, toJson } from './terminal';
import type { Verdict } from './verdict';

export function check(verdict: Omit<Verdict, 'explain' | 'summarize'>, flags: Flags): Outcome {
  const { problems, warnings, classCount } = verdict;
  const status = problems.length > 0 ? 1 : 0;
  if (flags.json) return { status, out: toJson({ problems, warnings }) };

  const notes = formatNotes(verdict.notes);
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
