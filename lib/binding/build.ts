import { Reader } from '../placeholders/reader';
import type { Findings } from '../problems/finding';
import { validatorStore } from '../schema/class-validator';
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

/** No tool's mangling, and no slip, leaves text that looks like this. */
const PLAIN_WORDS = /^(?!0\d|undefined$|$)[\w.,/+-]*$/;

/** Gives laid-out slots their values. What only some classes need is made on first use. */
export class Builder implements Peek {
  private readonly reader: Reader;
  private doubtful?: Reader;
  private mangled?: MangledText;
  private presence?: Presence;
  private rules?: Rules;
  /** The text of each field of a class, which `@Transform` knows as `obj`. */
  private readonly texts = new Map<Slot, object>();

  constructor(
    private readonly load: Load,
    private readonly layout: StagedLayout,
    private readonly findings: Findings,
  ) {
    this.reader = new Reader(load, layout, this, findings);
  }

  readingOf(slot: Slot, isDoubtful = false): Reading | undefined {
    if (!isDoubtful) return this.reader.readingOf(slot);
    this.doubtful ??= new Reader(this.load, this.layout, this, this.findings.asWarnings());
    return this.doubtful.readingOf(slot);
  }

  derive(slot: Slot): Reading | undefined {
    return this.ownRules().derive(slot);
  }

  isLeftOut(slot: Slot | undefined): boolean {
    return (this.presence ??= new Presence(this.load, this.reader)).isLeftOut(slot);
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
    if (slot.schema && mayBeLeftOut(slot) && this.isLeftOut(slot)) slot.state = 'absent';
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
      slot.value = new Conversion(slot, reading, load, findings, this.causesOf).value(siblings);
      const isPlain =
        !reading.parts &&
        PLAIN_WORDS.test(reading.text) &&
        !reading.match?.entry.key.includes('_SERVICE_');
      if (slot.value !== FAILED && !isPlain) {
        (this.mangled ??= new MangledText(load)).warn(slot, findings);
      }
      return slot.value;
    }
    if (reading.value !== undefined) return takeDefault(slot, reading, load, findings);
    if (slot.field.optional) return undefined;
    findings.error(missing(slot, load.layers));
    return FAILED;
  }

  private readonly causesOf = (slot: Slot): string[] =>
    (this.mangled ??= new MangledText(this.load)).hints(slot);

  private ofClass(slot: Slot): unknown {
    const { schema, instance = {}, children } = slot;
    if (children.some(({ field }) => field.requiredIf)) this.ownRules().require(slot);
    finishInstance(slot, this.load);
    if (validatorStore() ?? Object.keys(instance).length > children.length) {
      warnOfUndeclared(slot, this.load, this.findings);
    }
    if (schema?.mistakes.length || children.some(({ value }) => value === FAILED)) return FAILED;
    if (schema?.checks.length) this.ownRules().check(slot);
    return instance;
  }

  private ownRules(): Rules {
    return (this.rules ??= new Rules(this.load, this.findings, (slot) => this.valueOf(slot)));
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
