import { grouped } from '../sources/grouped';
import { loosen } from '../sources/key';
import type { SourceEntry } from '../sources/source';
import type { Secrets } from './secrets';
import { allSlots, type Section, type Slot } from './slot';
import type { Text } from './text';

/** The declared keys that a class's placeholders can see: its own, then those of `classes`. */
export class Scope {
  readonly sections: Section[] = [];
  /** The entries that no field declares, once expanded for this class. */
  readonly expanded = new Map<SourceEntry, Text>();
  private byKey?: Map<string, Slot[]>;

  constructor(
    readonly secrets: Secrets,
    private readonly outer?: Scope,
  ) {}

  /** The slot for a key, spelled exactly so or else loosely. */
  find(key: string, loosely: boolean): Slot | undefined {
    const alike = (this.byKey ??= this.index()).get(loosen(key)) ?? [];
    const exact = alike.find(({ place }) => place.key.text === key);
    const loose = loosely ? alike.find(({ place }) => place.key.accepts(key)) : undefined;
    return exact ?? loose ?? this.outer?.find(key, loosely);
  }

  private index(): Map<string, Slot[]> {
    const slots = [...allSlots(this.sections.flatMap((section) => section.slots))];
    return grouped(
      slots
        .filter(({ kind }) => kind === 'text' || kind === 'list')
        .flatMap((slot) =>
          [slot.place.key, ...slot.place.key.earlier].map(({ loose }) => [loose, slot] as const),
        ),
    );
  }
}
