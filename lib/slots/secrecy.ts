import { orUndefined } from '../problems/finding';
import { hasEmbeddedSecret } from '../problems/masking';
import { mentionsSecret, namesSecret } from '../problems/secret-names';
import { normalizeKey } from '../sources/key';
import type { Field, Load, Reading, Schema, Shape, Slot } from './model';

type SecretNames = Pick<Load, 'secretNames'>;

const MAX_JOINED_LINES = 20;
const LONGEST_NAME = 100;

/** Whether a text is a secret. A text that was made of a secret, as by a placeholder, is a secret. */
export function isSecret(text: Reading, load: SecretNames): boolean {
  return [...withAllParts(text)].some((part) => isSecretByItself(part, load));
}

/** Whether all of a text is hidden, or a piece such as the password of a URL. */
export function holdsSecret(text: Reading, load: SecretNames): boolean {
  return isSecret(text, load) || hasEmbeddedSecret(text.text);
}

/** A text and all the texts that went into it, each once. */
export function withAllParts(whole: Reading): Set<Reading> {
  const all = new Set([whole]);
  for (const each of all) for (const part of each.parts ?? []) all.add(part);
  return all;
}

function isSecretByItself(reading: Reading, { secretNames }: SecretNames): boolean {
  const { text, slot, match, fallbackOf } = reading;
  // Once a secret field takes a key or a variable, that text is hidden for every other reader too.
  const isTakenBySecret = (name: string): boolean => secretNames.has(normalizeKey(name));
  if (reading.isSecret) return true;
  if (fallbackOf) {
    const { name, shape } = fallbackOf;
    return isTakenBySecret(name) || (text !== '' && isSecretByName([name], text, shape));
  }
  if (!slot) return false;

  const { shape, field, key, secretOption } = slot;
  const { entry, source } = match ?? {};
  if (source?.traits.isSecret || entry?.isSecret || entry?.isFileContent) return true;
  if (shape.innermost.converter?.hides?.(text)) return true;
  if (entry && isJoinedToSecretLine(entry.text, isTakenBySecret)) return true;
  if (secretOption !== undefined) return secretOption;

  const names = entry?.aliasOf ? [entry.key, entry.aliasOf] : [entry?.key ?? key.text];
  if (names.some(isTakenBySecret) || hasSecretField(field.shape)) return true;
  return isSecretByName([...names, key.text, field.name], text, shape);
}

/** `PORT=80PW=hunter2` is two lines that lost their line end, and the second sets a secret field. */
function isJoinedToSecretLine(text: string, isTakenBySecret: (name: string) => boolean): boolean {
  const beforeEachEquals = text.split('=', MAX_JOINED_LINES).slice(0, -1);
  return beforeEachEquals.some((piece) => {
    const word = /[\w.-]*$/.exec(piece.slice(-LONGEST_NAME))?.[0] ?? '';
    // A setting such as `password=` is masked where it stands, and the rest of its text is shown.
    if (hasEmbeddedSecret(`${word}=x`)) return false;
    return Array.from(word, (_, start) => word.slice(start)).some(isTakenBySecret);
  });
}

/** Whether a slot is masked wherever its text comes from: by its option, or else by its name. */
export function isSecretSlot({ secretOption, field, key }: Slot): boolean {
  return secretOption ?? hasSecretName(field, key.text);
}

/** The `secret` option that holds for a field under some slot. */
export function secretOptionOf(field: Field, parent: Slot | undefined): boolean | undefined {
  if (parent?.secretOption === undefined) return field.secret;
  if (parent.secretOption || parent.shape.part) return parent.secretOption;
  // `secret: false` on `tokenService` excuses that name, and not the `password` inside.
  return field.secret ?? (hasSecretName(field, field.key) ? undefined : false);
}

function hasSecretName({ name, shape }: Field, key: string): boolean {
  return (namesSecret(key) || namesSecret(name)) && !shape.innermost.converter?.harmless;
}

/**
 * Whether a class in this shape has a secret field. A JSON text for the whole class then holds a
 * secret.
 */
export function hasSecretField(shape: Shape, seen?: Set<Schema>): boolean {
  return shape.innermost.schemas.some((schema) => {
    if (seen?.has(schema)) return false;
    const passed = (seen ?? new Set()).add(schema);
    return schema.fields.some((field) => field.secret ?? hasSecretField(field.shape, passed));
  });
}

/** `TOKEN_TTL=15m` is no secret. But a long word that is no duration may be a misplaced token. */
function isSecretByName(names: readonly string[], text: string, shape: Shape): boolean {
  if (!shape.innermost.converter?.harmless) return names.some(namesSecret);
  if (!/[a-z\d]{12}/i.test(text) || !names.some(mentionsSecret)) return false;
  return orUndefined(() => shape.parse?.(text)) === undefined;
}
