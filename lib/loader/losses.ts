import type { Finding } from '../problems/finding';
import type { Load, Reading } from '../slots/model';
import { isSecret, withAllParts } from '../slots/secrecy';
import { about, allSlots, placeOf } from '../slots/slot';
import type { LoadResult } from './load';

const HINTS = ['if that is meant, call reload() or start the application again'];

/** What a new load lacks in a way that a failed script or a lost mount causes, and rarely an edit. */
export function lossesIn(next: LoadResult, last: LoadResult): Finding[] {
  const losses: Finding[] = [];
  const removed = new Set<string>();
  for (const { path, state } of next.visits.values()) {
    const source = path.shown;
    const before = last.visits.get(path.absolute)?.state ?? 'absent';
    const mustStay = path.profile !== undefined || path.option === 'directory';
    const lose = (message: string): unknown =>
      losses.push({ code: 'file', message, hints: HINTS, origin: { source } });
    if (state === 'empty' && before === 'filled') lose('is now empty');
    if (state !== 'absent' || before === 'absent') continue;
    if (mustStay) lose('is gone');
    else removed.add(source);
  }
  return losses.length > 0 ? losses : blankedSecrets(next, last, removed);
}

/** @param removed Optional files that are gone, and may take their values with them. */
function blankedSecrets(next: Load, last: Load, removed: ReadonlySet<string>): Finding[] {
  const earlier = new Map(allSlots(last.roots.values()).map((slot) => [placeOf(slot), slot]));
  return allSlots(next.roots.values()).flatMap((slot) => {
    const { form, matches } = slot.layout;
    const { reading } = slot.selection;
    const before = form === 'text' ? earlier.get(placeOf(slot))?.selection.reading : undefined;
    if (!before || isBlank(before) || !isSecret(before, last)) return [];
    const had = [...withAllParts(before)];
    if (had.some(({ match }) => removed.has(match?.entry.source ?? ''))) return [];

    // For most types blank text means "not set", so the winning entry counts beside the reading.
    const names = had.filter((part) => isSecret(part, last) && !isBlank(part)).map(nameOf);
    const parts = reading ? [...withAllParts(reading)] : [];
    const same = parts.filter((part) => part.match && names.includes(nameOf(part)));
    const [winner] = matches;
    if (![winner?.entry, reading, ...same].some((each) => each && isBlank(each))) return [];

    const message = 'is a secret that had text, and is now blank';
    return { code: 'invalid', message, hints: HINTS, ...about(slot, winner?.entry) };
  });
}

function nameOf({ match }: Reading): string | undefined {
  return match?.entry.key;
}

function isBlank({ text }: Reading): boolean {
  return text.trim() === '';
}
