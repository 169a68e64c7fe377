import type { Findings } from '../problems/finding';
import { bounded } from '../problems/limits';
import type { Origin } from '../problems/problem';
import { converterOf } from '../schema/shape';
import type { Load } from '../slots/load';
import { about, FAILED, isText, type Reading, type Slot } from '../slots/slot';
import type { Match } from '../sources/source';
import { IF_MEANT, type Mangling, MANGLINGS } from './manglings';

/** Notices what deployment tools and habits from other formats have done to a slot's text. */
export class MangledText {
  /** Each text that placeholders gave is looked at once, however many read it. */
  private readonly seen = new Set<Reading>();

  constructor(private readonly load: Load) {}

  /** For a slot that got its value, as it stays. */
  warn(slot: Slot, findings: Findings): void {
    for (const [{ message, hint }, origin] of this.find(slot, keepsText(slot))) {
      findings.warn({ code: 'ambiguous', message, hints: [hint], ...about(slot), origin });
    }
  }

  /** For a slot whose text was refused, as this may be why. */
  hints(slot: Slot): string[] {
    return this.find({ ...slot, value: FAILED }, true).map(
      ([{ message, hint }]) => `it ${message}: ${hint.replace(`; ${IF_MEANT}`, '')}`,
    );
  }

  private find(slot: Slot, keeps: boolean): [Mangling, Origin | undefined][] {
    const { reading, field } = slot;
    if (!isText(reading) || field.transforms.length > 0) return [];
    const found: [Mangling, Origin | undefined][] = [];
    const look = (whole: string, match?: Match): void => {
      const text = bounded(whole);
      const input = { text, match, slot, load: this.load };
      for (const mangling of MANGLINGS) {
        const { of, pattern, when, anyType } = mangling;
        if (
          (keeps || anyType) &&
          comesFrom(match, of) &&
          pattern.test(text) &&
          when?.(input) !== false
        ) {
          found.push([mangling, match?.entry ?? reading.origin]);
        }
      }
    };
    const visit = ({ match, parts = [] }: Reading): void => {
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

function comesFrom(match: Match | undefined, of: Mangling['of']): boolean {
  if (!match || of === 'value') return !match && of === 'value';
  const { variables = false, checked } = match.source.traits;
  if (of === 'variable') return variables && !match.entry.masked;
  return of === 'any' || (checked === 'any' && match.entry.line !== undefined);
}

function keepsText({ shape, value, reading }: Slot): boolean {
  const { verbatim = false, lenient = false } = converterOf(shape) ?? {};
  const isKept = value instanceof URL || Array.isArray(value) || value === reading?.text;
  return verbatim || (lenient && isKept);
}
