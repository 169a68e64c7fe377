import { Secret } from '../converters/secret';
import type { Entry } from '../formats/entry';
import { holdsSecret } from '../problems/masking';
import { describeOrigin } from '../problems/problem';
import { namesSecret } from '../problems/secret-names';
import type { Field } from '../schema/field';
import { type Schema, schemasOf } from '../schema/schema';
import { converterOf, innermost, type Shape } from '../schema/shape';
import { readWhole } from '../schema/spelling';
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
  return secret ?? (!isHarmless(field.shape) && (namesSecret(key) || namesSecret(field.name)));
}

/**
 * Decides which of one load's values are secret, and `problems/masking.ts` hides them. It works
 * only when it is asked, which a load that shows no value never does.
 */
export class Secrets {
  /**
   * The keys and variables that feed a secret field, loosened. Their other readers are masked too.
   */
  private readonly feeding = new Set<string>();
  /** The lines of YAML that do, each with its text. An alias repeats one under another key. */
  private readonly lines = new Set<string>();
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
      (!slot.reading?.match && isFromSecret(slot)) ||
      slot.children.some((child) => this.masks(child))
    );
  }

  /** Whether a slot is masked, or holds a secret inside other text. */
  hides(slot: Slot): boolean {
    const holds = ({ reading }: Slot): boolean =>
      holdsSecret({ text: reading?.text ?? '', masked: false });
    return this.masks(slot) || allSlots([slot]).some(holds);
  }

  /** @param byName A name that says "secret" is reason enough. */
  masksReading(reading: Reading, byName = true): boolean {
    this.catchUp();
    const { text, slot, parts = [] } = reading;
    let masked = byName ? this.decided.get(reading) : undefined;
    if (masked === undefined) {
      const named = byName && (!slot || mayBeSecret(slot.shape, text ?? ''));
      // A placeholder that gives all of the text is read as the field's own variable would be.
      const masksPart = (part: Reading): boolean =>
        this.masksReading(part, named || !text || part.text !== text);
      masked = this.isMasked(reading, named) || parts.some(masksPart);
      if (byName && parts.length > 0) this.decided.set(reading, masked);
    }
    return masked;
  }

  /** Whether a key is that of a secret, though no field may have taken it. */
  isSecretKey(key: string): boolean {
    this.catchUp();
    return namesSecret(key) || this.feeding.has(loosen(key));
  }

  /** Every masked value in each form that the application's code may repeat it in. */
  texts(): string[] {
    const texts: string[] = [];
    const add = (value: unknown, depth = 0): void => {
      if (value instanceof Secret) add(value.reveal());
      else if (typeof value === 'string') texts.push(value, value.trim());
      else if (typeof value === 'number' || typeof value === 'bigint' || value instanceof URL) {
        texts.push(String(value));
      } else if (value && typeof value === 'object' && depth < 8) {
        for (const part of Object.values(value)) add(part, depth + 1);
      }
    };
    for (const slot of this.slots) {
      if (slot.state !== 'text') continue;
      if (this.masks(slot)) {
        add([slot.reading?.text, typeof slot.value === 'boolean' || slot.value]);
      }
      add(/:\/\/[^:/]{0,99}:([^]{1,999})@/.exec(slot.reading?.text ?? '')?.[1]);
    }
    return texts;
  }

  private isMasked(
    { slot, match, fallbackOf, text, isFromSecret }: Reading,
    byName: boolean,
  ): boolean {
    if (isFromSecret || (slot && hidesItself(slot.shape, text ?? ''))) return true;
    if (match?.source.traits.masked || match?.entry.masked) return true;
    if (slot?.secret !== undefined) return slot.secret;
    if (slot?.state === 'text' && hasSecretField(slot.field.shape)) return true;
    if (match && this.lines.has(lineWithText(match.entry))) return true;
    // What stands in for a secret, as in `${DB_PASSWORD:local}`, is one too.
    const name = fallbackOf ?? match?.entry.key ?? slot?.key.text;
    if (name === undefined) return false;
    if (this.feeding.has(loosen(name))) return true;
    const names =
      fallbackOf && text === '' ? [] : [name, slot?.key.text ?? '', slot?.field.name ?? ''];
    return byName && names.some(namesSecret);
  }

  private catchUp(): void {
    if (this.examined === this.slots.length) return;
    for (const slot of this.slots.slice(this.examined)) {
      if (slot.state !== 'text' || !isSecretSlot(slot)) continue;
      for (const name of this.namesFeeding(slot)) this.feeding.add(loosen(name));
      for (const { entry } of slot.matches) {
        if (entry.parent && entry.line) this.lines.add(lineWithText(entry));
      }
      this.decided = new WeakMap();
    }
    this.examined = this.slots.length;
  }

  /** A slot's keys and variables. With `password=${PW}`, the variable is the secret itself too. */
  private namesFeeding({ key, byDefault, matches }: Slot): string[] {
    const texts = matches.flatMap(({ entry, source }) => (source.traits.expands ? entry.text : []));
    const referred = [...texts, byDefault?.text ?? ''].flatMap(
      (text) => this.soleNameIn(text) ?? [],
    );
    const keys = [key, ...key.others].map(({ text }) => text);
    const taken = matches.flatMap(({ entry }) => [entry.key, entry.cutFrom ?? entry.key]);
    return [...keys, ...taken, ...referred];
  }
}

function isSecretSlot({ secret, key, field }: Slot): boolean {
  return isSecret(field, key.text, secret);
}

/** One text for a whole class, or for a list of them, holds their secret fields too. */
export function hasSecretField(shape: Shape, seen = new Set<Schema>()): boolean {
  return schemasOf(innermost(shape)).some(
    (schema) =>
      !seen.has(schema) &&
      schema.fields.some((field) => field.secret ?? hasSecretField(field.shape, seen.add(schema))),
  );
}

function lineWithText(entry: Entry): string {
  return `${describeOrigin(entry)} ${entry.text}`;
}

/** A derived default, or a part of one, that was made from a secret. */
function isFromSecret({ byDefault, parent }: Slot): boolean {
  return (
    byDefault?.isFromSecret === true ||
    (byDefault !== undefined && parent !== undefined && isFromSecret(parent))
  );
}

/** Whether a type knows this text of its own to be secret, as `t.pem` does a private key. */
export function hidesItself(shape: Shape, text: string): boolean {
  return converterOf(shape)?.hides?.(text) === true;
}

function isHarmless(shape: Shape): boolean {
  return converterOf(shape)?.harmless === true;
}

/**
 * A duration or a choice is no secret. But a long word that is neither may be one in the wrong
 * place.
 */
function mayBeSecret(shape: Shape, text: string): boolean {
  if (!isHarmless(shape)) return true;
  if (!/[a-z\d]{12}/i.test(text)) return false;
  try {
    readWhole(shape, text);
    return false;
  } catch {
    return true;
  }
}
