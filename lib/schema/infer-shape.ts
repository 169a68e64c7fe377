import { spellAnything } from '../converters/custom';
import { Failure, Findings, definitionFailure, reasonOf } from '../problems/finding';
import type { SchemaOf } from '../shapes/class';
import { ListShape } from '../shapes/list';
import { RecordShape } from '../shapes/record';
import { TextShape } from '../shapes/text';
import { VariantShape } from '../shapes/variant';
import type { ConfigClass, Field, Shape } from '../slots/model';
import { type NamedType, namedType, withInstances } from './class-transformer';
import type { PropOptions } from './decorators';
import { variantShape } from './members-of-t';
import { shapeOf } from './shape-of';

/** Everything that can say what type a field has. */
interface TypeEvidence {
  readonly type: ConfigClass;
  readonly name: string;
  readonly options: PropOptions;
  /** TypeScript's `design:type`. */
  readonly metadata: unknown;
  /** Gives the field's initializer. That costs a call of the constructor, so it is asked last. */
  readonly initializer: () => unknown;
  readonly schemaOf: SchemaOf;
}

const UNKNOWN_TYPE = 'its type cannot be known';

/** The shapes of a field, from the first evidence that gives a type. Fails if no evidence does. */
export function shapesOf(
  evidence: TypeEvidence,
  hasTransform: boolean,
): Pick<Field, 'shape' | 'textShape'> {
  let inferred: Shape | undefined;
  try {
    inferred = inferShape(evidence);
  } catch (thrown) {
    if (thrown instanceof Failure) throw thrown;
    const message = `${UNKNOWN_TYPE}, as the constructor or @Type threw`;
    throw new Failure({ code: 'definition', message, reason: reasonOf(thrown) });
  }
  const needsTransform = hasTransform && !inferred?.isOneText;
  const textShape = needsTransform ? leftToTransform(evidence, inferred) : undefined;
  const shape = inferred ?? textShape;
  if (!shape) throw definitionFailure(UNKNOWN_TYPE, ...linesToWrite(evidence));
  return { shape, textShape };
}

/**
 * A field whose `@Transform` makes the value needs no type. But a string from the function may
 * still need converting, so a string is accepted only if nothing at all is known of the type.
 */
function leftToTransform({ metadata, name, type }: TypeEvidence, shape: Shape | undefined): Shape {
  const parse = (text: string): string => {
    if (metadata === Object && !shape) return text;
    const message = `its @Transform gave a string, and no type says how to read it: write @Prop({ type: String }) ${name}`;
    throw new Failure({ code: 'definition', message, field: `${type.name}.${name}` });
  };
  const verbatim = shape?.keepsEmpty ?? metadata === Array;
  return new TextShape({ name: 'transformed', verbatim, parse, format: spellAnything });
}

function inferShape(evidence: TypeEvidence): Shape | undefined {
  const { type, name, options, metadata, schemaOf } = evidence;
  if ('type' in options) return withNamedType(shapeOf(options.type, schemaOf), evidence);

  const isKnown = typeof metadata === 'function' && metadata !== Object && metadata !== Array;
  const named = namedType(type, name);
  if (!named) {
    // Some compilers record an enum as its object. Judged by its initializer, the field would take
    // any string.
    if (typeof metadata === 'object') return undefined;
    const spec = isKnown ? metadata : specOf(exampleOf(evidence));
    return new Findings().attempt(() => shapeOf(spec, schemaOf));
  }

  // `@Type` names the type of one value or of a list's item, and does not say which of the two.
  if (metadata === Set || metadata === Map) return undefined;
  const isSettled =
    isKnown || metadata === Array || (!!named.discriminator && metadata !== undefined);
  const example = isSettled ? undefined : exampleOf(evidence);
  const isList = metadata === Array || Array.isArray(example);
  const isOne =
    isSettled || (example !== undefined && !named.discriminator && specOf(example) !== Object);
  if (!isList && !isOne) return undefined;
  const shape = discriminated(named, schemaOf) ?? shapeOf(named.spec, schemaOf);
  return isList ? new ListShape(shape) : shape;
}

function discriminated({ discriminator }: NamedType, schemaOf: SchemaOf): Shape | undefined {
  if (!discriminator) return undefined;
  const { property, subTypes } = discriminator;
  const classes = Object.fromEntries(subTypes.map(({ name, value }) => [name, value]));
  return variantShape(property, classes, schemaOf);
}

/**
 * If a field has the `type` option, `@Type` counts only for its discriminator and for objects in
 * JSON.
 */
function withNamedType(shape: Shape, { type, name, metadata, schemaOf }: TypeEvidence): Shape {
  const { innermost } = shape;
  const { converter } = innermost;
  if (converter ? !converter.isJson : innermost instanceof VariantShape) return shape;
  const named = namedType(type, name, converter === undefined);
  const variant = named && discriminated(named, schemaOf);
  if (variant && !shape.part && metadata === Array) return new ListShape(variant);
  if (variant) return withInnermost(shape, variant);
  if (!converter || typeof named?.spec !== 'function') return shape;
  return withInnermost(shape, new TextShape(withInstances(converter, named.spec as ConfigClass)));
}

/** The best guess at the `@Prop` line that would give a field its type, for an error's hint. */
function linesToWrite({ type, name, metadata }: TypeEvidence): string[] {
  const named = (namedType(type, name)?.spec as { name?: string } | undefined)?.name;
  const line = (spec: string): string => `@Prop({ type: ${spec} }) ${name}`;
  if (metadata === Array) return [`name the item type, as in ${line('[String]')}`];
  if (typeof metadata === 'object') return [`write ${line('t.oneOf(TheEnum)')}`];
  if (typeof metadata === 'function' && metadata !== Object) {
    const cause = `${metadata.name} has no @Prop field and no static fromString`;
    return [cause, `write ${line('t.custom(parse)')}`];
  }
  return [
    named
      ? `write ${line(named)}, or type: [${named}] for a list`
      : `name it, as in ${line('String')} (or Number, [String], ...)`,
    metadata === undefined
      ? 'the compiler recorded no type (emitDecoratorMetadata is off or unsupported)'
      : 'the compiler records no type for a union, an alias, an interface or a record',
    ...(named ? [] : ['if the type is an interface, make it a class with @Prop fields']),
  ];
}

function exampleOf({ options, initializer }: TypeEvidence): unknown {
  const given = typeof options.default === 'string' ? undefined : options.default;
  return initializer() ?? given ?? undefined;
}

function specOf(value: unknown): unknown {
  if (!Array.isArray(value)) return (value as object | null | undefined)?.constructor;
  const [first, ...others] = value.map(specOf);
  return others.every((spec) => spec === first) ? [first] : undefined;
}

/** Replaces the shape at the bottom of some lists and records. */
function withInnermost(shape: Shape, bottom: Shape): Shape {
  const part = shape.part ? withInnermost(shape.part, bottom) : bottom;
  if (shape instanceof ListShape) return new ListShape(part, shape.separator);
  return shape instanceof RecordShape ? new RecordShape(part, shape.fromEnv) : bottom;
}
