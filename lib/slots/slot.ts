import type { Finding } from '../problems/finding';
import type { Origin } from '../problems/problem';
import { errorOf } from '../problems/props-error';
import type { Text } from '../problems/text';
import { groupBy } from '../sources/indexes';
import { type Key, loosen } from '../sources/key';
import { type ConfigClass, type Default, type Field, type Shape, type Slot, Stage } from './model';
import { hasSecretName, secretOption } from './secrecy';

export const DEFAULT_ORIGIN: Origin = Object.freeze({ source: 'default' });

const NONE: readonly never[] = [];

export function newSlot(
  parent: Slot | undefined,
  name: string,
  key: Key,
  field: Field,
  byDefault?: Default,
): Slot {
  const secret = secretOption(field, parent);
  // What is part of a derived default was made of the same texts as the whole.
  const madeOf = parent?.byDefault?.parts;
  return {
    parent,
    name,
    field,
    secret,
    isSecret: secret ?? hasSecretName(field, key.text),
    key,
    shape: field.shape,
    sources: parent?.sources ?? NONE,
    byDefault: byDefault && madeOf ? { ...byDefault, parts: madeOf } : byDefault,
    stage: Stage.New,
    failure: undefined,
    form: undefined,
    matches: NONE,
    children: NONE,
    reading: undefined,
    origin: undefined,
    value: undefined,
  };
}

/** A slot at the same place as another, which is resolved by itself. */
export function slotLike(slot: Slot, differences: Partial<Slot>): Slot {
  const { parent, name, key, field, sources } = slot;
  return { ...newSlot(parent, name, key, field), sources, ...differences };
}

/** A field that no `@Prop` declares, such as a variant's tag. With these, every slot has one. */
export function impliedField(owner: ConfigClass, label: string, key: string, shape: Shape): Field {
  const lists = { synonyms: NONE, aliases: NONE, variables: NONE, transforms: NONE };
  return { owner, label, name: key, key, shape, optional: false, ...lists };
}

/** A field as its items or entries have it. Its variables and its rules are for the whole. */
export function partField(field: Field, shape: Shape, optional: boolean): Field {
  const { owner, label, name, key, secret, description } = field;
  return { ...impliedField(owner, label, key, shape), name, optional, secret, description };
}

/** Each field's key under `parent`. None takes, by a loose match, what another declares exactly. */
export function keysOf(fields: readonly Field[], parent: Key): Key[] {
  const byLooseKey = groupBy(fields, ({ key }) => loosen(key));
  return fields.map(({ key, synonyms, aliases }) => {
    const mayClash = byLooseKey.size < fields.length || aliases.length + synonyms.length > 0;
    const names = mayClash ? [key, ...synonyms, ...aliases] : NONE;
    const lookAlikes = names.flatMap((name) => byLooseKey.get(loosen(name)) ?? []);
    const others = lookAlikes.map((other) => other.key).filter((other) => other !== key);
    return parent.field(key, synonyms, aliases, others);
  });
}

/** The part of a finding that says which field it is about, and where its text stands. */
export function about(slot: Slot, origin = slot.origin): Pick<Finding, 'key' | 'field' | 'origin'> {
  return { key: slot.key.text, field: slot.readFor ? undefined : slot.field.label, origin };
}

export function rootOf(slot: Slot): Slot {
  const outer = slot.parent ?? slot.readFor;
  return outer ? rootOf(outer) : slot;
}

/** Every slot among and under these. */
export function allSlots(slots: Iterable<Slot>, all: Slot[] = []): Slot[] {
  for (const slot of slots) {
    all.push(slot);
    if (slot.children.length > 0) allSlots(slot.children, all);
  }
  return all;
}

/** Where a slot's value came from. For one of many keys, where the first did. */
export function originOfSlot(slot: Slot): Origin | undefined {
  return allSlots([slot]).find(({ origin }) => origin)?.origin;
}

/** A slot's own text, which is empty if it has none, with all the marks that its value has. */
export function textOf({ reading, byDefault, isSecret }: Slot): Text {
  const from = reading ?? byDefault;
  return { text: reading?.text ?? '', isSecret, parts: from && [from] };
}

/** The one text that reads back as a value of this slot, if there is one. */
export function spellValue({ shape, field }: Slot, value: unknown): string | undefined {
  try {
    return shape.spell?.(value);
  } catch {
    // What was thrown may hold the value, which may be a secret.
    const message =
      'its value cannot be written as text: its type needs a format that does not throw';
    throw errorOf([{ code: 'definition', field: field.label, message }]);
  }
}
