import { hasPlaceholder } from '../formats/entry';
import { Failure, type Findings } from '../problems/finding';
import { VariantShape } from '../shapes/variant';
import { mayBeLeftOut } from '../slots/defaults';
import { finishInstance } from '../slots/instance';
import { type Binding, type Load, type Slot, Stage } from '../slots/model';
import { about } from '../slots/slot';
import { warnOfUndeclared } from '../validation/declarations';
import { readsTooEarly, Rules } from '../validation/rules';
import { Conversion } from './convert';
import { needsTextFirst, unpackJson } from './json-text';
import { narrow } from './narrow';
import { isLeftOut } from './presence';
import { markNamesSecret, Reader } from './reader';
import { markKeysRead } from './unbuilt';

/**
 * Gives classes their values. A slot is resolved in three stages, each of them once:
 *
 * 1. It is laid out: its shape finds its entries, or makes its children.
 * 2. It is read: it gets its text. Where its layout needs a text, such as JSON, that is finished.
 * 3. It is built: its text is converted, or its children's values are put together.
 *
 * A placeholder or a `defaultFrom` may ask for any other slot on the way.
 */
export class Resolver implements Binding {
  readonly slots: Slot[] = [];
  readonly reader = new Reader(this);
  private readonly rules = new Rules(this);
  private readonly conversion = new Conversion(this);
  /** The slots that are being resolved, the outermost first. */
  private readonly trail: Slot[] = [];

  constructor(
    readonly load: Load,
    readonly findings: Findings,
  ) {}

  /** All are laid out before any is built, as a placeholder may name a key of a later class. */
  layOutAll(roots: readonly Slot[]): void {
    for (const root of roots) this.attempt(root, Stage.LaidOut);
    for (const slot of this.slots) if (!slot.form) this.attempt(slot, Stage.Read);
  }

  /** Records a slot's failure, and goes on. */
  attempt(slot: Slot, stage: number): void {
    this.findings.attempt(() => this.resolve(slot, stage));
  }

  readonly resolve = (slot: Slot, stage: number): Slot => {
    while (slot.stage < stage && !slot.failure) {
      if (this.trail.includes(slot)) throw cycle(slot, this.trail.slice(this.trail.indexOf(slot)));
      this.trail.push(slot);
      try {
        if (slot.stage === Stage.New) this.layOut(slot);
        else if (slot.stage === Stage.LaidOut) this.read(slot);
        else slot.value = this.build(slot);
        slot.stage++;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        slot.failure = error;
      } finally {
        this.trail.pop();
      }
    }
    if (slot.failure && (slot.stage < stage || stage === Stage.Built)) throw slot.failure;
    return slot;
  };

  private layOut(slot: Slot): void {
    if (!slot.isBelow) this.slots.push(slot);
    narrow(slot, this);
    if (slot.shape.isOneText || !needsTextFirst(slot, this)) this.layOutShape(slot);
  }

  private layOutShape(slot: Slot): void {
    slot.shape.layOut(slot, this);
    if (slot.form === 'text' && slot.isSecret) markNamesSecret(slot, this.load);
    this.layOutChildren(slot);
  }

  private layOutChildren({ children, isBelow }: Slot): void {
    for (const child of children) {
      if (isBelow) child.isBelow = true;
      this.attempt(child, Stage.LaidOut);
    }
  }

  private read(slot: Slot): void {
    if (!slot.form && slot.children.length === 0) {
      if (slot.byDefault?.isDerived) {
        slot.byDefault = isLeftOut(slot.parent, this) ? undefined : this.rules.derive(slot);
      }
      if (unpackJson(slot, this)) this.layOutShape(slot);
    }
    if (slot.form === 'text') this.reader.read(slot, () => this.rules.derive(slot));
    else if (!slot.form && slot.shape instanceof VariantShape) this.choose(slot, slot.shape);
  }

  private choose(slot: Slot, shape: VariantShape): void {
    const [tag] = isLeftOut(slot, this) ? [] : slot.children;
    if (tag) this.attempt(tag, Stage.Built);
    const chosen = shape.schemas.find((schema) => schema.tag === tag?.value);
    const others = shape.schemas.filter((schema) => schema !== chosen);
    markKeysRead(slot, others, this);
    if (tag?.failure) throw tag.failure;
    if (chosen) {
      shape.choose(slot, chosen, this);
      this.layOutChildren(slot);
    } else slot.form = 'absent';
  }

  private build(slot: Slot): unknown {
    if (slot.form === 'text') return this.conversion.valueOf(slot);
    if (slot.schema && mayBeLeftOut(slot) && isLeftOut(slot, this)) slot.form = 'absent';
    if (slot.form === 'absent') return slot.byDefault?.value;

    const { children, instance, schema } = slot;
    for (const child of children) this.attempt(child, Stage.Built);
    if (instance) {
      this.rules.require(slot);
      finishInstance(instance, slot);
      warnOfUndeclared(slot, this);
    }
    if (schema?.mistakes.length || children.some(({ failure }) => failure)) throw new Failure();
    this.rules.check(slot);
    return this.conversion.transformed(slot, slot.shape.assemble?.(slot));
  }
}

/** @param circle The slots from `slot` on, each of which needs the next, and the last `slot`. */
function cycle(slot: Slot, circle: readonly Slot[]): Failure {
  const isDeriving = ({ byDefault, matches, form }: Slot): boolean =>
    !!byDefault?.isDerived &&
    !(form === 'text' && matches.some(({ entry }) => hasPlaceholder(entry.text)));
  const derived = circle.find(isDeriving);
  if (derived) return readsTooEarly(derived, circle[circle.indexOf(derived) + 1] ?? slot);
  const keys = [...circle, slot].map(({ key }) => key.text);
  const message = `its placeholders form a cycle: ${keys.join(' -> ')}`;
  return new Failure({ code: 'placeholder', message, ...about(slot) });
}
