import { shortPath } from '../inspection/summary';
import type { Explanation } from '../loader/loaded-props';
import { printable } from '../problems/printable';
import { describeOrigin, describeOriginVia, type Origin } from '../problems/problem';
import { formatNotes } from '../problems/report';
import type { Flags } from './arguments';
import { type Outcome, paint, paintReport, toJson } from './terminal';
import type { Verdict } from './verdict';

type Cells = readonly [key: string, value: string, origin: string, overridden: string];

const HEADER: Cells = ['KEY', 'VALUE', 'ORIGIN', 'OVERRIDDEN'];
/** A longer cell sticks out of its column, and does not widen it for every row. */
const WIDEST = 120;

export function explain(verdict: Verdict, flags: Flags): Outcome {
  const reports = [
    paintReport(verdict.warnings, 'warning', process.stderr),
    paintReport(verdict.problems, 'problem', process.stderr),
    formatNotes(verdict.notes),
  ].filter(Boolean);
  if (verdict.problems.length > 0) return { status: 1, err: reports.join('\n\n') };

  const rows = verdict.explain();
  if (flags.json) return { status: 0, out: toJson(rows) };
  const err = [...reports, verdict.summarize().join('\n')].join('\n\n');
  return { status: 0, err, out: formatRows(rows.map(cellsOfExplanation)) };
}

function cellsOfExplanation({ key, value, origin, via, overridden }: Explanation): Cells {
  const isPlain = value !== '' && value === value?.trim();
  const shown = value === undefined ? '(unset)' : isPlain ? value : `"${value}"`;
  return [
    printable(key),
    printable(shown),
    origin ? describeOriginVia(origin, via, shortOrigin) : '',
    overridden.map(shortOrigin).join(', '),
  ];
}

function shortOrigin(origin: Origin): string {
  return printable(shortPath(describeOrigin(origin), process.cwd()));
}

/** Writes a table. If the terminal is too narrow for the table, writes a few lines for each key. */
function formatRows(rows: readonly Cells[]): string {
  const widths = HEADER.map((title, column) => {
    const lengths = rows
      .map((cells) => cells[column]?.length ?? 0)
      .filter((each) => each <= WIDEST);
    return Math.max(title.length, ...new Set(lengths));
  });
  const [header = '', ...lines] = [HEADER, ...rows].map((cells) => {
    const padded = cells.map((cell, column) => cell.padEnd(widths[column] ?? 0));
    return padded.join('  ').trimEnd();
  });
  const room = (process.stdout.isTTY && process.stdout.columns) || Infinity;
  const fits = [header, ...lines].every(({ length }) => length <= room);
  return (fits ? [paint(header, 'bold'), ...lines] : rows.flatMap(formatStacked)).join('\n');
}

function formatStacked([key, value, origin, overridden]: Cells): string[] {
  return [
    `${paint(key, 'bold')} = ${value}`,
    ...(origin ? [paint(`    from ${origin}`, 'dim')] : []),
    ...(overridden ? [paint(`    over ${overridden}`, 'dim')] : []),
  ];
}
