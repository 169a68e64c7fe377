import { Reader } from '../placeholders/reader';
import type { Findings } from '../problems/finding';
import { mayBeLeftOut } from '../slots/defaults';
import type { Layout, Peek } from '../slots/lay-out';
import type { Load } from '../slots/load';
import { missing } from '../slots/missing';
import { FAILED, isText, originOfSlot, type Reading, type Slot } from '../slots/slot';
import type { Match } from '../sources/source';
import { threw } from '../validation/unavailable';
import { warnOfUndeclared } from '../validation/undeclared';
import { Conversion, frozenList } from './convert';
import { takeDefault } from './default-value';
import { finishInstance } from './instance';
import { MangledText } from './mangled';

/** Gives laid-out slots their values. */
export class Builder implements Peek {
  private doubtful?: Reader;
  private readonly reader: Reader;
  private readonly mangled: MangledText;
  /** The text of each field of a class, which `@Transform` knows as `obj`. */
  private readonly texts = new Map<Slot, object>();

  constructor(
    private readonly load: Load,
    private readonly layout: Layout,
    private readonly findings: Findings,
  ) {
    this.reader = new Reader(load, layout, findings);
    this.mangled = new MangledText(load);
  }

  readingOf(slot: Slot, isDoubtful = false): Reading | undefined {
    if (!isDoubtful) return this.reader.readingOf(slot);
    this.doubtful ??= new Reader(this.load, this.layout, this.findings.asWarnings());
    return this.doubtful.readingOf(slot);
  }

  /** `FAILED` once all that is wrong with the slot has been reported. */
  valueOf(slot: Slot): unknown {
    return (slot.value = this.make(slot));
  }

  private make(slot: Slot): unknown {
    if (slot.state === 'broken') return FAILED;
    if (slot.state === 'text') return this.ofText(slot);
    if (slot.schema && mayBeLeftOut(slot) && !this.isSet(slot)) slot.state = 'absent';
    if (slot.state === 'absent') return slot.byDefault?.value;

    const value = this.ofParts(slot);
    const isTransformed = slot.field.textShape && value !== FAILED && value !== undefined;
    return isTransformed ? this.transformed(slot, value) : value;
  }

  private ofParts(slot: Slot): unknown {
    const values = slot.children.map((child) => this.valueOf(child));
    if (slot.schema) return this.ofClass(slot, values);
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

  private ofClass(slot: Slot, values: readonly unknown[]): unknown {
    finishInstance(slot, this.load);
    warnOfUndeclared(slot, this.load, this.findings);
    return values.includes(FAILED) || slot.schema?.mistakes.length ? FAILED : slot.instance;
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

  /** Whether a source sets the slot or something under it. A key that no field declares counts. */
  private isSet(slot: Slot): boolean {
    if (slot.state === 'text') {
      const reading = slot.matches.length > 0 ? this.reader.readingOf(slot) : {};
      return reading === undefined || reading.match !== undefined;
    }
    const isStray = ({ entry, byVariable }: Match): boolean =>
      !byVariable && entry.text !== '' && !this.load.read.has(entry);
    return (
      slot.state === 'broken' ||
      slot.matches.some(isStray) ||
      slot.children.some((child) => this.isSet(child))
    );
  }

  private textsBeside({ parent }: Slot): object {
    if (!parent) return {};
    const texts =
      this.texts.get(parent) ??
      Object.fromEntries(
        parent.children.flatMap((slot) => {
          const reading = slot.state === 'text' ? this.reader.readingOf(slot) : undefined;
          return isText(reading) ? [[slot.name, reading.text] as const] : [];
        }),
      );
    this.texts.set(parent, texts);
    return texts;
  }
}
