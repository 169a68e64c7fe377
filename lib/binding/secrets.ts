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
import { allSlots, type Place, type Slot, type TextSlot } from './slot';

/** Knows which of one load's values are masked. `problems/` does the masking. */
export class Secrets {
  /** The keys and variables that feed a secret field, loosened. Whatever else reads them is masked too. */
  private readonly names = new Set<string>();

  note({ place, matches }: TextSlot): void {
    if (!isSecretPlace(place)) return;
    const texts = place.fallback && 'text' in place.fallback ? [place.fallback.text] : [];
    for (const { entry, source } of matches) {
      this.names.add(loosen(entry.key));
      if (source.traits.expands) texts.push(entry.text);
    }
    // With `password=${PW}`, the variable is the secret itself.
    for (const text of texts.filter(hasPlaceholder)) {
      const sole = solePlaceholder(parseTemplate(text) ?? []);
      const name = sole && fixedNameOf(sole);
      if (name !== undefined) this.names.add(loosen(name));
    }
  }

  /** Whether an entry is masked, whichever field reads it. */
  covers({ entry, source }: Match): boolean {
    return (
      isMaskedAtSource({ entry, source }) ||
      namesSecret(entry.key) ||
      this.names.has(loosen(entry.key))
    );
  }

  /** Whether a slot's value, or any part of it, is masked. */
  masks(slot: Slot): boolean {
    return [...allSlots([slot])].some((each) => isSecretPlace(each.place) || this.masksText(each));
  }

  /** The masked texts among and under these slots. */
  *textsIn(slots: readonly Slot[]): Generator<string> {
    for (const slot of allSlots(slots)) {
      if (slot.kind === 'text' && slot.reading?.state === 'text' && this.masks(slot)) {
        yield slot.reading.text;
      }
    }
  }

  private masksText(slot: Slot): boolean {
    if (slot.kind !== 'text' || slot.reading?.state !== 'text') return false;
    const { masked, names, match } = slot.reading;
    if (masked || [...names].some((name) => this.names.has(loosen(name)))) return true;
    return (
      match !== undefined &&
      (slot.place.secret === false ? isMaskedAtSource(match) : this.covers(match))
    );
  }
}

export function isSecretPlace({ secret, key, field }: Place): boolean {
  return isSecret(field, key.text, secret);
}

function isMaskedAtSource({ entry, source }: Match): boolean {
  return source.traits.masked === true || entry.masked === true;
}
