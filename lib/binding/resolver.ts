import type { Entry } from '../formats/entry';
import { LookUp } from '../placeholders/look-up';
import { Failure, type Findings } from '../problems/finding';
import { VariantShape } from '../shapes/variant';
import { mayBeLeftOut } from '../slots/defaults';
import { finishInstance } from '../slots/instance';
import {
  type Binding,
  type Built,
  type ConfigClass,
  type Layout,
  type Load,
  type Results,
  type Slot,
  Stage,
  type Supply,
} from '../slots/model';
import { isSecretSlot } from '../slots/secrecy';
import { isSettled, supplyOf } from '../slots/slot';
import { addUnder } from '../sources/indexes';
import { normalizeKey } from '../sources/key';
import { Rules } from '../validation/rules';
import { Conversion } from './convert';
import { cycleFailure } from './cycle';
import { layOutFromJson } from './json-text';
import { claimedEntries, layOut, layOutChosenClass } from './lay-out';
import { Presence } from './presence';
import { namesTakenBy, Reader } from './reader';

/** The parts of a load that the resolver adds to. All other code can only read them. */
interface Memory {
  readonly roots: Map<ConfigClass, Slot>;
  readonly claimed: Set<Entry>;
  readonly readOutsideVariants: Set<Entry>;
  readonly secretNames: Set<string>;
}

/**
 * Gives classes their values. Each slot passes through four stages, each of them once:
 *
 * 1. Lay out: the slot's shape finds the entries, or makes the children. The result is a `Layout`.
 * 2. Settle: a layout that waits for a JSON text or for a variant's tag is replaced by a final one.
 * 3. Read: a slot of one text gets that text, with its placeholders expanded, as a `Selection`.
 * 4. Build: the text is converted, or the children's values are put together, as a `Built`.
 *
 * A stage returns its result, and only the resolver stores it. A placeholder or a `defaultFrom` may
 * ask the resolver for any other slot on the way.
 */
export class Resolver implements Binding {
  readonly slots: Slot[] = [];
  readonly lookUp = new LookUp(this);
  private readonly reader = new Reader(this, this.lookUp);
  private readonly rules = new Rules(this);
  private readonly presence = new Presence(this);
  private readonly conversion = new Conversion(this);
  /** The slots that are being resolved, the outermost first. */
  private readonly trail: Slot[] = [];
  /** The slots whose first layout waits for a JSON text or a tag, by their normalized key. */
  private readonly waiting = new Map<string, Slot[]>();

  constructor(
    readonly load: Load,
    readonly findings: Findings,
  ) {}

  /** Every class is laid out before any is built, as a placeholder may name a later class's key. */
  layOutAll(roots: readonly Slot[]): void {
    for (const root of roots) this.memory.roots.set(root.field.owner, root);
    for (const root of roots) this.attempt(root, Stage.LaidOut);
    for (const slot of this.slots) if (!isSettled(slot)) this.attempt(slot, Stage.Read);
  }

  /** Resolves a slot. If the slot fails, the failure is recorded and the work goes on. */
  attempt(slot: Slot, stage: number): void {
    this.findings.attempt(() => this.resolve(slot, stage));
  }

  readonly resolve = (slot: Slot, stage: number): Slot => {
    if (slot.stage < stage && !slot.failure) this.advance(slot, stage);
    if (slot.failure && (slot.stage < stage || stage === Stage.Built)) throw slot.failure;
    return slot;
  };

