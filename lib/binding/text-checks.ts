import { bounded } from '../problems/limits';
import type { Origin } from '../problems/problem';
import type { Binding, Reading, Slot } from '../slots/model';
import { about, textOf } from '../slots/slot';
import { isVariable } from '../sources/environment';
import type { Match } from '../sources/source';
import { IF_MEANT, TEXT_CHECKS, type TextCheck } from './text-check-table';

/** Notices what tools, and the ways of other formats, have done to a slot's text. */
export class TextChecks {
  /** Each text that placeholders gave is looked at once, however many read it. */
  private readonly seen = new Set<Partial<Reading>>();

  constructor(private readonly binding: Binding) {}

  /** For a slot that got its value, as it stays. */
  warn(slot: Slot): void {
    for (const [{ message, hint, showsValue }, origin] of this.find(slot, false)) {
      const subject = showsValue ? textOf(slot) : undefined;
      this.binding.findings.warn({
        code: 'ambiguous',
        subject,
        message,
        hints: [hint],
        ...about(slot),
        origin,
      });
    }
  }

  /** For a slot whose text was refused, as this may be why. */
  hints(slot: Slot): string[] {
    return this.find(slot, true).map(
      ([{ message, hint }]) => `it ${message}: ${hint.replace(`; ${IF_MEANT}`, '')}`,
    );
  }

  private find(slot: Slot, isRefused: boolean): [TextCheck, Origin | undefined][] {
    const { reading, field } = slot;
    if (!reading || field.transforms.length > 0) return [];
    const keeps = isRefused || keepsText(slot);
    const found: [TextCheck, Origin | undefined][] = [];
    const look = (whole: string, match?: Match): void => {
      const text = bounded(whole);
      const input = { text, match, slot, isRefused, load: this.binding.load };
      for (const check of TEXT_CHECKS) {
        const { of, pattern, when, anyType } = check;
        if (
          (keeps || anyType) &&
          comesFrom(match, of) &&
          pattern.test(text) &&
          when?.(input) !== false
        ) {
          found.push([check, match?.entry ?? slot.origin]);
        }
      }
    };
    const visit = ({ match, parts = [] }: Partial<Reading>): void => {
      if (match) look(match.entry.text, match);
      for (const part of keeps ? parts : []) {
        if (this.seen.has(part) || !(part.match ?? part.parts)) continue;
        this.seen.add(part);
        visit(part);
      }
    };
    look(reading.text);
    visit(reading);
    return found;
  }
}

function comesFrom(match: Match | undefined, of: TextCheck['of']): boolean {
  if (!match || of === 'value') return !match && of === 'value';
  if (of === 'variable') return isVariable(match) && !match.entry.isSecret;
  return of === 'any' || (match.source.traits.checked === 'any' && match.entry.line !== undefined);
}

function keepsText({ shape, value, reading }: Slot): boolean {
  const { verbatim = false, lenient = false } = shape.innermost.converter ?? {};
  const isKept = value instanceof URL || Array.isArray(value) || value === reading?.text;
  return verbatim || (lenient && isKept);
}
