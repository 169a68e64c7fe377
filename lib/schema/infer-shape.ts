import { Findings } from '../problems/finding';
import type { SchemaOf } from '../shapes/class';
import { ListShape } from '../shapes/list';
import { TextShape } from '../shapes/text';
import { VariantShape } from '../shapes/variant';
import type { ConfigClass, Shape } from '../slots/model';
import { type NamedType, namedType, withInstances } from './class-transformer';
import type { PropOptions } from './decorators';
import { shapeOf, variantShape, withInnermost } from './shape-of';

/** Everything that can say what type a field has. */
export interface TypeEvidence {
  readonly type: ConfigClass;
  readonly name: string;
  readonly options: PropOptions;
  /** TypeScript's `design:type`. */
  readonly metadata: unknown;
  /** Costs a call of the constructor, so it is asked last. */
  readonly initializer: () => unknown;
  readonly schemaOf: SchemaOf;
}

/** A field's shape, or `undefined` if nothing settles it. */
export function inferShape(evidence: TypeEvidence): Shape | undefined {
  const { type, name, options, metadata, schemaOf } = evidence;
  if ('type' in options) return withNamedType(shapeOf(options.type, schemaOf), evidence);

  const isKnown = typeof metadata === 'function' && metadata !== Object && metadata !== Array;
  const named = namedType(type, name);
  if (!named) {
    // Some compilers record an enum as its object. An initializer would pass it for any string.
    if (typeof metadata === 'object') return undefined;
    const spec = isKnown ? metadata : specOf(exampleOf(evidence));
    return new Findings().attempt(() => shapeOf(spec, schemaOf));
  }

  // `@Type` names one value or a list's item, and does not tell which.
  if (metadata === Set || metadata === Map) return undefined;
  const isSettled =
    isKnown || metadata === Array || (!!named.discriminator && metadata !== undefined);
  const example = isSettled ? undefined : exampleOf(evidence);
  const isList = metadata === Array || Array.isArray(example);
  const isOne =
    isSettled || (example !== undefined && !named.discriminator && !isPlainObject(example));
  if (!isList && !isOne) return undefined;
  const shape = discriminated(named, schemaOf) ?? shapeOf(named.spec, schemaOf);
  return isList ? new ListShape(shape) : shape;
}

function discriminated({ discriminator }: NamedType, schemaOf: SchemaOf): Shape | undefined {
  if (!discriminator) return undefined;
  const classes = Object.fromEntries(
    discriminator.subTypes.map(({ name, value }) => [name, value]),
  );
  return variantShape(discriminator.property, classes, schemaOf);
}

/** Beside the `type` option, `@Type` counts for its discriminator, and for JSON's objects. */
function withNamedType(shape: Shape, { type, name, metadata, schemaOf }: TypeEvidence): Shape {
  const { innermost } = shape;
  const { converter } = innermost;
  if (converter ? !converter.isJson : innermost instanceof VariantShape) return shape;
  const named = namedType(type, name, converter === undefined);
  const variant = named && discriminated(named, schemaOf);
  if (variant) {
    return !shape.part && metadata === Array
      ? new ListShape(variant)
      : withInnermost(shape, variant);
  }
  if (!converter || typeof named?.spec !== 'function') return shape;
  return withInnermost(shape, new TextShape(withInstances(converter, named.spec as ConfigClass)));
}

/** The line that would settle a field's type, as near as can be told. */
export function linesToWrite({ type, name, metadata }: TypeEvidence): string[] {
  const named = (namedType(type, name)?.spec as { name?: string } | undefined)?.name;
  const line = (spec: string): string => `@Prop({ type: ${spec} }) ${name}`;
  if (metadata === Array) return [`name the item type, as in ${line('[String]')}`];
  if (typeof metadata === 'object') return [`write ${line('t.oneOf(TheEnum)')}`];
  if (typeof metadata === 'function' && metadata !== Object) {
    return [
      `${metadata.name} has no @Prop field and no static fromString`,
      `write ${line('t.custom(parse)')}`,
    ];
  }
  return [
    named
      ? `write ${line(named)}, or type: [${named}] for a list`
      : `name it, as in ${line('String')} (or Number, [String], ...)`,
    metadata === undefined
      ? 'the compiler recorded no type (emitDecoratorMetadata is off or unsupported)'
      : 'the compiler records no type for a union, an alias, an interface or a record',
  ];
}

function exampleOf({ options, initializer }: TypeEvidence): unknown {
  return (
    initializer() ??
    (typeof options.default === 'string' ? undefined : (options.default ?? undefined))
  );
}

function specOf(value: unknown): unknown {
  if (!Array.isArray(value)) return (value as object | null | undefined)?.constructor;
  const [first, ...others] = value.map(specOf);
  return others.every((spec) => spec === first) ? [first] : undefined;
}

function isPlainObject(value: unknown): boolean {
  return (value as object).constructor === Object;
}
