import { Reader } from '../placeholders/reader';
import type { Findings } from '../problems/finding';
import { mayBeLeftOut } from '../slots/defaults';
import type { Load } from '../slots/load';
import { missing } from '../slots/missing';
import {
  BUILDING,
  FAILED,
  isText,
  originOfSlot,
  type Reading,
  type Slot,
  UNBUILT,
} from '../slots/slot';
import type { Peek, StagedLayout } from '../slots/staged';
import { Rules } from '../validation/rules';
import { threw } from '../validation/unavailable';
import { warnOfUndeclared } from '../validation/undeclared';
import { Conversion, frozenList } from './convert';
import { takeDefault } from './default-value';
import { finishInstance } from './instance';
import { MangledText } from './mangled';
import { Presence } from './presence';

/** Gives laid-out slots their values. */
export class Builder implements Peek {
  private doubtful?: Reader;
  private readonly reader: Reader;
  private readonly mangled: MangledText;
  private readonly presence: Presence;
  private readonly rules: Rules;
  /** The text of each field of a class, which `@Transform` knows as `obj`. */
  private readonly texts = new Map<Slot, object>();

  constructor(
    private readonly load: Load,
    private readonly layout: StagedLayout,
    private readonly findings: Findings,
  ) {
    this.reader = new Reader(load, layout, this, findings);
    this.presence = new Presence(load, this.reader);
    this.rules = new Rules(load, findings, (slot) => this.valueOf(slot));
    this.mangled = new MangledText(load);
  }

  readingOf(slot: Slot, isDoubtful = false): Reading | undefined {
    if (!isDoubtful) return this.reader.readingOf(slot);
    this.doubtful ??= new Reader(this.load, this.layout, this, this.findings.asWarnings());
    return this.doubtful.readingOf(slot);
  }

  derive(slot: Slot): Reading | undefined {
    return this.rules.derive(slot);
  }

  isLeftOut(slot: Slot | undefined): boolean {
    return this.presence.isLeftOut(slot);
  }

  /** `FAILED` once all that is wrong with the slot has been reported. */
  valueOf(slot: Slot): unknown {
    if (slot.value !== UNBUILT) return slot.value;
    slot.value = BUILDING;
    return (slot.value = this.make(slot));
  }

  private make(slot: Slot): unknown {
    if (slot.state === 'waiting') this.layout.finish(this, slot);
    if (slot.state === 'broken' || slot.state === 'waiting') return FAILED;
    if (slot.state === 'text') return this.ofText(slot);
    if (slot.schema && this.isLeftOut(slot)) slot.state = 'absent';
    if (slot.state === 'absent') return slot.byDefault?.value;

    const value = this.ofParts(slot);
    const isTransformed = slot.field.textShape && value !== FAILED && value !== undefined;
    return isTransformed ? this.transformed(slot, value) : value;
  }

  private ofParts(slot: Slot): unknown {
    const values = slot.children.map((child) => this.valueOf(child));
    if (slot.schema) return this.ofClass(slot);
    if (values.includes(FAILED)) return FAILED;
    if (slot.shape.kind === 'list') return Object.freeze(values);
    const entries = slot.children
      .map(({ name }, index) => [name, values[index]] as const)
      .filter(([, value]) => value !== undefined);
    if (entries.length === 0 && mayBeLeftOut(slot)) return slot.byDefault?.value;
    return Object.freeze(Object.fromEntries(entries));
  }

  private ofText(slot: Slot): unknown {
    const { load, findings } = this;
    const reading = this.reader.readingOf(slot);
    if (!reading) return FAILED;
    if (isText(reading)) {
      const siblings = slot.field.transforms.length > 0 ? this.textsBeside(slot) : undefined;
      const conversion = new Conversion(slot, reading, load, findings, (failed) =>
        this.mangled.hints(failed),
      );
      slot.value = conversion.value(siblings);
      if (slot.value !== FAILED) this.mangled.warn(slot, findings);
      return slot.value;
    }
    if (reading.value !== undefined) return takeDefault(slot, reading, load.secrets, findings);
    if (slot.field.optional) return undefined;
    findings.error(missing(slot, load.layers));
    return FAILED;
  }

  private ofClass(slot: Slot): unknown {
    this.rules.require(slot);
    finishInstance(slot, this.load);
    warnOfUndeclared(slot, this.load, this.findings);
    if (slot.schema?.mistakes.length || slot.children.some(({ value }) => value === FAILED)) {
      return FAILED;
    }
    this.rules.check(slot);
    return slot.instance;
  }

  private transformed(slot: Slot, built: unknown): unknown {
    const siblings = this.textsBeside(slot);
    try {
      return frozenList(
        slot.field.transforms.reduce((value, transform) => transform(value, siblings), built),
      );
    } catch (thrown) {
      this.findings.error({
        ...threw('its @Transform', thrown, slot, slot, this.load.secrets),
        origin: originOfSlot(slot),
      });
      return FAILED;
    }
  }

  private textsBeside({ parent }: Slot): object {
    if (!parent) return {};
    const texts =
      this.texts.get(parent) ??
      Object.fromEntries(
        parent.children.flatMap((slot) => {
          const hasText =
            slot.state === 'text' && (!slot.field.defaultFrom || slot.matches.length > 0);
          const reading = hasText ? this.reader.readingOf(slot) : undefined;
          return isText(reading) ? [[slot.name, reading.text] as const] : [];
        }),
      );
    this.texts.set(parent, texts);
    return texts;
  }
}
