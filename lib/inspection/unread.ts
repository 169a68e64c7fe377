import { claimedEntries, claimsOfClasses } from '../binding/lay-out';
import { type Entry, hasPlaceholder } from '../formats/entry';
import { entriesNamed } from '../placeholders/look-up';
import { fixedNameOf, parseTemplate, placeholdersIn } from '../placeholders/template';
import { rootSlot, schemaOf } from '../schema/schema';
import type { ConfigClass, Load, Slot } from '../slots/model';
import { allSlots, supplyOf } from '../slots/slot';

/** The entries of a load that nothing reads: all entries, less those that are claimed. */
export class Unread {
  /** Every slot of the load. */
  readonly slots: readonly Slot[];
  readonly claimed: ReadonlySet<Entry>;
  private named?: Set<Entry>;

  /** @param expected Classes whose keys count as read even if a test has replaced the class. */
  constructor(
    readonly load: Load,
    expected: Iterable<ConfigClass> = [],
  ) {
    this.slots = allSlots(load.roots.values());
    const claims = [...expected]
      .filter((type) => !load.roots.has(type))
      .flatMap((type) => claimsOfClasses(rootSlot(type, load.sources), [schemaOf(type)], load));
    this.claimed =
      claims.length === 0 ? load.claimed : new Set([...load.claimed, ...claimedEntries(claims)]);
  }

  has(entry: Entry): boolean {
    const { claimed } = this;
    if (claimed.has(entry) || entry.mayGoUnread) return false;
    if (entry.covers?.some((same) => claimed.has(same))) return false;
    this.named ??= this.namedByPlaceholders();
    return !this.named.has(entry);
  }

  /**
   * The entries that a placeholder could read, even if the entry lost or was not needed this time.
   * Otherwise, setting a variable in production could turn a key into an unknown key.
   */
  private namedByPlaceholders(): Set<Entry> {
    const { placeholders, inactiveTexts, environments, sources } = this.load;
    const defaults = this.slots.flatMap(
      (slot) => (slot.selection.byDefault ?? supplyOf(slot).byDefault)?.text ?? [],
    );
    const claimedTexts = Array.from(this.claimed, ({ text }) => text);
    const texts = new Set([...defaults, ...inactiveTexts, ...claimedTexts]);
    const named = new Set<Entry>();
    for (const text of texts) {
      const template = placeholders && hasPlaceholder(text) ? parseTemplate(text) : [];
      for (const name of placeholdersIn(template).map((each) => fixedNameOf(each) ?? '')) {
        const variables = environments.flatMap((source) => source.withFileVariable(name));
        const keys = entriesNamed(name, sources).map(({ entry }) => entry);
        for (const entry of [...variables, ...keys]) {
          named.add(entry);
          texts.add(entry.text);
        }
      }
    }
    return named;
  }
}
