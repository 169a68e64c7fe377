import type { Finding } from '../problems/finding';
import type { Origin } from '../problems/problem';
import { isTextual } from '../schema/shape';
import type { Layers } from '../sources/layers';
import { variablesFor } from '../sources/variable-name';
import { about } from './place';
import type { TextSlot } from './slot';

/** Says that a required value is not set, and where to set it. */
export function missing(
  { place, shape }: TextSlot,
  emptyAt: Origin | undefined,
  layers: Layers,
): Finding {
  const key = place.key.text;
  const isOneText = isTextual(shape);
  const variables = isOneText ? variablesFor(key, place.variables, layers.environment.prefix) : [];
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
    hints: place.field.description?.split(/\r\n?|\n/) ?? [],
    ...about(place),
    ...(emptyAt ? { origin: emptyAt } : { restsOn: key }),
  };
}
