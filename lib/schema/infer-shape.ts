import { namedType, type NamedType, withInstances } from './class-transformer';
import type { PropOptions } from './decorators';
import { innermost, type Shape, shapeOf, variantShape, withInnermost } from './shape';
import type { ConfigClass } from './types';

/** Everything that can say what type a field has. */
export interface Clues {
  readonly type: ConfigClass;
  readonly name: string;
  readonly options: PropOptions;
  /** TypeScript's `design:type`. */
  readonly metadata: unknown;
  /** Costs a call of the constructor, so it is asked last. */
  readonly initializer: () => unknown;
}

const LOOKS_AROUND =
  'its @Type chooses by other values, but a type must be known before they are read: use t.variant';

/** A field's shape, a sentence on a type that is wrong, or `undefined` if nothing settles it. */
export function inferShape(clues: Clues): Shape | string | undefined {
  const { type, name, options, metadata } = clues;
  if ('type' in options) return withNamedType(shapeOf(options.type), clues);

  const isKnown = typeof metadata === 'function' && metadata !== Object && metadata !== Array;
  const named = namedType(type, name);
  if (named?.looksAround) return LOOKS_AROUND;
  if (named?.discriminator) {
    const shape = discriminated(named.discriminator);
    const isList =
      metadata === Array || (metadata === undefined && Array.isArray(exampleOf(clues)));
    if (typeof shape === 'string') return shape;
    // Without metadata, nothing tells one from a list of them.
    if (metadata === Set || metadata === Map || (metadata === undefined && !isList)) {
      return undefined;
    }
    return isList ? { kind: 'list', item: shape, separator: ',' } : shape;
  }
  if (named) {
    if (metadata === Set || metadata === Map) return undefined;
    if (metadata === Array) return shapeOf([named.spec]);
    if (isKnown) return shapeOf(named.spec);
    const example = exampleOf(clues);
    if (example === undefined || isPlainObject(example)) return undefined;
    return shapeOf(Array.isArray(example) ? [named.spec] : named.spec);
  }

  if (isKnown) return settled(shapeOf(metadata));
  // Some compilers record an enum as its object. An initializer would pass it for any string.
  if (typeof metadata === 'object') return undefined;
  return settled(shapeOf(specOf(exampleOf(clues))));
}

function discriminated({
  property,
  subTypes,
}: NonNullable<NamedType['discriminator']>): Shape | string {
  return variantShape(
    property,
    Object.fromEntries(subTypes.map(({ name, value }) => [name, value])),
  );
}

/**
 * Beside the `type` option, `@Type` counts for its discriminator, and for the class of JSON's
 * objects.
 */
function withNamedType(shape: Shape | string, { type, name, metadata }: Clues): Shape | string {
  if (typeof shape === 'string') return shape;
  const bottom = innermost(shape);
  if (bottom.kind === 'text' ? !bottom.converter.isJson : bottom.tag) return shape;
  const named = namedType(type, name);
  if (named?.discriminator) {
    const variant = discriminated(named.discriminator);
    const whole =
      bottom === shape && metadata === Array
        ? ({ kind: 'list', item: shape, separator: ',' } as const)
        : shape;
    return typeof variant === 'string' ? variant : withInnermost(whole, variant);
  }
  if (bottom.kind !== 'text') return shape;
  if (named?.looksAround) return LOOKS_AROUND;
  if (typeof named?.spec !== 'function') return shape;
  return withInnermost(shape, {
    kind: 'text',
    converter: withInstances(bottom.converter, named.spec as ConfigClass),
  });
}

/** The line that would settle a field's type, as near as the clues tell. */
export function linesToWrite({ type, name, metadata }: Clues): string[] {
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

function exampleOf({ options, initializer }: Clues): unknown {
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

function settled(shape: Shape | string): Shape | undefined {
  return typeof shape === 'string' ? undefined : shape;
}
