import { joinList, jsonItemsIn, splitList } from '../converters/list';
import type { Entry } from '../formats/entry';
import type { Findings } from '../problems/finding';
import { keepsEmpty } from '../schema/shape';
import { spellWhole } from '../schema/spelling';
import type { Load } from '../slots/load';
import { about, isText, type Reading, rootOf, type Slot, type TextReading } from '../slots/slot';
import type { Peek, StagedLayout } from '../slots/staged';
import type { Match } from '../sources/source';
import { Expander, type Found, madeOf, NOTHING } from './expander';
import { LookUp } from './look-up';
import { hasPlaceholder } from './template';

const UNSET: Reading = {};

/**
 * Decides what text a slot gets, and what a placeholder's name does. Each is worked out once, so
 * placeholders that double at every step cost no more than their number.
 */
export class Reader {
  private readonly failed = new Set<Slot>();
  private readonly ofSlots = new Map<Slot, Found>();
  /** The entries that no field declares. What one gives depends on the class, and on being secret. */
  private readonly ofEntries = new Map<object, Map<Entry, TextReading>>();
  private readonly lookUp: LookUp;
  private readonly expander: Expander;

  constructor(
    private readonly load: Load,
    private readonly layout: StagedLayout,
    private readonly peek: Pick<Peek, 'derive'>,
    private readonly findings: Findings,
  ) {
    this.lookUp = new LookUp(load, layout, findings);
    this.expander = new Expander((...args) => this.resolve(...args), load, findings);
  }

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

  private read(match: Match, slot: Slot | undefined, asker: Slot): TextReading | undefined {
    const { entry, source } = match;
    if (entry.findings && !this.findings.include(entry.findings, slot && about(slot))) {
      return undefined;
    }
    const typed = { text: entry.text, origin: entry, match, slot };
    return source.traits.expands && !entry.isLiteral && hasPlaceholder(entry.text)
      ? this.expander.expand(typed, asker)
      : typed;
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
    const reading = unlessEmpty(expands ? this.expander.expand(typed, slot) : typed, slot);
    return reading && !isText(reading) ? unset : reading;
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
    const reading = known.get(found.entry) ?? this.read(found, undefined, asker);
    if (reading) known.set(found.entry, reading);
    return reading;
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
    const reading = this.readingOf(slot);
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

/** For most types, empty text means "not set". */
function unlessEmpty(reading: TextReading | undefined, { shape }: Slot): Reading | undefined {
  return reading?.text.trim() === '' && !keepsEmpty(shape) ? { origin: reading.origin } : reading;
}
