import { orUndefined } from '../problems/finding';
import { namesSecret } from '../problems/secret-names';
import type { Marks } from '../problems/text';
import { loosen } from '../sources/key';
import type { Match } from '../sources/source';
import type { Field, Load, Schema, Shape, Slot } from './model';

// Where a text gets the mark "secret". From then on the mark travels with it.

/** The `secret` option that holds for a field in some slot. */
export function secretOption(field: Field, parent: Slot | undefined): boolean | undefined {
  if (parent?.secret === undefined) return field.secret;
  if (parent.secret || parent.shape.part) return parent.secret;
  // `secret: false` on `tokenService` excuses that name, and not the `password` inside.
  return field.secret ?? (hasSecretName(field, field.key) ? undefined : false);
}

export function hasSecretName({ name, shape }: Field, key: string): boolean {
  return (namesSecret(key) || namesSecret(name)) && !shape.innermost.converter?.harmless;
}

/** One text for a whole class, or for a list of them, holds their secret fields too. */
export function hasSecretField(shape: Shape, seen?: Set<Schema>): boolean {
  return shape.innermost.schemas.some((schema) => {
    if (seen?.has(schema)) return false;
    const passed = (seen ?? new Set()).add(schema);
    return schema.fields.some((field) => field.secret ?? hasSecretField(field.shape, passed));
  });
}

/**
 * The mark of a key's or a variable's text. A secret field that takes that name hides the text from
 * its other readers too, even from those that came first.
 */
export class NameMark implements Marks {
  constructor(
    private readonly name: string,
    private readonly load: Load,
  ) {}

  get isSecret(): boolean {
    return this.load.secretNames.has(loosen(this.name));
  }
}

/** The marks that a text gets as a slot takes it, from an entry or else from the default. */
export function marksFor(text: string, slot: Slot, match: Match | undefined, load: Load): Marks {
  const { shape, field, key, secret } = slot;
  const { entry, source } = match ?? {};
  if (source?.traits.isSecret || entry?.isSecret || shape.innermost.converter?.hides?.(text)) {
    return { isSecret: true };
  }
  if (secret !== undefined && !slot.readFor) return { isSecret: secret };

  const names = entry?.aliasOf ? [entry.key, entry.aliasOf] : [entry?.key ?? key.text];
  const hasName = names.some(namesSecret) || namesSecret(key.text) || namesSecret(field.name);
  const isNamed = hasName && mayBeSecret(text, shape);
  return {
    isSecret: isNamed || hasSecretField(field.shape),
    parts: names.map((name) => new NameMark(name, load)),
  };
}

/** A duration or a choice is no secret. A long word that is neither may be one in the wrong place. */
export function mayBeSecret(text: string, shape: Shape): boolean {
  if (!shape.innermost.converter?.harmless) return true;
  if (!/[a-z\d]{12}/i.test(text)) return false;
  return orUndefined(() => shape.parse?.(text)) === undefined;
}
