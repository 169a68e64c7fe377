import { oneOf } from '../converters/one-of';
import { asDefault, presetOf, valueDefault } from '../slots/defaults';
import type { Binding, ConfigClass, Field, Schema, Slot } from '../slots/model';
import { impliedField, newSlot, slotLike } from '../slots/slot';
import { ClassShape, findFields, type SchemaOf, takeFields } from './class';
import { TextShape } from './text';

/** The key under a variant that chooses its class. */
export interface Tag {
  readonly key: string;
  readonly env?: string | readonly string[];
  readonly default?: string;
}

/** The mistake of a class without fields, which a variant's class may be. */
export const NO_FIELD = 'has no @Prop field';

/** One of several classes. Its slot first has only the tag as a child, whose value then chooses. */
export class VariantShape extends ClassShape {
  constructor(tag: Tag, classes: Readonly<Record<string, ConfigClass>>, schemaOf: SchemaOf) {
    const names = Object.values(classes).map(({ name }) => name);
    let schemas: Schema[] | undefined;
    const readSchemas = (): Schema[] =>
      (schemas ??= Object.entries(classes).map(([choice, type]) =>
        withTag(schemaOf(type), choice, tagField(tag, Object.keys(classes), names, schemaOf(type))),
      ));
    super(names.join(' or '), readSchemas);
  }

  override layOut(slot: Slot): void {
    if (findFields(slot)) slot.children = this.tagSlots(slot);
  }

  /** Gives a slot the fields of the class that its tag has chosen. */
  choose(slot: Slot, schema: Schema, binding: Binding): void {
    const [tag] = slot.children;
    takeFields(slot, schema, this.presetFor(slot, schema), binding);
    if (tag) slot.children = slot.children.with(0, tag);
  }

  /** The tag, and then a slot for each class, which has that class as its shape. */
  override describe(slot: Slot): Slot[] {
    const choices = this.schemas.map((schema) => {
      const shape = new ClassShape(schema.type.name, () => [schema]);
      const byDefault = valueDefault(this.presetFor(slot, schema));
      return slotLike(slot, { shape, schema, byDefault });
    });
    return [...this.tagSlots(slot), ...choices];
  }

  private tagSlots(slot: Slot): Slot[] {
    const preset = presetOf(slot);
    const fields = this.schemas[0]?.fields.slice(0, 1) ?? [];
    return fields.map((field) => {
      const byDefault = asDefault((preset && this.schemaFor(preset)?.tag) ?? field.default);
      return newSlot(slot, field.name, slot.key.field(field.key, [], [], []), field, byDefault);
    });
  }

  /** The variant's default gives only its own class's fields theirs. */
  private presetFor(slot: Slot, schema: Schema): object | undefined {
    const preset = presetOf(slot);
    return preset && this.schemaFor(preset) === schema ? preset : undefined;
  }
}

/** If the class declares a field of the tag's name, its `env` fills in. */
function tagField(tag: Tag, choices: string[], classNames: string[], schema: Schema): Field {
  const label = `${classNames.join('|')}.${tag.key}`;
  const declared = schema.fields.find(({ name }) => name === tag.key);
  return {
    ...impliedField(schema.type, label, tag.key, new TextShape(oneOf(choices))),
    variables: [tag.env ?? declared?.variables ?? []].flat(),
    default: tag.default,
    description: `Chooses the kind: ${choices.join(' or ')}`,
  };
}

function withTag(schema: Schema, choice: string, tag: Field): Schema {
  return {
    ...schema,
    tag: choice,
    fields: [tag, ...schema.fields.filter(({ name }) => name !== tag.name)],
    mistakes: schema.mistakes.filter(({ message }) => message !== NO_FIELD),
  };
}
