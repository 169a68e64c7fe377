import { jsonIn } from '../formats/json';
import type { Finding, Warning } from '../problems/finding';
import { bounded } from '../problems/limits';
import { type Load, type Reading, type Slot, Stage } from '../slots/model';
import { aboutSlot } from '../slots/slot';
import type { Match, SourceKind } from '../sources/source';
import { TEXT_CHECKS, type TextCheck } from './text-checks';

/**
 * Warnings for a text that its field has accepted, but that its author may not have meant.
 *
 * @param checked The texts that placeholders gave. Each is checked once, however many fields use it.
 */
export function textWarnings(slot: Slot, load: Load, checked: Set<Reading>): Warning[] {
  return slot.stage === Stage.Built ? applyChecks(slot, false, load, checked) : [];
}

/** Hints on why a field's type, or one of its rules, may have refused a text. */
export function hintsOnRefusal({ subject }: Finding, slot: Slot, load: Load): string[] {
  if (slot.stage !== Stage.Built && isJsonBrokenByEnvFile(slot)) return [JSON_IN_SINGLE_QUOTES];
  if (!subject || !slot.selection.reading) return [];
  if (slot.stage === Stage.Built) return likelyCauses(subject.text, false);

  const { isOneText, innermost } = slot.shape;
  const causes = likelyCauses(subject.text, isOneText && innermost.converter?.numeric === true);
  const signs = applyChecks(slot, true, load, new Set());
  return [...causes, ...signs.map(({ message, hints = [] }) => `it ${message}: ${hints.join()}`)];
}

const JSON_IN_SINGLE_QUOTES =
  'in a .env file, put JSON in single quotes: they keep its quotes, its \\n and its further lines';

function isJsonBrokenByEnvFile({ shape, layout: { matches } }: Slot): boolean {
  const [winner] = matches;
  if (winner?.source.traits.kind !== '.env' || winner.entry.isFileContent) return false;
  const { text, quote } = winner.entry;
  const takesJson = shape.converter?.isJson === true || !shape.isOneText;
  return takesJson && quote !== "'" && /^"?[[{]/.test(text) && !jsonIn(text);
}

/** The signs that a refused text is written as another format would have it. */
function likelyCauses(text: string, isForNumber: boolean): string[] {
  const trimmed = text.trim();
  const hints: string[] = [];
  if (/^["'\u2018-\u201e]/.test(trimmed)) {
    hints.push('quotes are part of the value: remove them');
  }
  if (/\s(?:[#;!]|\/\/)|\d#/.test(trimmed)) {
    hints.push('an inline comment is part of the value: move it to its own # line');
  }
  if (isForNumber && /^[+-]?\d[\d.]*,\d/.test(trimmed)) {
    hints.push('a decimal comma or thousands separator is not read: write 1.5 or 1000');
  }
  return hints;
}

/** Applies the table of checks to a slot's text, and to every entry that went into the text. */
function applyChecks(slot: Slot, isRefused: boolean, load: Load, seen: Set<Reading>): Warning[] {
  const { reading } = slot.selection;
  if (!reading || slot.field.transforms.length > 0) return [];
  const isKept = isRefused || keepsText(slot);
  const found: Warning[] = [];

  const apply = (whole: string, match: Match | undefined, onWhole: boolean): void => {
    const text = bounded(whole);
    for (const check of checksFor(sourceKindOf(match))) {
      if (!!check.onWhole !== onWhole || !(isKept || check.anyType)) continue;
      const sign = hasClue(text, check) ? check.pattern.exec(text)?.[0] : undefined;
      if (sign === undefined) continue;
      if (check.when?.({ text, match, slot, isRefused, load }) === false) continue;
      found.push({
        code: 'ambiguous',
        rule: check.rule,
        subject: check.showsValue ? reading : undefined,
        message: typeof check.message === 'string' ? check.message : check.message(sign),
        hints: [check.hint],
        ...aboutSlot(slot, match?.entry),
      });
    }
  };
  const applyToEntries = ({ match, parts }: Reading): void => {
    if (match) apply(match.entry.text, match, false);
    if (!isKept || !parts) return;
    for (const part of parts) {
      if (seen.has(part) || !(part.match ?? part.parts)) continue;
      seen.add(part);
      applyToEntries(part);
    }
  };
  apply(reading.text, reading.match, true);
  applyToEntries(reading);
  return found;
}

function hasClue(text: string, { clues }: TextCheck): boolean {
  if (!clues) return true;
  for (const clue of clues) if (text.includes(clue)) return true;
  return false;
}

/** The rows of `TEXT_CHECKS` that apply to each kind of source, found on first use. */
const checksByKind = new Map<SourceKind, readonly TextCheck[]>();

function checksFor(kind: SourceKind): readonly TextCheck[] {
  const checks = checksByKind.get(kind) ?? TEXT_CHECKS.filter(({ kinds }) => kinds.includes(kind));
  checksByKind.set(kind, checks);
  return checks;
}

/** The text that `NAME_FILE` gives is a mounted file's text, though a variable has found it. */
function sourceKindOf(match: Match | undefined): SourceKind {
  if (!match) return 'default';
  return match.entry.isFileContent ? 'mounted' : match.source.traits.kind;
}

/** Whether a slot's value holds its text unchanged, with any mistake in that text. */
function keepsText({ shape, built: { value }, selection }: Slot): boolean {
  const { verbatim = false, lenient = false } = shape.innermost.converter ?? {};
  if (verbatim || !lenient) return verbatim;
  return value === selection.reading?.text || Array.isArray(value) || value instanceof URL;
}
