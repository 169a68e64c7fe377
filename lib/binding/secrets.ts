import { namesSecret } from '../problems/masking';
import { isSecret } from '../schema/field';
import { loosen } from '../sources/key';
import {
  fixedNameOf,
  hasPlaceholder,
  parseTemplate,
  solePlaceholder,
} from '../sources/placeholders';
import type { Match } from '../sources/source';
import type { Place } from './place';
import { allSlots, type Slot, textReadingOf, type TextSlot } from './slot';

/** Knows which of one load's values are masked. `problems/` does the masking. */
export class Secrets {
  /**
   * The keys and variables that feed a secret field, loosened. Whatever else reads them is masked
   * too.
   */
  private readonly names = new Set<string>();
  /** Looked at only when asked, which a load that shows no value never does. */
  private readonly unexamined: TextSlot[] = [];

  note(slot: TextSlot): void {
    this.unexamined.push(slot);
  }

  /** Whether an entry is masked, whichever field reads it. */
  covers(match: Match): boolean {
    const { key } = match.entry;
    return isMaskedAtSource(match) || namesSecret(key) || this.feedsSecret(key);
  }

  /** Whether a slot's value, or any part of it, is masked. */
  masks(slot: Slot): boolean {
    return [...allSlots([slot])].some((each) => isSecretPlace(each.place) || this.masksText(each));
  }

  /** The masked texts among and under these slots. */
  *textsIn(slots: readonly Slot[]): Generator<string> {
    for (const slot of allSlots(slots)) {
      const reading = textReadingOf(slot);
      if (reading && this.masks(slot)) yield reading.text;
    }
  }

  private feedsSecret(name: string): boolean {
    for (const slot of this.unexamined.splice(0)) {
      if (isSecretPlace(slot.place)) {
        for (const each of namesFeeding(slot)) this.names.add(loosen(each));
      }
    }
    return this.names.has(loosen(name));
  }

  private masksText(slot: Slot): boolean {
    const reading = textReadingOf(slot);
    if (!reading) return false;
    const { masked, names, match } = reading;
    if (masked || [...names].some((name) => this.feedsSecret(name))) return true;
    return (
      match !== undefined &&
      (slot.place.secret === false ? isMaskedAtSource(match) : this.covers(match))
    );
  }
}

export function isSecretPlace({ secret, key, field }: Place): boolean {
  return isSecret(field, key.text, secret);
}

/** A slot's keys and variables. With `password=${PW}`, the variable is the secret itself too. */
function namesFeeding({ place: { byDefault }, matches }: TextSlot): string[] {
  const templates = matches
    .filter(({ source }) => source.traits.expands)
    .map(({ entry }) => entry.text);
  if (byDefault?.text !== undefined) templates.push(byDefault.text);
  const referred = templates.filter(hasPlaceholder).flatMap((text) => {
    const sole = solePlaceholder(parseTemplate(text) ?? []);
    return (sole && fixedNameOf(sole)) ?? [];
  });
  return [...matches.map(({ entry }) => entry.key), ...referred];
}

function isMaskedAtSource({ entry, source }: Match): boolean {
  return source.traits.masked === true || entry.masked === true;
}
