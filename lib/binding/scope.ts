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
    const byKey = new Map<string, Slot[]>();
    for (const slot of allSlots(this.sections.flatMap(({ slots }) => slots))) {
      if (slot.kind !== 'text' && slot.kind !== 'list') continue;
      for (const { loose } of [slot.place.key, ...slot.place.key.earlier]) {
        byKey.set(loose, [...(byKey.get(loose) ?? []), slot]);
      }
    }
    return byKey;
  }
}
