import type { Entry } from '../../formats/entry';
import type { Load } from '../../slots/load';
import { allSlots, type Slot } from '../../slots/slot';
import { loosen } from '../../sources/key';
import { type Wanted, wantedAs } from './typos';

/**
 * Compares the form of an unread entry, such as a mapping or a list, with that of the slot at its
 * key.
 */
export class Forms {
  private byKey?: Map<string, Slot>;
  private sections?: Set<string>;
  private readonly filled = new Map<Slot, boolean>();

  constructor(private readonly load: Load) {}

  /**
   * The slot that has this entry's key, or that of a collection around it, and takes another form.
   */
  misfit(entry: Entry): Wanted | undefined {
    const own = this.at(entry.key);
    // In a shared file, `mail=on` may stand beside `mail.host`.
    if (own?.schema && !this.hasEntries(own)) return wantedAs(own.key.text, own);
    for (let { parent } = entry; parent; { parent } = parent) {
      const slot = this.at(parent.key);
      if (slot && (slot.state === 'text' || (parent.tree.items && slot.shape.kind !== 'list'))) {
        return wantedAs(parent.key, slot);
      }
    }
    return undefined;
  }

  /** `server:` with all of its lines commented out. */
  isBlankSection({ key, text, isCollection }: Entry): boolean {
    if (text !== (isCollection ? '{}' : '')) return false;
    this.sections ??= new Set(
      [...this.slots().keys()].flatMap((loose) =>
        Array.from(loose.matchAll(/\./g), ({ index }) => loose.slice(0, index)),
      ),
    );
    return this.sections.has(loosen(key));
  }

  private hasEntries(slot: Slot): boolean {
    const has =
      this.filled.get(slot) ??
      (slot.matches.length > 0 || slot.children.some((child) => this.hasEntries(child)));
    this.filled.set(slot, has);
    return has;
  }

  private at(key: string): Slot | undefined {
    return this.slots().get(loosen(key));
  }

  private slots(): Map<string, Slot> {
    return (this.byKey ??= new Map(
      allSlots(this.load.roots.values()).map((slot) => [slot.key.loose, slot]),
    ));
  }
}
