import { claimedEntries, claimsOfClasses } from '../binding/lay-out';
import type { Entry } from '../formats/entry';
import { entriesNamedByPlaceholders } from '../placeholders/named-entries';
import { rootSlot, schemaOf } from '../schema/schema';
import type { ConfigClass, Load, Slot } from '../slots/model';
import { allSlots } from '../slots/slot';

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
    this.named ??= entriesNamedByPlaceholders(this.load, this.slots, claimed);
    return !this.named.has(entry);
  }
}
