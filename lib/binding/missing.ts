import type { Finding } from '../problems/finding';
import type { Origin } from '../problems/problem';
import { isTextual } from '../schema/shape';
import { about, type Slot, variablesOf } from '../slots/slot';
import type { Layers } from '../sources/layers';
import { variablesFor } from '../sources/variable-name';

/** Says that a required value is not set, and where to set it. */
export function missing(slot: Slot, emptyAt: Origin | undefined, layers: Layers): Finding {
  const key = slot.key.text;
  const isOneText = isTextual(slot.shape);
  const variables = isOneText
    ? variablesFor(key, variablesOf(slot), layers.environment.prefix)
    : [];
  const remedies: string[] = [];
  if (emptyAt) remedies.push('fill it in');
  else if (layers.mainFile) {
    remedies.push(
      `add ${isOneText ? 'it' : `its items, from ${key}[0] on,`} to ${layers.mainFile}`,
    );
  }
  if (variables.length > 0) remedies.push(`set ${variables.join(' or ')}`);

  return {
    code: 'missing',
    message: `is required${emptyAt ? ', but empty' : ''}: ${remedies.join(' or ') || 'give it a value or a default'}`,
    hints: slot.field.description?.split(/\r\n?|\n/) ?? [],
    ...about(slot),
    ...(emptyAt ? { origin: emptyAt } : { restsOn: key }),
  };
}
