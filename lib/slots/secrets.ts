import { holdsSecret, namesSecret } from '../problems/masking';
import type { Field } from '../schema/field';
import { loosen } from '../sources/key';
import { allSlots, isText, type Reading, type Slot } from './slot';

/** The `secret` option that holds for a field, given that of the field around its class. */
export function secretOf(field: Field, around: boolean | undefined): boolean | undefined {
  if (around === true) return true;
  // `secret: false` on `tokenService` excuses that name, and not the `password` inside.
  return (
    field.secret ?? (around === false && !isSecret(field, field.key, undefined) ? false : undefined)
  );
}

/** Whether a field is masked wherever its value comes from: by option, or else by name. */
export function isSecret(field: Field, key: string, secret: boolean | undefined): boolean {
  return secret ?? (namesSecret(key) || namesSecret(field.name));
}

/**
 * Decides which of one load's values are secret, and `problems/masking.ts` hides them. It works
 * only when it is asked, which a load that shows no value never does.
 */
export class Secrets {
  /** The keys and variables that feed a secret field, loosened. Their other readers are masked too. */
  private readonly feeding = new Set<string>();
  private examined = 0;
  private decided = new WeakMap<Reading, boolean>();

  /**
   * @param slots All of the load's, to which later classes add.
   * @param soleNameIn The name of the placeholder that a text consists of.
   */
  constructor(
    private readonly slots: readonly Slot[],
    private readonly soleNameIn: (text: string) => string | undefined,
  ) {}

  /** Whether a slot's value, or any part of it, is masked. */
  masks(slot: Slot): boolean {
    return (
      isSecretSlot(slot) ||
      (isText(slot.reading) && this.masksReading(slot.reading)) ||
      slot.children.some((child) => this.masks(child))
    );
  }

  /** Whether a slot is masked, or holds a secret inside other text. */
  hides(slot: Slot): boolean {
    const holds = ({ reading }: Slot): boolean =>
      holdsSecret({ text: reading?.text ?? '', masked: false });
    return this.masks(slot) || allSlots([slot]).some(holds);
  }

  masksReading(reading: Reading): boolean {
    this.catchUp();
    let masked = this.decided.get(reading);
    if (masked === undefined) {
      masked =
        this.isMasked(reading) || (reading.parts ?? []).some((part) => this.masksReading(part));
      if (reading.parts) this.decided.set(reading, masked);
    }
    return masked;
  }

  /** Every masked text that has been read. */
  texts(): string[] {
    return this.slots.flatMap((slot) =>
      isText(slot.reading) && this.masks(slot) ? slot.reading.text : [],
    );
  }

  private isMasked({ slot, match, fallbackOf, text }: Reading): boolean {
    // What stands in for a secret, as in `${DB_PASSWORD:local}`, is one too.
    if (fallbackOf !== undefined) {
      return this.feeding.has(loosen(fallbackOf)) || (text !== '' && namesSecret(fallbackOf));
    }
    if (match?.source.traits.masked || match?.entry.masked) return true;
    if (slot?.secret !== undefined) return slot.secret;
    const name = match?.entry.key ?? slot?.key.text ?? '';
    return (slot && isSecretSlot(slot)) || namesSecret(name) || this.feeding.has(loosen(name));
  }

  private catchUp(): void {
    if (this.examined === this.slots.length) return;
    for (const slot of this.slots.slice(this.examined)) {
      if (slot.state !== 'text' || !isSecretSlot(slot)) continue;
      for (const name of this.namesFeeding(slot)) this.feeding.add(loosen(name));
      this.decided = new WeakMap();
    }
    this.examined = this.slots.length;
  }

  /** A slot's keys and variables. With `password=${PW}`, the variable is the secret itself too. */
  private namesFeeding({ byDefault, matches }: Slot): string[] {
    const texts = matches.flatMap(({ entry, source }) => (source.traits.expands ? entry.text : []));
    const referred = [...texts, byDefault?.text ?? ''].flatMap(
      (text) => this.soleNameIn(text) ?? [],
    );
    return [...matches.map(({ entry }) => entry.key), ...referred];
  }
}

function isSecretSlot({ secret, key, field }: Slot): boolean {
  return isSecret(field, key.text, secret);
}
