import { joinList } from '../converters/list';
import type { Findings } from '../problems/finding';
import type { Origin } from '../problems/problem';
import { keepsEmpty } from '../schema/shape';
import { isMeantFor } from '../sources/environment';
import type { Layers } from '../sources/layers';
import { hasPlaceholder } from '../sources/placeholders';
import type { Match, SourceEntry } from '../sources/source';
import { originOf } from '../syntax/entry';
import { Expander, type Found, NOTHING } from './expander';
import { about } from './place';
import { referentOf } from './referent';
import type { Scope } from './scope';
import { defaultSite, entrySite, type Site } from './site';
import {
  DEFAULT_ORIGIN,
  type ListSlot,
  queryOf,
  type Reading,
  type Slot,
  type TextSlot,
} from './slot';
import { spellWhole } from './spelling';
import { combine, literal, named, type Text } from './text';

/**
 * Decides what text a slot gets, and what a placeholder's name does. Each is worked out once, so
 * placeholders that double at every step cost no more than their number.
 */
export class Reader {
  private readonly failed = new Set<TextSlot>();
  private readonly referred = new Map<Slot, Found>();
  private readonly expander: Expander;

  /** @param read Collects the entries that placeholders name. */
  constructor(
    private readonly layers: Layers,
    private readonly read: Set<SourceEntry>,
    private readonly findings: Findings,
  ) {
    this.expander = new Expander((...args) => this.lookUp(...args), findings);
  }

  /** The winning entry's text, else the default. `undefined` once an error has said why neither. */
  readingOf(slot: TextSlot): Reading | undefined {
    if (slot.reading || this.failed.has(slot)) return slot.reading;
    const [winner] = slot.matches;
    const own: Reading | undefined = winner ? this.fromEntry(slot, winner) : { state: 'unset' };
    const reading = own?.state === 'unset' ? this.fromDefault(slot, own) : own;
    if (reading) slot.reading = reading;
    else this.failed.add(slot);
    return reading;
  }

  private fromEntry(slot: TextSlot, match: Match): Reading | undefined {
    const { entry } = match;
    if (entry.findings && !this.findings.include(entry.findings, about(slot.place))) {
      return undefined;
    }
    const text = hasPlaceholder(entry.text)
      ? this.expander.expand(entrySite(match, slot.place.scope, slot))
      : literal(entry.text);
    return text && toReading(text, slot, originOf(entry), match);
  }

  private fromDefault(slot: TextSlot, unset: Reading): Reading | undefined {
    const { byDefault } = slot.place;
    if (!byDefault) return unset;
    if (byDefault.text === undefined) {
      return { state: 'value', origin: DEFAULT_ORIGIN, value: byDefault.value };
    }
    const text = this.expander.expand(defaultSite(byDefault.text, slot, this.layers.placeholders));
    const reading = text && toReading(text, slot, DEFAULT_ORIGIN, undefined);
    return reading?.state === 'unset' ? unset : reading;
  }

  private lookUp(name: string, site: Site, standsIn: boolean): Found {
    const referent = referentOf(name, site, this.layers);
    if (!referent) return NOTHING;
    if ('kind' in referent) return this.textOfSlot(referent);
    const query =
      standsIn && referent.source === this.layers.environment && site.slot && queryOf(site.slot);
    if (query && !isMeantFor(query, referent.entry, this.findings)) return NOTHING;
    return site.scope.expanded.get(referent.entry) ?? this.textOfEntry(referent, site.scope);
  }

  private textOfEntry(match: Match, scope: Scope): Text | undefined {
    const { entry } = match;
    this.read.add(entry);
    const site = entrySite(match, scope);
    const expanded = this.findings.include(entry.findings) ? this.expander.expand(site) : undefined;
    const text = expanded && named(expanded, entry.key, site.isMasked());
    if (text) scope.expanded.set(entry, text);
    return text;
  }

  private textOfSlot(slot: Slot): Found {
    if (slot.kind !== 'text' && slot.kind !== 'list') return NOTHING;
    const found =
      this.referred.get(slot) ?? (slot.kind === 'list' ? this.joined(slot) : this.spelled(slot));
    this.referred.set(slot, found);
    return found;
  }

  private joined({ items, shape }: ListSlot): Found {
    const found = items.map((item) => this.textOfSlot(item));
    if (found.includes(undefined)) return undefined;
    if (!found.every((item) => typeof item === 'object')) return NOTHING;
    const texts = found.map(({ text }) => text);
    return combine(joinList(texts, shape.separator), found);
  }

  private spelled(slot: TextSlot): Found {
    const { place, shape, matches } = slot;
    const reading = this.readingOf(slot);
    if (!reading) return undefined;
    const name = matches[0]?.entry.key ?? place.key.text;
    const isMasked = place.scope.secrets.masks(slot);
    if (reading.state === 'text') return named(reading, name, isMasked);
    const text =
      reading.state === 'value' ? spellWhole(shape, reading.value, place.field) : undefined;
    return text === undefined ? NOTHING : named(literal(text), name, isMasked);
  }
}

function toReading(
  { text, masked, names, depth }: Text,
  slot: TextSlot,
  origin: Origin,
  match: Match | undefined,
): Reading {
  if (!keepsEmpty(slot.shape) && text.trim() === '') return { state: 'unset', origin };
  return { state: 'text', origin, match, text, masked, names, depth };
}
