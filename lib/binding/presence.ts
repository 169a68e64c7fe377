import type { Reader } from '../placeholders/reader';
import { schemasOf } from '../schema/schema';
import { mayBeLeftOut } from '../slots/defaults';
import type { Load } from '../slots/load';
import { variablesIn } from '../slots/query';
import type { Slot } from '../slots/slot';
import type { Match } from '../sources/source';
import { variablesFor } from '../sources/variable-name';

/** Decides whether an optional class is there: it is once a source sets something under it. */
export class Presence {
  private readonly known = new Map<Slot, boolean>();

  constructor(
    private readonly load: Load,
    private readonly reader: Reader,
  ) {}

  /** Whether the slot, or a class around it, is optional and has nothing set. */
  isLeftOut(slot: Slot | undefined): boolean {
    if (!slot) return false;
    if (slot.shape.kind === 'class' && mayBeLeftOut(slot)) {
      const isSet = this.known.get(slot) ?? this.isSet(slot);
      this.known.set(slot, isSet);
      if (!isSet) return true;
    }
    return this.isLeftOut(slot.parent);
  }

  /** A key that no field declares counts too. */
  private isSet(slot: Slot): boolean {
    const { state, matches, children } = slot;
    if (state === 'text') {
      const reading = matches.length > 0 ? this.reader.readingOf(slot) : {};
      return reading === undefined || reading.match !== undefined;
    }
    const isStray = ({ entry, byVariable }: Match): boolean =>
      !byVariable && entry.text !== '' && !this.load.read.has(entry);
    if (
      state === 'broken' ||
      matches.some(isStray) ||
      children.some((child) => this.isSet(child))
    ) {
      return true;
    }
    return state === 'waiting' && this.hasVariable(slot);
  }

  /** For a slot that is not laid out yet, whether one of the variables that it may read is set. */
  private hasVariable({ shape, key, field }: Slot): boolean {
    const { environments, envPrefix } = this.load.layers;
    const inner = schemasOf(shape).flatMap((schema) => variablesIn(schema, key, envPrefix));
    const names = [...variablesFor(key.text, field.variables, envPrefix), ...inner];
    return names.some((name) => environments.some((source) => source.variable(name)?.text.trim()));
  }
}
