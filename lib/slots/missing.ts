import type { Finding } from '../problems/finding';
import { constraintsOf } from '../schema/class-validator';
import { schemasOf } from '../schema/schema';
import { isTextual } from '../schema/shape';
import { joinKey } from '../sources/key';
import type { Layers } from '../sources/layers';
import { variablesFor } from '../sources/variable-name';
import { about, DEFAULT_ORIGIN, type Slot } from './slot';

/** Says that a required value is not set, and where to set it. */
export function missing(slot: Slot, layers: Layers): Finding {
  const { shape, field, reading } = slot;
  const key = slot.key.text;
  const emptyAt = reading?.origin === DEFAULT_ORIGIN ? undefined : reading?.origin;
  const isOneText = isTextual(shape);
  const variables = isOneText
    ? variablesFor(key, field.variables, layers.envPrefix)
    : field.variables;
  const what = isOneText
    ? 'it'
    : shape.kind === 'list'
      ? `its items, from ${key}[0] on,`
      : 'the keys under it';
  const remedies: string[] = [];
  if (emptyAt) remedies.push('fill it in');
  else if (layers.mainFile) remedies.push(`add ${what} to ${layers.mainFile}`);
  if (variables.length > 0) remedies.push(`set ${variables.join(' or ')}`);

  const hints = field.description?.split(/\r\n?|\n/) ?? [];
  const [schema, other] = schemasOf(shape);
  if (schema && !other) {
    hints.push(`its keys are ${schema.fields.map((each) => joinKey(key, each.key)).join(', ')}`);
  }
  if (slot.byDefault?.text === '' && !field.optional) {
    hints.push(
      'its default \'\' means "not set" for this type: give another, or add optional: true',
    );
  }
  if (shape.kind === 'text' && shape.converter.hasOwnDefault?.()) {
    hints.push(
      "its schema is not run for an unset field: move the schema's default to @Prop({ default })",
    );
  }
  if (!field.optional && hasCondition(slot)) {
    hints.push(
      '@IsOptional and @ValidateIf do not make a field optional: add optional: true to its @Prop',
    );
  }
  return {
    code: 'missing',
    message: `is required${emptyAt ? ', but empty' : ''}: ${remedies.join(' or ') || 'give it a value or a default'}`,
    hints,
    ...about(slot),
    ...(emptyAt ? { origin: emptyAt } : { restsOn: key }),
  };
}

function hasCondition({ parent, name }: Slot): boolean {
  const constraints = parent?.schema ? constraintsOf(parent.schema.type) : [];
  return constraints.some(
    ({ type, propertyName }) => propertyName === name && type === 'conditionalValidation',
  );
}
