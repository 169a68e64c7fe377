import { string } from '../converters/string';
import { type Schema, schemaFor, tagFieldOf } from '../schema/schema';
import type { Shape } from '../schema/shape';
import { type Match, type Source, without } from '../sources/source';
import { instantiate, presetOf } from './defaults';
import { findJsonTexts, isSurelyFor, unpack } from './json-text';
import { Layout } from './lay-out';
import { MarkingLayout } from './marking';
import { entriesUnder, isMereGuess } from './records';
import { DEFAULT_ORIGIN, FAILED, isText, type Reading, type Slot } from './slot';

const ANY_TEXT: Shape = { kind: 'text', converter: string };

/** Reads what a slot's layout depends on. It is handed in, as reading comes after laying out. */
export interface Peek {
  /**
   * @param isDoubtful The text may be some other program's, so what is wrong with it is only a
   * warning.
   */
  readingOf(slot: Slot, isDoubtful?: boolean): Reading | undefined;
  valueOf(slot: Slot): unknown;
  /** What `defaultFrom` gives. `undefined` once an error has said why it gives nothing. */
  derive(slot: Slot): Reading | undefined;
  /** Whether the slot, or a class around it, is optional and has nothing set. */
  isLeftOut(slot: Slot | undefined): boolean;
}

/**
 * The layout of the classes that are built. Some slots need a value read first: JSON text, a
 * variant's tag or a derived default. They wait for all others, since that value may name any key.
 */
export class StagedLayout extends Layout {
  private readonly waiting = new Map<Slot, (peek: Peek) => void>();
  private readonly sourcesBelow = new Map<Slot, readonly Source[]>();
  private marking?: MarkingLayout;

  /** Lays out the slots that have waited, or just one of them. */
  finish(peek: Peek, only?: Slot): void {
    for (const slot of only ? [only] : this.waiting.keys()) {
      for (let resume = this.waiting.get(slot); resume; resume = this.waiting.get(slot)) {
        this.waiting.delete(slot);
        resume(peek);
        if (slot.state === 'waiting' && !this.waiting.has(slot)) slot.state = 'broken';
      }
    }
  }

  /** What a slot would have if one of its entries, all above it and its default were not there. */
  below(slot: Slot, match: Match): Slot {
    const all = this.sourcesBelow.get(slot) ?? this.load.layers.sources;
    const [own, ...lower] = all.slice(
      all.findIndex(({ traits }) => traits === match.source.traits),
    );
    const sources = own ? [without(own, (entry) => entry === match.entry), ...lower] : [];
    const shape = slot.shape.kind === 'list' ? slot.shape : ANY_TEXT;
    const twin: Slot = {
      ...slot,
      shape,
      byDefault: undefined,
      state: 'broken',
      reading: undefined,
    };
    this.sourcesBelow.set(twin, sources);
    // No placeholder is to find its items in place of the real ones, so they are kept apart.
    new StagedLayout({ ...this.load, slots: [] }, this.findings, this.endless).fill(twin, sources);
    return twin;
  }

  isBelow(slot: Slot): boolean {
    return this.sourcesBelow.has(slot);
  }

  protected override fillSeveral(slot: Slot, sources: readonly Source[]): void {
    const texts = findJsonTexts(slot, sources, this.load, this.findings);
    const { text, isDerived } = slot.byDefault ?? {};
    if (texts.length === 0 && !text && !isDerived && !isMereGuess(slot, sources)) {
      return this.fillFrom(slot, sources);
    }

    slot.matches = [...texts, ...entriesUnder(slot.key, sources)];
    this.wait(slot, (peek) => {
      if (isDerived) {
        const derived = peek.isLeftOut(slot.parent) ? {} : peek.derive(slot);
        if (!derived) return;
        slot.byDefault = derived.origin && derived;
      }
      this.fillFromJson(slot, texts, sources, peek);
    });
  }

  protected override fillClass(
    slot: Slot,
    schemas: readonly Schema[],
    sources: readonly Source[],
  ): void {
    const field = tagFieldOf(schemas);
    const preset = presetOf(slot);
    if (!field) return schemas.forEach((only) => this.instantiate(slot, only, preset, sources));
    const presetFor = preset && schemaFor(preset, schemas);
    const text = presetFor?.tag ?? (field.default as string | undefined);
    const byDefault = text === undefined ? undefined : { text, origin: DEFAULT_ORIGIN };
    const tag = this.add(slot, field.name, slot.key.field(field.key, [], [], []), field, byDefault);
    this.fill(tag, sources);
    slot.children = [tag];
    this.wait(slot, (peek) => {
      const marking = (this.marking ??= new MarkingLayout(this.load));
      const name = peek.isLeftOut(slot) ? undefined : peek.valueOf(tag);
      const chosen = schemas.find((schema) => schema.tag === name);
      marking.fillClass(
        slot,
        schemas.filter((schema) => schema !== chosen),
        sources,
      );
      if (name === undefined) slot.state = 'absent';
      if (chosen) {
        this.instantiate(slot, chosen, chosen === presetFor ? preset : undefined, sources, tag);
      }
    });
  }

  private wait(slot: Slot, resume: (peek: Peek) => void): void {
    slot.state = 'waiting';
    this.waiting.set(slot, resume);
  }

  private instantiate(
    slot: Slot,
    schema: Schema,
    preset: unknown,
    sources: readonly Source[],
    tag?: Slot,
  ): void {
    if (this.endless.has(schema.type)) return;
    const made = instantiate(schema, preset);
    if ('code' in made) return this.findings.error(made);
    slot.instance = made.instance;
    this.fillFields(slot, schema, made.defaults, sources, tag);
  }

  /** Each JSON text becomes a source of its own, just below the one that it stands in. */
  private fillFromJson(
    slot: Slot,
    texts: readonly Match[],
    sources: readonly Source[],
    peek: Peek,
  ): void {
    const all = [...sources];
    for (const match of slot.byDefault?.text ? [...texts, undefined] : texts) {
      const isSure = isSurelyFor(match, slot);
      const reading = peek.readingOf(
        { ...slot, shape: ANY_TEXT, matches: match ? [match] : [] },
        !isSure,
      );
      const parts = isText(reading) ? unpack(reading, slot, this.load, this.findings) : undefined;
      if (match && (parts || isSure)) this.markTaken(slot, [match]);
      if (parts === FAILED || (isSure && !reading)) return;
      if (parts && match) {
        all.splice(
          all.indexOf(match.source),
          1,
          without(match.source, (entry) => entry === match.entry),
          parts,
        );
      } else if (parts) {
        all.push(parts);
        slot.byDefault = undefined;
      }
    }
    slot.matches = [];
    if (all.length === sources.length && isMereGuess(slot, sources)) slot.state = 'absent';
    else this.fillFrom(slot, all);
  }
}
