import { type Entry, hasPlaceholder } from '../formats/entry';
import { Expansion } from '../placeholders/expansion';
import { LookUp } from '../placeholders/look-up';
import { soleNameIn } from '../placeholders/template';
import { Failure, type Finding, onFailure } from '../problems/finding';
import type { Text } from '../problems/text';
import type { Binding, Default, Load, Reading, Slot } from '../slots/model';
import { marksFor } from '../slots/secrecy';
import { about, DEFAULT_ORIGIN } from '../slots/slot';
import { isVariable } from '../sources/environment';
import { loosen } from '../sources/key';
import { type Match, needsExpanding } from '../sources/source';

/** Decides what text a slot gets: that of its winning entry, or else of its default. */
export class Reader {
  private lookUp?: LookUp;
  /** An entry that cannot be expanded is one problem, however many fields take it. */
  private readonly failures = new Map<Entry, Failure>();

  constructor(private readonly binding: Binding) {}

  /** @param derive Calls the slot's `defaultFrom`. */
  read(slot: Slot, derive: () => Default | undefined): void {
    // What a placeholder names is taken as it is, even if it is empty.
    const keepsEmpty = slot.shape.keepsEmpty || slot.readFor !== undefined || slot.isBelow === true;
    const isValue = ({ text }: Text): boolean => keepsEmpty || text.trim() !== '';

    for (const match of slot.matches) {
      const reading = this.readEntry(match, slot);
      if (isVariable(match) && match.source.skips(reading.text, keepsEmpty)) {
        slot.origin = undefined;
        continue;
      }
      if (isValue(reading)) slot.reading = reading;
      break;
    }
    if (slot.reading) return;

    const leftEmptyAt = slot.origin;
    if (slot.byDefault?.isDerived) slot.byDefault = derive();
    const { text, value, isLiteral, parts } = slot.byDefault ?? {};
    slot.origin = DEFAULT_ORIGIN;
    const reading = text !== undefined && this.expanded({ text, isLiteral, parts }, slot);
    if (reading && isValue(reading)) slot.reading = reading;
    else if (value === undefined) slot.origin = leftEmptyAt;
    else {
      slot.byDefault = {
        value,
        parts: [{ parts }, marksFor('', slot, undefined, this.binding.load)],
      };
    }
  }

  private readEntry(match: Match, slot: Slot): Reading {
    const { entry, source } = match;
    this.reportTrouble(entry, slot);
    slot.origin = entry;
    const { text, parts } = entry;
    const written = { text, parts, match, isLiteral: !needsExpanding(entry, source) };
    const known = this.failures.get(entry);
    if (known) throw known;

    const reading = onFailure(
      () => this.expanded(written, slot),
      (failure) => {
        if (!entry.isCopied) {
          this.failures.set(entry, failure);
          throw failure;
        }
        const variable = { key: entry.key, text, source: `env ${entry.key}`, isLiteral: true };
        const real = this.binding.load.environments[0] ?? source;
        return this.readEntry({ ...match, entry: variable, source: real }, slot);
      },
    );
    if (!(entry.isPath && isVariable(match))) return reading;
    const file = match.source.fileAt({ ...entry, text: reading.text });
    this.reportTrouble(file, slot);
    return { text: file.text, match, isSecret: true };
  }

  /** A text with its placeholders expanded, and with the marks of all that went into it. */
  private expanded(written: Reading, slot: Slot): Reading {
    const { load } = this.binding;
    const { match } = written;
    const marked = ({ text, parts = [], depth }: Reading): Reading => {
      const { isSecret, parts: marks = [] } = marksFor(text, slot, match, load);
      return { text, match, depth, isSecret, parts: parts.concat(marks, written.parts ?? []) };
    };
    const asWritten = marked({ text: written.text });
    if (written.isLiteral || !load.placeholders || !hasPlaceholder(written.text)) {
      return asWritten;
    }
    this.lookUp ??= new LookUp(this.binding);
    return marked(new Expansion(asWritten, slot, this.lookUp).expand());
  }

  /** What is wrong with an entry has stayed with it until a slot takes it. */
  private reportTrouble({ key, text, errors, warnings = [] }: Entry, slot: Slot): void {
    const located = (finding: Finding): Finding => ({
      ...finding,
      ...(slot.readFor ? { key, strayText: text } : about(slot, finding.origin)),
    });
    for (const warning of warnings) this.binding.findings.warn(located(warning));
    if (errors?.length) throw new Failure(errors.map(located));
  }
}

/** Hides a secret slot's keys and variables from their other readers: with `pin=${P}`, `P` too. */
export function markNamesSecret({ key, matches, byDefault }: Slot, load: Load): void {
  const texts = matches
    .filter(({ source }) => source.traits.expands)
    .map(({ entry }) => entry.text);
  const names = [
    ...key.spellings.map(({ text }) => text),
    ...matches.flatMap(({ entry }) => [entry.key, entry.aliasOf, entry.cutFrom]),
    ...[...texts, byDefault?.text ?? ''].map(soleNameIn),
  ];
  for (const name of names) if (name !== undefined) load.secretNames.add(loosen(name));
}
