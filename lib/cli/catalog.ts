import { json } from '../converters/json';
import type { LoadOptions } from '../loader/options';
import { rootSlot } from '../schema/schema';
import { ANY_NAME } from '../shapes/record';
import { TextShape } from '../shapes/text';
import { mayBeLeftOut } from '../slots/defaults';
import type { Slot } from '../slots/model';
import { hasSecretField } from '../slots/secrecy';
import { slotLike } from '../slots/slot';
import { variablesFor } from '../sources/variable-name';
import { type Application, classesOf, describedChildren } from './application';
import { type DefaultText, defaultTextOf } from './default-text';

/** One key that the classes declare. Nothing has been read to make it. */
export interface Listing {
  readonly key: string;
  readonly type: string;
  readonly description: string | undefined;
  readonly variables: readonly string[];
  readonly secret: boolean;
  readonly optional: boolean;
  readonly default: DefaultText | undefined;
  /** What its need or its default depends on, in words. */
  readonly note: string | undefined;
  /** Setting it would bring an item, an entry or an optional class into being. */
  readonly conditional: boolean;
  /** Those of the root that it belongs to. */
  readonly options: LoadOptions;
}

/** A class's name and its keys. */
export type Chapter = readonly [title: string, listings: readonly Listing[]];

/** What the slots around a key make of it. */
interface Surroundings {
  readonly conditional: boolean;
  /** Inside a variant, the choice that it belongs to. */
  readonly when?: string;
  readonly options: LoadOptions;
}

export function catalogOf(application: Application): Chapter[] {
  return classesOf(application).map(({ type, options }) => [
    type.name,
    listingsIn(rootSlot(type), { conditional: false, options }),
  ]);
}

function listingsIn(slot: Slot, outer: Surroundings): Listing[] {
  const { shape, field, byDefault, schema } = slot;
  const isOneListing = shape.isOneText || (shape.isMapping && shape.part?.isOneText);
  const children = isOneListing ? [] : describedChildren(slot);
  const conditional =
    outer.conditional || !!shape.part || mayBeLeftOut(slot) || !!byDefault?.isDerived;
  // A variant's class has the tag too, which the variant has listed.
  const listings = children.slice(schema ? 1 : 0).flatMap((child) => {
    const choice = child.schema && {
      conditional: true,
      when: `${children[0]?.key.text ?? ''}=${child.schema.tag ?? ''}`,
    };
    return listingsIn(child, { ...outer, conditional, ...choice });
  });
  if (children.length === 0) listings.push(listingOf(slot, outer));
  if (shape.isOneText || schema || (field.variables.length === 0 && !byDefault?.text)) {
    return listings;
  }

  // It can be given whole, as one text.
  const whole = slotLike(slot, {
    shape: field.textShape ?? new TextShape(json),
    field: { ...field, optional: true },
    byDefault: byDefault?.text ? byDefault : undefined,
    isSecret: slot.isSecret || hasSecretField(shape),
  });
  return [listingOf(whole, outer), ...listings];
}

/** For one text, a record of such, or a class within one of its own kind. */
function listingOf(slot: Slot, { conditional, when, options }: Surroundings): Listing {
  const { shape, field, byDefault } = slot;
  const [{ key, isSecret, shape: { name } } = slot] = shape.isMapping
    ? describedChildren(slot)
    : [];
  const hasVariable = !key.text.includes(ANY_NAME) && !shape.isMapping;
  const notes = [
    byDefault?.isDerived && 'default from other keys',
    field.requiredIf && 'required for some values of other keys',
    when && `only with ${when}`,
  ];
  return {
    key: key.text,
    type: name,
    description: field.description,
    variables: hasVariable ? variablesFor(key.text, field.variables, options.envPrefix) : [],
    secret: isSecret,
    optional: field.optional || shape.isMapping || byDefault?.isDerived === true,
    default: defaultTextOf(slot),
    note: notes.filter(Boolean).join('; ') || undefined,
    conditional,
    options,
  };
}
