import { LINE_END } from '../formats/lines';
import { type Finding, reasonOf } from '../problems/finding';
import { DEFAULT_ORIGIN } from '../problems/problem';
import type { Slot } from '../slots/model';
import { aboutSlot, allSlots, originOfSlot, textOf } from '../slots/slot';
import { joinKey } from '../sources/key';
import type { Layers } from '../sources/layers';
import { shownVariablesFor } from '../sources/variable-name';

/** Says that a required value is not set, and where to set it. */
export function missingFinding(slot: Slot, layers: Layers): Finding {
  const { shape, field } = slot;
  const { origin } = slot.selection;
  const key = slot.key.text;
  const emptyAt = origin === DEFAULT_ORIGIN ? undefined : origin;
  const variables = shownVariablesFor(
    key,
    field.variables,
    shape.isOneText ? layers.envPrefix : undefined,
  );
  const parts = shape.isMapping ? 'the keys under it' : `its items, from ${key}[0] on,`;
  const remedies: string[] = [];
  if (emptyAt) remedies.push('fill it in');
  else if (layers.mainFile) {
    remedies.push(`add ${shape.isOneText ? 'it' : parts} to ${layers.mainFile}`);
  }
  if (variables.length > 0) remedies.push(`set ${variables.join(' or ')}`);

  return {
    code: 'missing',
    message: `is required${emptyAt ? ', but empty' : ''}: ${remedies.join(' or ') || 'give it a value or a default'}`,
    hints: describeField(slot),
    ...aboutSlot(slot),
    origin: emptyAt,
    restsOn: emptyAt ? undefined : key,
  };
}

/** A field's description, and for a nested class the keys that it takes. */
function describeField({ shape, field, key }: Slot): string[] {
  const hints = field.description?.split(LINE_END) ?? [];
  const [schema, other] = shape.schemas;
  const keys = schema?.fields.map((each) => joinKey(key.text, each.key));
  if (keys && !other) hints.push(`its keys are ${keys.join(', ')}`);
  return hints;
}

/** The part of a finding that says which value it is about, and where that came from. */
export function aboutValue(slot: Slot): Omit<Finding, 'code' | 'message'> {
  const origin = originOfSlot(slot);
  return {
    ...aboutSlot(slot, origin),
    restsOn: origin === DEFAULT_ORIGIN ? slot.key.text : undefined,
    subject: slot.selection.reading,
  };
}

/**
 * The finding for a throw in the application's code.
 *
 * @param seen The slots whose values that code could see, and so may have repeated.
 */
export function throwFinding(
  what: string,
  thrown: unknown,
  slot: Slot,
  seen: readonly Slot[],
): Finding {
  return {
    code: 'invalid',
    ...aboutSlot(slot, originOfSlot(slot)),
    ...(!slot.parent && { key: undefined }),
    message: `${what} threw`,
    reason: reasonOf(thrown),
    seen: allSlots(seen).map(textOf),
  };
}

/**
 * The finding for a rule that returns a promise.
 *
 * @param what A rule or a constraint of the field.
 */
export function asyncRuleFinding(what: string, field: string, ...hints: string[]): Finding {
  const message = `its ${what} is asynchronous, but configuration is loaded synchronously`;
  return { code: 'definition', field, message, hints };
}
