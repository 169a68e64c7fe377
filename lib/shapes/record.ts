import type { Entry } from '../formats/entry';
import { mayBeLeftOut, ownValue, presetOf, valueDefault } from '../slots/defaults';
import { type Binding, Shape, type Slot } from '../slots/model';
import { entriesUnder, queryOf, takeParts } from '../slots/query';
import { newSlot, partField } from '../slots/slot';
import { without } from '../sources/source';
import { addNamesOfVariables, memberIn, namesInKeys, suffixOf } from './record-names';

/** Stands for any entry's name, in what describes a record. */
export const ANY_NAME = '<name>';

/** A plain object of everything under a key. */
export class RecordShape extends Shape {
  override readonly isMapping = true;

  /** @param fromEnv Variables may add entries. */
  constructor(
    override readonly part: Shape,
    readonly fromEnv: boolean,
  ) {
    super();
  }

  get name(): string {
    return `record of ${this.part.name}`;
  }

  layOut(slot: Slot, binding: Binding): void {
    const preset = presetOf(slot);
    const under = entriesUnder(slot);
    const names = namesInKeys(under, this.part, Object.keys(preset ?? {}));
    if (this.fromEnv) addNamesOfVariables(names, under, this.part, queryOf(slot, binding.load));
    slot.matches = names.size === 0 ? under : under.filter(({ byVariable }) => byVariable);
    const field = partField(slot.field, this.part, !this.part.isMapping);
    takeParts(slot, [...names], binding, ([name, otherSuffixes]) => {
      const key = slot.key.entry([suffixOf(name, this.part), ...otherSuffixes]);
      return newSlot(slot, name, key, field, valueDefault(ownValue(preset, name)));
    });

    // What lies in a YAML member called `a.b` is no part of the entry `a`.
    const owners = new Map<Entry, string>();
    for (const match of under) {
      const member = memberIn(match, this.part);
      if (member?.includes('.') && !/^["[]/.test(member)) owners.set(match.entry, member);
    }
    for (const child of owners.size > 0 ? slot.children : []) {
      const isOthers = (entry: Entry): boolean => (owners.get(entry) ?? child.name) !== child.name;
      child.sources = slot.sources.map((source) => without(source, isOthers));
    }
  }

  override assemble(slot: Slot): unknown {
    const set = slot.children.filter(({ value }) => value !== undefined);
    if (set.length === 0 && mayBeLeftOut(slot)) return slot.byDefault?.value;
    return Object.freeze(Object.fromEntries(set.map(({ name, value }) => [name, value])));
  }

  override split(slot: Slot, value: object): Slot[] {
    const field = partField(slot.field, this.part, false);
    return Object.entries(value).map(([name, part]) =>
      newSlot(slot, name, slot.key.entry([suffixOf(name, this.part)]), field, valueDefault(part)),
    );
  }

  override describe(slot: Slot): Slot[] {
    return this.split(slot, { [ANY_NAME]: undefined });
  }
}
