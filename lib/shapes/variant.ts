import { oneOf } from '../converters/one-of';
import { asDefault, presetOf, supplyOfPart, valueDefault } from '../slots/defaults';
import type { ConfigClass, Context, Field, Layout, Schema, Slot, Supply } from '../slots/model';
import { impliedField, newSlot, NO_LAYOUT, slotLike, supplyOf } from '../slots/slot';
import {
  checkDepth,
  classLayout,
  ClassShape,
  entriesOfClass,
  isAbsentClass,
  type SchemaOf,
} from './class';
import { TextShape } from './text';

/** The key under a variant that chooses its class. */
export interface Tag {
  readonly key: string;
  readonly env?: string | readonly string[];
  readonly default?: string;
}

/** The message for a class without fields. A variant's class is allowed to have none. */
export const NO_FIELD = 'has no @Prop field';

/**
 * One of several classes. At first the slot's only child is the tag, whose value chooses the class.
 */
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

  override layOut(slot: Slot, supply: Supply): Layout {
    const matches = entriesOfClass(slot, supply);
    if (isAbsentClass(slot, supply, matches)) return { ...NO_LAYOUT, form: 'absent' };
    checkDepth(slot, matches);
    return { ...NO_LAYOUT, form: 'awaitsTag', matches, children: this.tagSlots(slot, supply) };
  }

  /** The layout of the class that the tag has chosen. The tag's slot stays the first child. */
  layOutChosen(slot: Slot, tag: Slot, schema: Schema, context: Context): Layout {
    const supply = supplyOf(slot);
    const layout = classLayout(slot, supply, schema, this.presetFor(supply, schema), context);
    const children = layout.children.with(0, tag);
    return { ...layout, matches: slot.layout.matches, supply, children };
  }

  /** The tag, and then a slot for each class, which has that class as its shape. */
  override describe(slot: Slot): Slot[] {
    const choices = this.schemas.map((schema) => {
      const shape = new ClassShape(schema.type.name, () => [schema]);
      return slotLike(slot, { shape, byDefault: valueDefault(this.presetFor(slot, schema)) });
    });
    return [...this.tagSlots(slot, slot), ...choices];
  }

  private tagSlots(slot: Slot, supply: Supply): Slot[] {
    const preset = presetOf(supply);
    const fields = this.schemas[0]?.fields.slice(0, 1) ?? [];
    return fields.map((field) => {
      const byDefault = asDefault((preset && this.schemaFor(preset)?.tag) ?? field.default);
      const key = slot.key.field(field.key, [], [], []);
      return newSlot(slot, field.name, key, field, supplyOfPart(supply, byDefault));
    });
  }

  /** The default of a variant gives defaults only to the fields of its own class. */
  private presetFor(supply: Supply, schema: Schema): object | undefined {
    const preset = presetOf(supply);
    return preset && this.schemaFor(preset) === schema ? preset : undefined;
  }
}

/** For a slot that describes one class of a variant, the tag that chooses the class. */
export function choosingTagOf({ shape }: Slot): string | undefined {
  return shape instanceof VariantShape ? undefined : shape.schemas[0]?.tag;
}

/**
 * The field of the tag. If the class declares a field of the tag's name, that field's `env` is used
 * too.
 */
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
