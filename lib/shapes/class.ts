import { Failure, reasonOf } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import {
  defaultOf,
  mayBeLeftOut,
  ownValue,
  presetOf,
  supplyOfPart,
  valueDefault,
} from '../slots/defaults';
import { partsLayout } from '../slots/layout';
import {
  type ConfigClass,
  type Context,
  type Default,
  type Field,
  type Initializers,
  type Layout,
  type Schema,
  Shape,
  type Slot,
  type Supply,
} from '../slots/model';
import { namesVariables } from '../slots/query';
import { aboutSlot, keysOf, newSlot, NO_LAYOUT } from '../slots/slot';
import type { Key } from '../sources/key';
import { isBracketed, type Match } from '../sources/source';

/** Gives a class's schema. It is called late, because a class may be nested in itself. */
export type SchemaOf = (type: ConfigClass) => Schema;

/** The default of each field of a class, in the order of the fields. */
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

  layOut(slot: Slot, supply: Supply, context: Context): Layout {
    const [schema] = this.schemas;
    const matches = entriesOfClass(slot, supply);
    if (!schema || isAbsentClass(slot, supply, matches)) return { ...NO_LAYOUT, form: 'absent' };
    checkDepth(slot, matches);
    return { ...classLayout(slot, supply, schema, presetOf(supply), context), matches };
  }

  override assemble({ layout }: Slot): unknown {
    return layout.instance;
  }

  override split(slot: Slot, value: object): Slot[] {
    const schema = this.schemaFor(value);
    if (!schema) return [];
    const valueOf = (field: Field, index: number): unknown =>
      (index === 0 ? schema.tag : undefined) ?? ownValue(value, field.name);
    return fieldSlots(slot, slot, schema, schema.fields.map(valueOf).map(valueDefault));
  }

  override describe(slot: Slot): Slot[] {
    return this.schemas.flatMap((schema) =>
      fieldSlots(slot, slot, schema, instantiate(slot, schema, presetOf(slot)).defaults),
    );
  }

  /** Which of the shape's classes a value belongs to: by its tag, or else by its constructor. */
  protected schemaFor(value: object): Schema | undefined {
    const hasTag = ({ tag, fields }: Schema): boolean =>
      tag === undefined || tag === ownValue(value, fields[0]?.name ?? '');
    return this.schemas.find(hasTag) ?? this.schemas.find(({ type }) => value.constructor === type);
  }
}

/** The entries under a nested class's key. */
export function entriesOfClass({ parent, key }: Slot, { sources }: Supply): Match[] {
  if (!parent) return [];
  return sources.flatMap((source) => source.under(key)).filter((match) => !isBracketed(match));
}

/** Whether nothing could set an optional class. This also ends the nesting of a class in itself. */
export function isAbsentClass(slot: Slot, supply: Supply, matches: readonly Match[]): boolean {
  return mayBeLeftOut(slot, supply) && matches.length === 0 && !namesVariables(slot);
}

/** Fails for a class that is nested too deep. */
export function checkDepth(slot: Slot, matches: readonly Match[]): void {
  if (countClassesAround(slot) <= LIMITS.depth) return;
  const message = `lies more than ${LIMITS.depth} nested classes deep`;
  throw new Failure({ code: 'limit', message, ...aboutSlot(slot, matches[0]?.entry) });
}

/** The layout of one class: a new instance, and a child for each field. */
export function classLayout(
  slot: Slot,
  supply: Supply,
  schema: Schema,
  preset: unknown,
  context: Context,
): Layout {
  // A class that requires itself would nest without end. `checkDeclarations` has reported that
  // class.
  if (schema.fields.some((field) => requiresClass(field, schema.type))) throw new Failure();
  const kept = context.load.keptInitializers;
  const { instance, initializers, defaults } = instantiate(slot, schema, preset, kept);
  const children = fieldSlots(slot, supply, schema, defaults);
  const layout = partsLayout(slot, children, context, (child) => child);
  return { ...layout, schema, instance, initializers };
}

export function fieldSlots(slot: Slot, supply: Supply, schema: Schema, defaults: Defaults): Slot[] {
  const keys = keysOfFields(slot, schema);
  return schema.fields.map((field, index) => {
    const own = supplyOfPart(supply, defaults[index]);
    return newSlot(slot, field.name, keys[index] ?? slot.key, field, own, schema);
  });
}

function keysOfFields({ parent, key }: Slot, schema: Schema): readonly Key[] {
  return parent ? keysOf(schema.fields, key) : schema.keys;
}

/**
 * Whether a field needs an instance of `type`, directly or in a class that is nested in the field.
 */
export function requiresClass(
  field: Field,
  type: ConfigClass,
  seen: readonly Schema[] = [],
): boolean {
  const schema = field.optional ? undefined : field.shape.schemas[0];
  if (!schema || schema.tag !== undefined || seen.includes(schema)) return false;
  if (schema.type === type) return true;
  return schema.fields.some((inner) => requiresClass(inner, type, [...seen, schema]));
}

function instantiate(
  slot: Slot,
  schema: Schema,
  preset: unknown,
  kept?: Initializers,
): { instance: object; initializers: unknown[]; defaults: Defaults } {
  const { type, fields } = schema;
  const keys = kept ? keysOfFields(slot, schema) : [];
  try {
    const instance = new type();
    if (!Object.isExtensible(instance)) throw new Error('it must not freeze or seal the instance');
    const initializers = fields.map(
      (field, index) =>
        kept?.get(field)?.get(keys[index]?.text ?? '') ?? ownValue(instance, field.name),
    );
    const defaults = fields.map((field, at) => defaultOf(field, type, initializers[at], preset));
    return { instance, initializers, defaults };
  } catch (thrown) {
    const message = 'its constructor, which gets no arguments and no injection, failed';
    throw new Failure({ code: 'definition', field: type.name, message, reason: reasonOf(thrown) });
  }
}

function countClassesAround({ parent, declaredIn }: Slot): number {
  return parent ? countClassesAround(parent) + (declaredIn ? 1 : 0) : 0;
}
