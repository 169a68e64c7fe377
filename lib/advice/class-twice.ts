import { isDeepStrictEqual } from 'node:util';
import { bindApart } from '../binding/bind';
import { revealed } from '../converters/secret';
import type { Warning } from '../problems/finding';
import { lineageOf } from '../schema/declarations';
import { schemaOf } from '../schema/schema';
import { ownValue } from '../slots/defaults';
import type { ConfigClass, Load, Slot } from '../slots/model';
import { aboutSlot, allSlots, hasParts, rootOf } from '../slots/slot';
import type { Match } from '../sources/source';
import { variableFor } from '../sources/variable-name';

// Advice on a class that has two instances, where one instance may lack the values that were meant.

/**
 * A warning for a nested class that is also listed alone, if the lone instance lacks a value. A lone
 * class that has a prefix has keys of its own, and is meant to differ.
 */
export function nestedAndAlone(nested: Slot, { roots }: Load): Warning[] {
  const { schema, children } = nested.layout;
  const alone = schema && nested.declaredIn && hasParts(nested) && roots.get(schema.type);
  // A class may hold a class of its own kind, as a linked list does.
  if (!alone || rootOf(nested) === alone || alone.key.text !== '') return [];

  const missed = children.find((child) => {
    const twin = alone.layout.children.find(({ name }) => name === child.name);
    return twin && winnerIn(child) && !winnerIn(twin) && !isSameValue(child, twin.built.value);
  });
  if (!missed) return [];
  const { name } = schema.type;
  const message = `reaches only the ${name} in ${nested.field.label}, and not the ${name} that is injected alone`;
  const hint = `to give both the same values, put @Properties({ prefix: '${nested.key.text}' }) on ${name}`;
  return [
    {
      code: 'ambiguous',
      rule: 'second-instance',
      message,
      hints: [hint],
      ...aboutSlot(missed, winnerIn(missed)?.entry),
    },
  ];
}

/** A warning for `Replica extends Db`, whose inherited `DB_HOST` beats its own `replica.host`. */
export function inheritedVariable(slot: Slot, { roots }: Load): Warning[] {
  const { field, declaredIn, parent, key } = slot;
  if (!declaredIn || field.owner === declaredIn.type || parent?.parent) return [];
  const winner = slot.selection.reading?.match?.entry;
  const isInherited = ({ entry }: Match): boolean => field.variables.includes(entry.key);
  const loser = slot.layout.matches.find((match) => !isInherited(match))?.entry;
  if (!winner || !loser || !field.variables.includes(winner.key) || loser.text === winner.text) {
    return [];
  }
  if (winner.key.endsWith(variableFor(key.text, ''))) return [];

  // A base class that has no prefix and is never loaded only shares its fields.
  const isOtherPlace = (type: ConfigClass): boolean => {
    const { prefix } = schemaOf(type);
    return prefix !== declaredIn.prefix && (prefix !== '' || roots.has(type));
  };
  const parents = lineageOf(declaredIn.type);
  if (!parents.slice(parents.indexOf(field.owner), -1).some(isOtherPlace)) return [];
  const message = `is ignored: ${winner.key} wins, as the field inherits that env from ${field.owner.name}`;
  const hints = [
    `declare the field again in ${declaredIn.type.name}, as in @Prop({ env: '${variableFor(key.text, '')}' })`,
  ];
  return [
    { code: 'ambiguous', rule: 'conflicting-variables', message, hints, ...aboutSlot(slot, loser) },
  ];
}

/**
 * A warning for an instance that Nest has made with `new`, if a source sets one of its fields.
 *
 * @param why Says why Nest has made the instance, and how to stop that.
 */
export function valuesThatNestMisses(
  instance: object,
  why: Pick<Warning, 'message' | 'hints'>,
  load: Load,
): Warning[] {
  const type = instance.constructor as ConfigClass;
  const root = load.roots.get(type) ?? bindApart(type, load).roots.get(type);
  const missed = root?.layout.children.find(
    (child) => winnerIn(child) && !isSameValue(child, ownValue(instance, child.name)),
  );
  if (!missed) return [];
  const message = `does not reach the field: ${why.message}`;
  return [
    {
      code: 'ambiguous',
      rule: 'second-instance',
      message,
      hints: why.hints,
      ...aboutSlot(missed, winnerIn(missed)?.entry),
    },
  ];
}

/** The first entry that gives a slot, or a slot under it, its text. */
function winnerIn(slot: Slot): Match | undefined {
  return allSlots([slot]).find(({ selection }) => selection.reading?.match)?.selection.reading
    ?.match;
}

function isSameValue({ built, failure }: Slot, value: unknown): boolean {
  return !failure && isDeepStrictEqual(revealed(built.value), revealed(value));
}
