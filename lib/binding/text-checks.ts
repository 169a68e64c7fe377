import type { Finding } from '../problems/finding';
import { bounded } from '../problems/limits';
import type { Binding, Reading, Slot } from '../slots/model';
import { about, textOf } from '../slots/slot';
import type { Match, SourceKind } from '../sources/source';
import { IF_MEANT, TEXT_CHECKS, type TextCheck } from './text-check-table';

/** Applies the table of checks to a slot's text, and to every entry that went into it. */
export class TextChecks {
  /** Each text that placeholders gave is looked at once, however many read it. */
  private readonly seen = new Set<Partial<Reading>>();

  constructor(private readonly binding: Binding) {}

  /** For a slot that got its value, as it stays. */
  warn(slot: Slot): void {
    for (const finding of this.find(slot, false)) this.binding.findings.warn(finding);
  }

  /** For a slot whose text was refused, as this may be why. */
  hints(slot: Slot): string[] {
    return this.find(slot, true).map(
      ({ message, hints = [] }) => `it ${message}: ${hints.join().replace(`; ${IF_MEANT}`, '')}`,
    );
  }

  private find(slot: Slot, isRefused: boolean): Finding[] {
    const { reading, field } = slot;
    if (!reading || field.transforms.length > 0) return [];
    const keeps = isRefused || keepsText(slot);
    const found: Finding[] = [];

    const apply = (whole: string, match: Match | undefined, onWhole: boolean): void => {
      const text = bounded(whole);
      const checked = { text, match, slot, isRefused, load: this.binding.load };
      for (const check of checksFor(kindOf(match), onWhole, keeps)) {
        const sign = check.pattern.exec(text)?.[0];
        if (sign === undefined || check.when?.(checked) === false) continue;
        found.push({
          code: 'ambiguous',
          subject: check.showsValue ? textOf(slot) : undefined,
          message: typeof check.message === 'string' ? check.message : check.message(sign),
          hints: [check.hint],
          ...about(slot),
          origin: match?.entry ?? slot.origin,
        });
      }
    };
    const visit = ({ match, parts = [] }: Partial<Reading>): void => {
      if (match) apply(match.entry.text, match, false);
      for (const part of keeps ? parts : []) {
        if (this.seen.has(part) || !(part.match ?? part.parts)) continue;
        this.seen.add(part);
        visit(part);
      }
    };
    apply(reading.text, reading.match, true);
    visit(reading);
    return found;
  }
}

/** The rows of the table for each kind of text, as they are asked for. */
const selections = new Map<string, readonly TextCheck[]>();

function checksFor(kind: SourceKind, onWhole: boolean, keepsText: boolean): readonly TextCheck[] {
  const name = `${kind} ${onWhole} ${keepsText}`;
  const checks =
    selections.get(name) ??
    TEXT_CHECKS.filter(
      (check) =>
        (keepsText || check.anyType) &&
        !!check.onWhole === onWhole &&
        !check.except?.includes(kind),
    );
  selections.set(name, checks);
  return checks;
}

/** What `NAME_FILE` gives is a mounted file's text, though a variable found it. */
function kindOf(match: Match | undefined): SourceKind {
  if (!match) return 'default';
  return match.entry.isSecret ? 'mounted' : match.source.traits.kind;
}

function keepsText({ shape, value, reading }: Slot): boolean {
  const { verbatim = false, lenient = false } = shape.innermost.converter ?? {};
  return (
    verbatim ||
    (lenient && (value instanceof URL || Array.isArray(value) || value === reading?.text))
  );
}
