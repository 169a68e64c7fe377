import type { Load } from '../slots/load';
import { rootOf, type Slot } from '../slots/slot';
import { addUnder } from '../sources/indexes';
import { loosen } from '../sources/key';

/** The keys that fields declare, as placeholders find them. */
export class DeclaredKeys {
  private readonly byKey = new Map<string, Slot[]>();
  private indexed = 0;

  constructor(private readonly load: Load) {}

  /**
   * The slots of a key, however it is spelled: those of the asker's class, then those of `classes`.
   */
  alike(key: string, asker: Slot): Slot[] {
    const { slots, listed } = this.load;
    for (const slot of slots.slice(this.indexed)) {
      if (slot.shape.kind !== 'text' && slot.shape.kind !== 'list') continue;
      for (const { loose } of [slot.key, ...slot.key.others]) addUnder(this.byKey, loose, slot);
    }
    this.indexed = slots.length;

    const own = rootOf(asker);
    const exactFirst = (a: Slot, b: Slot): number =>
      Number(b.key.text === key) - Number(a.key.text === key);
    const all = (this.byKey.get(loosen(key)) ?? []).toSorted(exactFirst);
    return [
      ...all.filter((slot) => rootOf(slot) === own),
      ...all.filter((slot) => listed.has(rootOf(slot).field.owner)),
    ];
  }
}
