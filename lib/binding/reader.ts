import { type Entry, hasPlaceholder } from '../formats/entry';
import { Expansion } from '../placeholders/expansion';
import type { LookUp, Written } from '../placeholders/look-up';
import { soleNameIn } from '../placeholders/template';
import { Failure, type Finding, onFailure } from '../problems/finding';
import { DEFAULT_ORIGIN } from '../problems/problem';
import type { Binding, Default, Load, Reading, Selection, Slot } from '../slots/model';
import { aboutSlot, supplyOf } from '../slots/slot';
import { isVariable } from '../sources/environment';
import { normalizeKey } from '../sources/key';
import { type Match, needsExpanding } from '../sources/source';
import { variablesFor } from '../sources/variable-name';

/** Decides which text a slot gets: the text of its winning entry, or else of its default. */
export class Reader {
  /** An entry that cannot be expanded is one problem, however many fields take the entry. */
  private readonly failures = new Map<Entry, Failure>();

  constructor(
    private readonly binding: Binding,
    private readonly lookUp: LookUp,
  ) {}

  /** @param derive Calls the slot's `defaultFrom`. */
  read(slot: Slot, derive: () => Default | undefined): Selection {
    const { byDefault } = supplyOf(slot);
    const reading = this.readWinner(slot);
    const origin = reading?.match?.entry;
    if (reading && countsAsSet(reading, slot)) return { reading, origin, byDefault };
    return this.readDefault(slot, byDefault?.isDerived ? derive() : byDefault, reading);
  }

  /** The text of the highest entry. A blank variable may be skipped, and a blank key never is. */
  private readWinner(slot: Slot): Reading | undefined {
    for (const match of slot.layout.matches) {
      const reading = this.readEntry(match, slot);
      const isSkipped = isVariable(match) && match.source.skips(reading.text, keepsEmpty(slot));
      if (!isSkipped) return reading;
    }
    return undefined;
  }

  /** @param blank The text of a source that has the slot's key, but leaves it empty. */
  private readDefault(slot: Slot, byDefault?: Default, blank?: Reading): Selection {
    const { text, value, isLiteral, madeOf } = byDefault ?? {};
    if (text !== undefined) {
      const written = { text, slot, parts: madeOf };
      const expands = this.binding.load.placeholders && !isLiteral && hasPlaceholder(text);
      const reading = expands ? this.expand(written) : written;
      if (countsAsSet(reading, slot)) return { reading, origin: DEFAULT_ORIGIN, byDefault };
    }
    return value === undefined
      ? { reading: undefined, origin: blank?.match?.entry, blank, byDefault }
      : { reading: undefined, origin: DEFAULT_ORIGIN, byDefault };
  }

  private readEntry(match: Match, slot: Slot): Reading {
    const { entry, source } = match;
    this.reportTrouble(entry, slot);
    const written = { text: entry.text, slot, match };
    const reading = needsExpanding(entry, source) ? this.expandEntry(written, match) : written;
    if (!(entry.isPath && isVariable(match))) return reading;

    const file = match.source.fileAt({ ...entry, text: reading.text });
    this.reportTrouble(file, slot);
    return { text: file.text, slot, match };
  }

  private expandEntry(written: Written, match: Match): Reading {
    const { entry, source } = match;
    const known = this.failures.get(entry);
    if (known) throw known;
    return onFailure(
      () => this.expand(written),
      (failure) => {
        if (!entry.isCopied) {
          this.failures.set(entry, failure);
          throw failure;
        }
        // A tool has copied this text to a real variable, which counts without being expanded.
        const { key, text } = entry;
        const variable = { key, text, source: `env ${key}`, isLiteral: true };
        const real = this.binding.load.environments[0] ?? source;
        return this.readEntry({ ...match, entry: variable, source: real }, written.slot);
      },
    );
  }

  private expand(written: Written): Reading {
    const { text, parts = [], depth } = new Expansion(written, this.lookUp).expand();
    return { ...written, text, depth, parts: parts.concat(written.parts ?? []) };
  }

  /** Reports the errors and warnings of an entry. They matter only once a slot takes the entry. */
  private reportTrouble({ key, text, errors, warnings }: Entry, slot: Slot): void {
    if (!errors && !warnings) return;
    const located = <T extends Finding>(finding: T): T => ({
      ...finding,
      ...(slot.readFor ? { key, unreadText: text } : aboutSlot(slot, finding.origin)),
    });
    for (const warning of warnings ?? []) this.binding.findings.warn(located(warning));
    if (errors?.length) throw new Failure(errors.map(located));
  }
}

/** A string or a list takes empty text as its value. A placeholder takes any text as it is. */
function keepsEmpty({ shape, readFor, isBelow }: Slot): boolean {
  return shape.keepsEmpty || readFor !== undefined || isBelow;
}

function countsAsSet({ text }: Reading, slot: Slot): boolean {
  return keepsEmpty(slot) || text.trim() !== '';
}

/** The keys and variables that give a slot its whole text, normalized. `pin=${P}` gives `P` too. */
export function namesTakenBy(slot: Slot, { envPrefix }: Load): string[] {
  const { matches } = slot.layout;
  const templates = matches
    .filter(({ source }) => source.traits.expands)
    .map(({ entry }) => entry.text);
  const names = [
    ...slot.key.spellings.map(({ text }) => text),
    ...variablesFor(slot.key.text, slot.field.variables, envPrefix),
    ...matches.flatMap(({ entry }) => [entry.key, entry.aliasOf, entry.cutFrom]),
    ...[...templates, supplyOf(slot).byDefault?.text ?? ''].map(soleNameIn),
  ];
  return names.filter((name) => name !== undefined).map(normalizeKey);
}
