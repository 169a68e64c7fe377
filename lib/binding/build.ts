import type { Findings } from '../problems/finding';
import type { Layers } from '../sources/layers';
import type { SourceEntry } from '../sources/source';
import { Conversion, FAILED } from './convert';
import { takeDefault } from './default-value';
import { finishInstance } from './instance';
import { missing } from './missing';
import { mayBeLeftOut } from './place';
import { Reader } from './reader';
import {
  childrenOf,
  type RecordSlot,
  type Section,
  type SectionSlot,
  type Slot,
  type TextSlot,
} from './slot';
import { validate } from './validation';

/** Fills laid-out classes with their values. */
export class Builder {
  private readonly reader: Reader;

  constructor(
    private readonly layers: Layers,
    private readonly read: Set<SourceEntry>,
    private readonly findings: Findings,
  ) {
    this.reader = new Reader(layers, read, findings);
  }

  /** Whether every field got its value. Either way, all that is wrong has been reported. */
  build(section: Section): boolean {
    let texts: object | undefined;
    const siblings = (): object => (texts ??= this.textsOf(section));
    const values = section.slots.map((slot) => this.valueOf(slot, siblings));
    finishInstance(
      section,
      values.map((value) => (value === FAILED ? undefined : value)),
    );
    const isWhole = !values.includes(FAILED) && section.schema.mistakes.length === 0;
    validate(section, isWhole, this.findings);
    return isWhole;
  }

  private valueOf(slot: Slot, siblings: () => object): unknown {
    switch (slot.kind) {
      case 'text':
        return this.ofText(slot, siblings);
      case 'list': {
        const items = slot.items.map((item) => this.valueOf(item, siblings));
        return items.includes(FAILED) ? FAILED : Object.freeze(items);
      }
      case 'record':
        return this.ofRecord(slot, siblings);
      case 'section':
        return this.ofSection(slot);
      case 'absent':
        return slot.place.byDefault?.value;
      case 'broken':
        return FAILED;
    }
  }

  private ofText(slot: TextSlot, siblings: () => object): unknown {
    const reading = this.reader.readingOf(slot);
    if (!reading) return FAILED;
    if (reading.state === 'text') {
      return new Conversion(slot, reading, this.findings).value(siblings);
    }
    if (reading.state === 'value') return takeDefault(slot, reading, this.findings);
    if (slot.place.optional) return undefined;
    this.findings.error(missing(slot, reading.origin, this.layers));
    return FAILED;
  }

  private ofRecord(slot: RecordSlot, siblings: () => object): unknown {
    const entries = [...slot.entries]
      .map(([name, entry]) => [name, this.valueOf(entry, siblings)] as const)
      .filter(([, value]) => value !== undefined);
    if (entries.some(([, value]) => value === FAILED)) return FAILED;
    if (entries.length === 0 && mayBeLeftOut(slot.place)) return slot.place.byDefault?.value;
    return Object.freeze(Object.fromEntries(entries));
  }

  private ofSection(slot: SectionSlot): unknown {
    slot.leftOut = mayBeLeftOut(slot.place) && !this.isSet(slot);
    if (slot.leftOut) return slot.place.byDefault?.value;
    return this.build(slot.section) ? slot.section.instance : FAILED;
  }

  /** Whether a source sets the slot or something under it. A key that no field declares counts. */
  private isSet(slot: Slot): boolean {
    if (slot.kind === 'text') {
      const reading = slot.matches.length > 0 ? this.reader.readingOf(slot) : null;
      return reading === undefined || (reading?.state === 'text' && reading.match !== undefined);
    }
    if (slot.kind === 'broken') return true;
    if (
      slot.kind === 'section' &&
      slot.under.some((entry) => entry.text !== '' && !this.read.has(entry))
    ) {
      return true;
    }
    return childrenOf(slot).some((child) => this.isSet(child));
  }

  private textsOf({ slots }: Section): object {
    return Object.fromEntries(
      slots.flatMap((slot) => {
        const reading = slot.kind === 'text' ? this.reader.readingOf(slot) : undefined;
        return reading?.state === 'text' ? [[slot.place.field.name, reading.text] as const] : [];
      }),
    );
  }
}
