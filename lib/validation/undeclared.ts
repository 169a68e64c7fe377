import { constraintsOf } from '../schema/class-validator';
import { ownValue } from '../slots/defaults';
import type { Binding, Slot } from '../slots/model';
import { joinKey, Key } from '../sources/key';
import { entriesAt } from '../sources/source';

/** Warns of the properties that have other decorators but no `@Prop`, and so are never filled. */
export function warnOfUndeclared(owner: Slot, { load, findings }: Binding): void {
  const { instance, schema, children } = owner;
  if (!instance || schema?.mistakes.length !== 0) return;
  const validated = constraintsOf(schema.type).map(({ propertyName }) => propertyName);
  const own = Object.keys(instance);
  if (validated.length === 0 && own.length === children.length) return;

  const prototype = schema.type.prototype as object;
  const names = new Set([
    ...validated,
    ...own.filter((name) => Reflect.hasMetadata('design:type', prototype, name)),
  ]);
  for (const { name } of children) names.delete(name);
  for (const name of [...names].filter((each) => !(each in prototype))) {
    const key = joinKey(owner.key.text, name);
    const [match] = entriesAt(Key.of(key), load.layers.sources);
    if (!match && !(validated.includes(name) && ownValue(instance, name) === undefined)) continue;
    findings.warn({
      code: match ? 'unknown-key' : 'definition',
      key: match && key,
      field: `${schema.type.name}.${name}`,
      origin: match?.entry,
      message: 'is never read: the property has other decorators, but no @Prop',
      hints: ['add @Prop() to it'],
    });
  }
}
