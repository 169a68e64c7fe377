import { type Entry, hasPlaceholder } from '../formats/entry';
import { Findings } from '../problems/finding';
import { keepsEmpty } from '../schema/shape';
import type { Load } from '../slots/load';
import { about, isText, type Reading, type Slot, type TextReading } from '../slots/slot';
import type { Peek, StagedLayout } from '../slots/staged';
import { Environment } from '../sources/environment';
import { type Match, needsExpanding } from '../sources/source';
import { Resolver } from './resolver';

const UNSET: Reading = {};

/** Decides what text a slot gets. */
export class Reader {
  private readonly failed = new Set<Slot>();
  private tried = new Set<Entry>();
  private resolver?: Resolver;

  constructor(
    private readonly load: Load,
    private readonly layout: StagedLayout,
    private readonly peek: Pick<Peek, 'derive'>,
    private readonly findings: Findings,
  ) {}

  /** The winning entry's text, else the default. `undefined` once an error has said why neither. */
  readingOf(slot: Slot): Reading | undefined {
    if (slot.reading || this.failed.has(slot)) return slot.reading;
    const own = this.fromEntries(slot);
    const reading = own && !isText(own) ? this.fromDefault(slot, own) : own;
    if (reading) slot.reading = reading;
    else this.failed.add(slot);
    return reading;
  }

  private fromEntries(slot: Slot): Reading | undefined {
    for (const match of slot.matches) {
      const reading = this.read(match, slot, slot);
      // A `.env` variable that expands to nothing is skipped, where a blank one would be.
      const isBlank = match.source.traits.variables && reading?.text.trim() === '';
      if (!isBlank || (keepsEmpty(slot.shape) && !this.load.layers.emptyAsUnset)) {
        return unlessEmpty(reading, slot);
      }
    }
    return UNSET;
  }

  /** One entry's text. Without a `slot`, a placeholder of the asker's has named it. */
  read(match: Match, slot: Slot | undefined, asker: Slot): TextReading | undefined {
    const { entry, source } = match;
    if (!this.isSound(entry, slot)) return undefined;
    const typed = { text: entry.text, origin: entry, match, slot };
    if (!needsExpanding(entry, source)) return typed;
    if (entry.isCopied && !this.canExpand(match, slot, asker)) {
      const copy = { key: entry.key, text: entry.text, source: `env ${entry.key}` };
      return { ...typed, origin: copy, match: { ...match, entry: copy } };
    }
    const expanded = this.expand(typed, asker);
    if (!(expanded && entry.isPath && source instanceof Environment)) return expanded;
    const file = source.fileAt({ ...entry, text: expanded.text });
    return this.isSound(file, slot) ? { ...typed, text: file.text } : undefined;
  }

  private canExpand(match: Match, slot: Slot | undefined, asker: Slot): boolean {
    const reader = new Reader(this.load, this.layout, this.peek, new Findings());
    if (this.tried.has(match.entry)) return true;
    reader.tried = new Set([...this.tried, match.entry]);
    return reader.read(match, slot, asker) !== undefined;
  }

  /** Reports what has stayed with an entry until now, and tells whether that is free of errors. */
  private isSound({ findings }: Entry, slot: Slot | undefined): boolean {
    return !findings || this.findings.include(findings, slot && about(slot));
  }

  private fromDefault(slot: Slot, unset: Reading): Reading | undefined {
    const byDefault = slot.byDefault?.isDerived
      ? this.peek.derive(slot)
      : (slot.byDefault ?? UNSET);
    if (!byDefault?.origin) return byDefault && unset;
    const typed = { ...(slot.byDefault = byDefault), slot };
    if (!isText(typed)) return typed;
    const expands =
      this.load.layers.placeholders && !typed.isFromData && hasPlaceholder(typed.text);
    const reading = unlessEmpty(expands ? this.expand(typed, slot) : typed, slot);
    return reading && !isText(reading) ? unset : reading;
  }

  private expand(typed: TextReading, asker: Slot): TextReading | undefined {
    this.resolver ??= new Resolver(this, this.load, this.layout, this.findings);
    const { expander } = this.resolver;
    return typed.match?.entry.isCollection
      ? expander.expandStrings(typed, asker)
      : expander.expand(typed, asker);
  }
}

/** For most types, empty text means "not set". */
function unlessEmpty(reading: TextReading | undefined, { shape }: Slot): Reading | undefined {
  return reading?.text.trim() === '' && !keepsEmpty(shape) ? { origin: reading.origin } : reading;
}
