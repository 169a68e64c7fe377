import type { Origin } from '../problems/problem';
import type { Match, SourceEntry } from '../sources/source';
import { originOf } from '../syntax/entry';
import type { Scope } from './scope';
import { isSecretPlace } from './secrets';
import { DEFAULT_ORIGIN, type TextSlot } from './slot';

/** A text that may hold placeholders, and where it stands. */
export interface Site {
  readonly text: string;
  readonly key: string;
  readonly origin: Origin;
  readonly scope: Scope;
  readonly expands: boolean;
  readonly isMasked: () => boolean;
  /** Absent for a default. */
  readonly entry?: SourceEntry;
  /** Absent for an entry that no field declares. */
  readonly slot?: TextSlot | undefined;
}

export function entrySite(match: Match, scope: Scope, slot?: TextSlot): Site {
  const { entry, source } = match;
  return {
    text: entry.text,
    key: slot?.place.key.text ?? entry.key,
    origin: originOf(entry),
    scope,
    expands: source.traits.expands === true,
    isMasked: () =>
      (slot !== undefined && isSecretPlace(slot.place)) || scope.secrets.covers(match),
    entry,
    slot,
  };
}

export function defaultSite(text: string, slot: TextSlot, expands: boolean): Site {
  const { place } = slot;
  const isMasked = (): boolean => isSecretPlace(place);
  return {
    text,
    key: place.key.text,
    origin: DEFAULT_ORIGIN,
    scope: place.scope,
    expands,
    isMasked,
    slot,
  };
}