  settleAbove(key: string): void {
    if (this.waiting.size === 0) return;
    const normalized = normalizeKey(key);
    for (const { index } of normalized.matchAll(/[.[]/g)) {
      for (const slot of this.waiting.get(normalized.slice(0, index)) ?? []) {
        if (!this.trail.includes(slot)) this.attempt(slot, Stage.Settled);
      }
    }
  }

  private advance(slot: Slot, stage: number): void {
    const start = this.trail.indexOf(slot);
    if (start !== -1) throw cycleFailure(slot, this.trail.slice(start), this.rules);
    const results = resultsOf(slot);
    this.trail.push(slot);
    try {
      for (; results.stage < stage; results.stage++) this.runNextStage(slot);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      results.failure = error;
    } finally {
      this.trail.pop();
    }
  }

  private runNextStage(slot: Slot): void {
    switch (slot.stage) {
      case Stage.New:
        if (!slot.isBelow && !slot.givenLayout) this.slots.push(slot);
        this.storeLayout(slot, slot.givenLayout ?? layOut(slot, this));
        break;
      case Stage.LaidOut:
        this.settle(slot);
        break;
      case Stage.Settled:
        if (slot.layout.form !== 'text') break;
        resultsOf(slot).selection = this.reader.read(slot, () => this.rules.derive(slot));
        break;
      default:
        resultsOf(slot).built = this.build(slot);
    }
  }

  /** Stores a layout with what it claims, and goes on to lay out its children. */
  private storeLayout(slot: Slot, layout: Layout): void {
    const { claimed, readOutsideVariants, secretNames } = this.memory;
    resultsOf(slot).layout = layout;
    for (const entry of claimedEntries(layout.claims)) {
      claimed.add(entry);
      if (layout.form === 'text' && !slot.readFor && !liesInVariant(slot)) {
        readOutsideVariants.add(entry);
      }
    }
    if (layout.failure) throw layout.failure;
    if (!isSettled(slot)) addUnder(this.waiting, slot.key.normalized, slot);
    if (layout.form === 'text' && !slot.givenLayout && isSecretSlot(slot)) {
      for (const name of namesTakenBy(slot, this.load)) secretNames.add(name);
    }
    for (const child of layout.children) this.attempt(child, Stage.LaidOut);
  }

  private settle(slot: Slot): void {
    if (slot.layout.form === 'awaitsText') {
      this.storeLayout(slot, layOutFromJson(slot, this.withDerivedDefault(slot), this));
    }
    if (slot.layout.form === 'awaitsTag' && slot.shape instanceof VariantShape) {
      const [tag] = this.presence.isLeftOut(slot) ? [] : slot.layout.children;
      if (tag) this.attempt(tag, Stage.Built);
      this.storeLayout(slot, layOutChosenClass(slot, slot.shape, tag, this));
    }
  }

  private withDerivedDefault(slot: Slot): Supply {
    if (!slot.byDefault?.isDerived) return slot;
    const isNeeded = !this.presence.isLeftOut(slot.parent);
    return { sources: slot.sources, byDefault: isNeeded ? this.rules.derive(slot) : undefined };
  }

  private build(slot: Slot): Built {
    const { form, children, instance, schema } = slot.layout;
    if (form === 'text') return { value: this.conversion.valueOf(slot) };
    const isLeftOut = !!schema && mayBeLeftOut(slot) && this.presence.isLeftOut(slot);
    if (form === 'absent' || isLeftOut) {
      return { value: supplyOf(slot).byDefault?.value, isLeftOut };
    }

    for (const child of children) this.attempt(child, Stage.Built);
    if (instance) {
      for (const child of this.rules.checkRequiredIf(slot)) {
        resultsOf(child).failure = new Failure();
      }
      finishInstance(instance, slot, this.load);
    }
    if (schema?.mistakes.length || children.some(({ failure }) => failure)) throw new Failure();
    this.rules.check(slot);
    return { value: this.conversion.transformed(slot, slot.shape.assemble?.(slot)) };
  }

  private get memory(): Memory {
    return this.load as Load & Memory;
  }
}

function liesInVariant({ parent }: Slot): boolean {
  return parent !== undefined && (parent.shape instanceof VariantShape || liesInVariant(parent));
}

/** A slot's results, as the resolver may write them. */
function resultsOf(slot: Slot): { -readonly [Name in keyof Results]: Results[Name] } {
  return slot;
}
