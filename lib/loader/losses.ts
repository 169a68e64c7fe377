import type { Finding } from '../problems/finding';
import { hasEmbeddedSecret } from '../problems/masking';
import type { Load, Reading, Slot } from '../slots/model';
import { isSecret, isSecretSlot, withAllParts } from '../slots/secrecy';
import { aboutSlot, allSlots, placeOf } from '../slots/slot';
import type { Match } from '../sources/source';

const HINTS = ['if that is meant, call reload() or start the application again'];

/**
 * The losses that `watch` refuses: those that a failed script or a lost mount causes, and an edit
 * rarely does.
 */
export function lossesIn(next: Load, last: Load): Finding[] {
  const losses: Finding[] = [];
  const removed = new Set<string>();
  for (const { path, state } of next.visits.values()) {
    const source = path.shown;
    const before = last.visits.get(path.absolute)?.state ?? 'absent';
    const mustStay = (path.profile !== undefined && !path.isLocal) || path.option === 'directory';
    const lose = (message: string): unknown =>
      losses.push({ code: 'file', message, hints: HINTS, origin: { source } });
    if (state === 'empty' && before === 'filled') lose('is now empty');
    if (state !== 'absent' || before === 'absent') continue;
    if (mustStay) lose('is gone');
    else removed.add(source);
  }
  return losses.length > 0 ? losses : lostSecrets(next, last, removed);
}

/** @param removed Optional files that are gone, and may take their values with them. */
function lostSecrets(next: Load, last: Load, removed: ReadonlySet<string>): Finding[] {
  const earlier = new Map(allSlots(last.roots.values()).map((slot) => [placeOf(slot), slot]));
  return allSlots(next.roots.values()).flatMap((slot): Finding[] => {
    const before = slot.layout.form === 'text' && earlier.get(placeOf(slot))?.selection.reading;
    if (!before || isBlank(before)) return [];
    if (matchesBehind(before).some(({ entry }) => removed.has(entry.source))) return [];

    if (isBlanked(slot, before, last)) {
      const message = 'is a secret that had text, and is now blank';
      return [
        {
          code: 'invalid',
          message,
          hints: HINTS,
          ...aboutSlot(slot, slot.layout.matches[0]?.entry),
        },
      ];
    }
    const gone = findRemovedEntry(slot, before);
    if (!gone) return [];
    const message = 'is a secret that is no longer set where it was';
    return [{ code: 'missing', message, hints: HINTS, ...aboutSlot(slot, gone.entry) }];
  });
}

/** Whether a masked text, or a masked entry that a placeholder put into it, has become blank. */
function isBlanked({ layout, selection: { reading } }: Slot, before: Reading, last: Load): boolean {
  if (!isSecret(before, last)) return false;
  const names = [...withAllParts(before)]
    .filter((part) => isSecret(part, last) && !isBlank(part))
    .map(({ match }) => match?.entry.key);
  const parts = reading ? [...withAllParts(reading)] : [];
  const same = parts.filter(({ match }) => match && names.includes(match.entry.key));
  // For most types blank text means "not set", so the winning entry counts beside the reading.
  return [layout.matches[0]?.entry, reading, ...same].some((each) => each && isBlank(each));
}

/**
 * The entry of a secret that is gone, so that a default, a fallback or a plain file has taken its
 * place. All of a folder's text is masked, but only a secret field's entry counts here. A secret that
 * becomes unset or an empty list has been revoked, and must not stay live.
 */
function findRemovedEntry(slot: Slot, before: Reading): Match | undefined {
  const { reading } = slot.selection;
  const holdsPassword = isSecretSlot(slot) || hasEmbeddedSecret(before.text);
  const isRevoked = [slot.built.value ?? []].flat().length === 0;
  if (!holdsPassword || isRevoked || reading?.text === before.text) return undefined;

  const [had, has] = [matchesBehind(before), reading ? matchesBehind(reading) : []];
  const isStillSet = ({ entry }: Match): boolean =>
    has.some((match) => match.entry.key === entry.key && match.entry.source === entry.source);
  const gone = had.filter((match) => !isStillSet(match));
  const fallsBack = has.length === 0 || countFallbacks(reading) > countFallbacks(before);
  if (fallsBack) return gone[0];
  // If a store loses its entry, the development password of a lower file would take over.
  const isOutranked = (old: Match): boolean =>
    slot.layout.matches.some(({ entry }) => entry.source === old.entry.source);
  return has.some(isFromStore)
    ? undefined
    : gone.find((old) => isFromStore(old) && !isOutranked(old));
}

function matchesBehind(reading: Reading): Match[] {
  return [...withAllParts(reading)].flatMap(({ match }) => match ?? []);
}

function countFallbacks(reading: Reading | undefined): number {
  return reading ? [...withAllParts(reading)].filter(({ fallbackOf }) => fallbackOf).length : 0;
}

function isFromStore({ source, entry }: Match): boolean {
  return source.traits.isSecret === true || entry.isFileContent === true;
}

function isBlank({ text }: Reading): boolean {
  return text.trim() === '';
}
