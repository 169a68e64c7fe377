import type { Finding } from '../problems/finding';
import { allParts, isSecret } from '../problems/text';
import type { Load, Reading, Slot } from '../slots/model';
import { about, allSlots, textOf } from '../slots/slot';
import type { LoadResult } from './load';

const HINTS = ['if that is meant, call reload() or start the application again'];

/** What a new load lacks in a way that a failed script or a lost mount causes, and rarely an edit. */
export function lossesIn(next: LoadResult, last: LoadResult): Finding[] {
  const losses: Finding[] = [];
  const removed = new Set<string>();
  for (const [path, { state, source, mustStay }] of next.disk.contents) {
    const before = last.disk.contents.get(path)?.state ?? 'absent';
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
    const before = slot.form === 'text' ? earlier.get(placeOf(slot)) : undefined;
    if (!before?.reading || isBlank(before.reading) || !isSecret(textOf(before))) return [];
    const had = partsOf(before.reading);
    if (had.some(({ match }) => removed.has(match?.entry.source ?? ''))) return [];

    // For most types blank text means "not set", so the winning entry counts beside the reading.
    const names = had.filter((part) => isSecret(part) && !isBlank(part)).map(nameOf);
    const same = partsOf(slot.reading).filter((part) => part.match && names.includes(nameOf(part)));
    const [winner] = slot.matches;
    if (![winner?.entry, slot.reading, ...same].some((each) => each && isBlank(each))) return [];

    const message = 'is a secret that had text, and is now blank';
    return { code: 'invalid', message, hints: HINTS, ...about(slot, winner?.entry) };
  });
}

function placeOf({ field, key }: Slot): string {
  return `${field.label} ${key.text}`;
}

function nameOf({ match }: Partial<Reading>): string | undefined {
  return match?.entry.key;
}

function isBlank({ text }: Partial<Reading>): boolean {
  return text?.trim() === '';
}

function partsOf(reading: Reading | undefined): Partial<Reading>[] {
  return reading ? [...allParts<Partial<Reading>>(reading)] : [];
}
