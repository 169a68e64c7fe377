import { Failure, reasonOf } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { defaultOf, mayBeLeftOut, ownValue, presetOf, valueDefault } from '../slots/defaults';
import {
  type Binding,
  type ConfigClass,
  type Default,
  type Field,
  type Schema,
  Shape,
  type Slot,
} from '../slots/model';
import { namesVariables, takeParts } from '../slots/query';
import { about, keysOf, newSlot } from '../slots/slot';
import { isBracketed } from '../sources/source';

/** A class is read when it is first needed, as it may hold one of its own kind. */
export type SchemaOf = (type: ConfigClass) => Schema;

/** Those of a class's fields, in their order. */
type Defaults = readonly (Default | undefined)[];

/** A config class, whose fields lie under the slot's key. */
export class ClassShape extends Shape {
  override readonly isMapping = true;

  constructor(
    readonly name: string,
    private readonly readSchemas: () => readonly Schema[],
  ) {
    super();
  }

  static of(type: ConfigClass, schemaOf: SchemaOf): ClassShape {
    return new ClassShape(type.name, () => [schemaOf(type)]);
  }

  override get schemas(): readonly Schema[] {
    return this.readSchemas();
  }

  layOut(slot: Slot, binding: Binding): void {
    if (!findFields(slot)) return;
    for (const schema of this.schemas) takeFields(slot, schema, presetOf(slot), binding);
  }

  override assemble({ instance }: Slot): unknown {
    return instance;
  }

  override split(slot: Slot, value: object): Slot[] {
    const schema = this.schemaFor(value);
    if (!schema) return [];
    const valueOf = (field: Field, index: number): unknown =>
      (index === 0 ? schema.tag : undefined) ?? ownValue(value, field.name);
    return fieldSlots(slot, schema, schema.fields.map(valueOf).map(valueDefault));
  }

  override describe(slot: Slot): Slot[] {
    return this.schemas.flatMap((schema) =>
      fieldSlots(slot, schema, instantiate(schema, presetOf(slot)).defaults),
    );
  }

  /** Which of the classes a value is: by its tag, or else by its class. */
  protected schemaFor(value: object): Schema | undefined {
    const hasTag = ({ tag, fields }: Schema): boolean =>
      tag === undefined || tag === ownValue(value, fields[0]?.name ?? '');
    return this.schemas.find(hasTag) ?? this.schemas.find(({ type }) => value.constructor === type);
  }
}

/** Finds the entries under a nested class's key, and tells whether the class may be there. */
export function findFields(slot: Slot): boolean {
  if (!slot.parent) return true;
  const under = slot.sources.flatMap((source) => source.under(slot.key));
  slot.matches = under.filter((match) => !isBracketed(match));
  // This is also what ends a class that holds an optional one of its own kind.
  if (mayBeLeftOut(slot) && slot.matches.length === 0 && !namesVariables(slot)) {
    slot.form = 'absent';
    return false;
  }
  if (classesAround(slot) <= LIMITS.depth) return true;
  const message = `lies more than ${LIMITS.depth} nested classes deep`;
  throw new Failure({ code: 'limit', message, ...about(slot, slot.matches[0]?.entry) });
}

/** Makes a slot's instance, and a child for each of its fields. */
export function takeFields(slot: Slot, schema: Schema, preset: unknown, binding: Binding): void {
  // The class's declaration has been reported.
  if (schema.fields.some((field) => requires(field, schema.type))) throw new Failure();
  const { instance, defaults } = instantiate(schema, preset);
  slot.schema = schema;
  slot.instance = instance;
  takeParts(slot, fieldSlots(slot, schema, defaults), binding, (child) => {
    const earlier = binding.load.earlierDefaults?.get(child.field)?.get(child.key.text);
    if (earlier && ownValue(preset, child.name) === undefined) child.byDefault = earlier;
    return child;
  });
}

export function fieldSlots(slot: Slot, schema: Schema, defaults: Defaults): Slot[] {
  const keys = slot.parent ? keysOf(schema.fields, slot.key) : schema.keys;
  return schema.fields.map((field, index) =>
    newSlot(slot, field.name, keys[index] ?? slot.key, field, defaults[index]),
  );
}

/** Whether a field cannot do without a value of some class, however deep in it. */
export function requires(field: Field, type: ConfigClass, seen: readonly Schema[] = []): boolean {
  const schema = field.optional ? undefined : field.shape.schemas[0];
  if (!schema || schema.tag !== undefined || seen.includes(schema)) return false;
  if (schema.type === type) return true;
  return schema.fields.some((inner) => requires(inner, type, [...seen, schema]));
}

function instantiate(schema: Schema, preset: unknown): { instance: object; defaults: Defaults } {
  try {
    const instance = new schema.type();
    if (!Object.isExtensible(instance)) throw new Error('it must not freeze or seal the instance');
    return { instance, defaults: schema.fields.map((field) => defaultOf(field, instance, preset)) };
  } catch (thrown) {
    const message = 'its constructor, which gets no arguments and no injection, failed';
    const field = schema.type.name;
    throw new Failure({ code: 'definition', field, message, reason: reasonOf(thrown) });
  }
}

function classesAround({ parent }: Slot): number {
  return parent ? classesAround(parent) + (parent.schema ? 1 : 0) : 0;
}
