import type { Finding } from '../problems/finding';
import { constraintsOf } from '../schema/class-validator';
import type { Slot } from '../slots/model';
import { about, DEFAULT_ORIGIN } from '../slots/slot';
import { joinKey } from '../sources/key';
import type { Layers } from '../sources/layers';
import { variablesFor } from '../sources/variable-name';

/** Says that a required value is not set, and where to set it. */
export function missing(slot: Slot, layers: Layers): Finding {
  const { shape, field, origin } = slot;
  const key = slot.key.text;
  const emptyAt = origin === DEFAULT_ORIGIN ? undefined : origin;
  const variables = shape.isOneText
    ? variablesFor(key, field.variables, layers.envPrefix)
    : field.variables;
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
    hints: hintsFor(slot),
    ...about(slot),
    ...(emptyAt ? { origin: emptyAt } : { restsOn: key }),
  };
}

function hintsFor({ shape, field, key, byDefault, parent, name }: Slot): string[] {
  const hints = field.description?.split(/\r\n?|\n/) ?? [];
  const [schema, other] = shape.schemas;
  if (schema && !other) {
    hints.push(
      `its keys are ${schema.fields.map((each) => joinKey(key.text, each.key)).join(', ')}`,
    );
  }
  if (field.optional) return hints;

  if (byDefault?.text === '') {
    hints.push(`its default '' means "not set" for this type: give another, or add optional: true`);
  }
  if (shape.converter?.hasOwnDefault?.()) {
    hints.push(
      "its schema is not run for an unset field: move the schema's default to @Prop({ default })",
    );
  }
  const constraints = parent?.schema ? constraintsOf(parent.schema.type) : [];
  if (
    constraints.some(
      ({ type, propertyName }) => propertyName === name && type === 'conditionalValidation',
    )
  ) {
    hints.push(
      '@IsOptional and @ValidateIf do not make a field optional: add optional: true to its @Prop',
    );
  }
  return hints;
}
