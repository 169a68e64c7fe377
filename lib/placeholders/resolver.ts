import { joinList, jsonItemsIn, splitList } from '../converters/list';
import type { Entry } from '../formats/entry';
import type { Findings } from '../problems/finding';
import { keepsEmpty } from '../schema/shape';
import { spellWhole } from '../schema/spelling';
import type { Load } from '../slots/load';
import { isText, type Reading, rootOf, type Slot, type TextReading } from '../slots/slot';
import type { StagedLayout } from '../slots/staged';
import type { Match } from '../sources/source';
import { Expander, type Found, madeOf, NOTHING } from './expander';
import { LookUp } from './look-up';

/** What a placeholder needs of the reader, which may in turn come upon more placeholders. */
interface Texts {
  readingOf(slot: Slot): Reading | undefined;
  read(match: Match, slot: Slot | undefined, asker: Slot): TextReading | undefined;
}

/**
 * Gives each placeholder its text. Each is worked out once, so placeholders that double at every
 * step cost no more than their number.
 */
export class Resolver {
  readonly expander: Expander;
  private readonly lookUp: LookUp;
  private readonly ofSlots = new Map<Slot, Found>();
  /**
   * The entries that no field declares. What one gives depends on the class, and on being secret.
   */
  private readonly ofEntries = new Map<object, Map<Entry, TextReading>>();

  constructor(
    private readonly reader: Texts,
    private readonly load: Load,
    private readonly layout: StagedLayout,
    findings: Findings,
  ) {
    this.lookUp = new LookUp(load, layout, findings);
    this.expander = new Expander((...args) => this.resolve(...args), load, findings);
  }

  private resolve(name: string, within: Reading, asker: Slot, standsIn: boolean): Found {
    const found = this.lookUp.find(name, within, asker, standsIn);
    if (!found) return NOTHING;
    if (!('entry' in found)) return this.textOf(found);

    this.load.read.add(found.entry);
    const root = rootOf(asker);
    const view = asker.secret ? root.key : root;
    const known = this.ofEntries.get(view) ?? new Map<Entry, TextReading>();
    this.ofEntries.set(view, known);
    const reading = known.get(found.entry) ?? this.reader.read(found, undefined, asker);
    if (reading) known.set(found.entry, reading);
    // A `.env` variable that expands to nothing is skipped, where a blank one would be.
    const skipsBlank =
      this.load.layers.emptyAsUnset === true ||
      (standsIn && !!within.slot && !keepsEmpty(within.slot.shape));
    return found.byVariable && skipsBlank && reading?.text.trim() === '' ? NOTHING : reading;
  }

  private textOf(slot: Slot): Found {
    const found =
      this.ofSlots.get(slot) ?? (slot.state === 'text' ? this.spelled(slot) : this.joined(slot));
    this.ofSlots.set(slot, found);
    return found;
  }

  private joined({ children, shape, state }: Slot): Found {
    if (shape.kind !== 'list' || state !== 'parts') return NOTHING;
    const found = children.map((item) => this.textOf(item));
    if (found.includes(undefined)) return undefined;
    if (!found.every((item) => typeof item === 'object')) return NOTHING;
    const texts = found.map(({ text }) => text);
    return madeOf(joinList(texts, shape.separator), found);
  }

  private spelled(slot: Slot): Found {
    const reading = this.reader.readingOf(slot);
    const { shape } = slot;
    // A lower list in JSON is given with commas, so that `${list},c` can add to it.
    if (
      isText(reading) &&
      shape.kind === 'list' &&
      this.layout.isBelow(slot) &&
      jsonItemsIn(reading.text)
    ) {
      return {
        ...reading,
        text: joinList(splitList(reading.text, shape.separator), shape.separator),
      };
    }
    if (!reading || isText(reading)) return reading;
    const text = spellWhole(slot.shape, reading.value, slot.field);
    return text === undefined ? NOTHING : { ...reading, text };
  }
}
