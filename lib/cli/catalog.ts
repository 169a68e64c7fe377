import { json } from '../converters/json';
import { readsBack, rowsOfValue } from '../inspection/rows';
import type { LoadOptions } from '../loader/options';
import { isSet } from '../loader/to-map';
import { fixedNameOf, parseTemplate, placeholdersIn } from '../placeholders/template';
import { Findings } from '../problems/finding';
import { hasEmbeddedSecret, mask } from '../problems/masking';
import { errorOf } from '../problems/props-error';
import { namesSecret } from '../problems/secret-names';
import { rootSlot } from '../schema/schema';
import { ANY_NAME } from '../shapes/record';
import { TextShape } from '../shapes/text';
import { choosingTagOf } from '../shapes/variant';
import { mayBeLeftOut } from '../slots/defaults';
import type { Slot } from '../slots/model';
import { hasSecretField, isSecretSlot } from '../slots/secrecy';
import { slotLike } from '../slots/slot';
import { variablesFor } from '../sources/variable-name';
import { type Application, classesOf } from './application';

/** One key that the classes declare. Nothing has been read to make it. */
export interface Listing extends Omit<Surroundings, 'when'> {
  readonly key: string;
  readonly type: string;
  readonly description: string | undefined;
  readonly variables: readonly string[];
  readonly secret: boolean;
  readonly optional: boolean;
  readonly default: DefaultText | undefined;
  /** What its need or its default depends on, in words. */
  readonly note: string | undefined;
}

/** A class's name and its keys. */
export type Chapter = readonly [title: string, listings: readonly Listing[]];

/** What the slots around a key make of it. */
interface Surroundings {
  /** Setting it would bring an item, an entry or an optional class into being. */
  readonly conditional: boolean;
  /** Inside a variant, the choice that it belongs to. */
  readonly when?: string;
  /** Those of the root that it belongs to. */
  readonly options: LoadOptions;
}

export function catalogOf(application: Application): Chapter[] {
  return classesOf(application).map(([type, options]) => [
    type.name,
    listingsIn(rootSlot(type), { conditional: false, options }),
  ]);
}

function listingsIn(slot: Slot, outer: Surroundings): Listing[] {
  const { shape, field, byDefault } = slot;
  const isChoice = choosingTagOf(slot) !== undefined;
  const isOneListing = shape.isOneText || (shape.isMapping && shape.part?.isOneText);
  const children = isOneListing ? [] : describedChildren(slot);
  const conditional =
    outer.conditional || !!shape.part || mayBeLeftOut(slot) || !!byDefault?.isDerived;
  // A variant's class has the tag too, which the variant has listed.
  const listings = children.slice(isChoice ? 1 : 0).flatMap((child) => {
    const tag = choosingTagOf(child);
    const choice = tag !== undefined && {
      conditional: true,
      when: `${children[0]?.key.text ?? ''}=${tag}`,
    };
    return listingsIn(child, { ...outer, conditional, ...choice });
  });
  if (children.length === 0) listings.push(listingOf(slot, outer));
  if (shape.isOneText || isChoice || (field.variables.length === 0 && !byDefault?.text)) {
    return listings;
  }

  // It can be given whole, as one text.
  const whole = slotLike(slot, {
    shape: field.textShape ?? new TextShape(json),
    field: { ...field, optional: true },
    byDefault: byDefault?.text ? byDefault : undefined,
    secretOption: isSecretSlot(slot) || hasSecretField(shape),
  });
  return [listingOf(whole, outer), ...listings];
}

/** For one text, a record of such, or a class within one of its own kind. */
function listingOf(slot: Slot, { conditional, when, options }: Surroundings): Listing {
  const { shape, field, byDefault } = slot;
  const [entry = slot] = shape.isMapping ? describedChildren(slot) : [];
  const { key } = entry;
  const hasVariable = !key.text.includes(ANY_NAME) && !shape.isMapping;
  const notes = [
    byDefault?.isDerived && 'default from other keys',
    field.requiredIf && 'required for some values of other keys',
    when && `only with ${when}`,
  ];
  return {
    key: key.text,
    type: entry.shape.name,
    description: field.description,
    variables: hasVariable ? variablesFor(key.text, field.variables, options.envPrefix) : [],
    secret: isSecretSlot(entry),
    optional: field.optional || shape.isMapping || byDefault?.isDerived === true,
    default: defaultTextOf(slot),
    note: notes.filter(Boolean).join('; ') || undefined,
    conditional,
    options,
  };
}

/** A default, written out with its secrets masked. */
interface DefaultText {
  /** One pair, or several for a record or an indexed list. */
  readonly pairs: readonly (readonly [key: string, text: string])[];
  /** It was given as text, so `${…}` in it is a placeholder. */
  readonly isTemplate?: boolean;
  /** Something in it is masked. */
  readonly isSecret: boolean;
  /** Reading the one pair is sure to give the default again. */
  readonly readsBack: boolean;
}

/** `undefined` for a slot with no default, or one that `defaultFrom` gives. */
export function defaultTextOf(slot: Slot): DefaultText | undefined {
  const { byDefault, shape, field } = slot;
  if (!byDefault || byDefault.isDerived) return undefined;
  const key = slot.key.text;
  const { text, value } = byDefault;
  if (text !== undefined) {
    const isHidden =
      isSecretSlot(slot) ||
      shape.innermost.converter?.hides?.(text) === true ||
      fallsBackToSecret(text);
    const isSecret = isHidden || hasEmbeddedSecret(text);
    return {
      pairs: [[key, mask(text, isHidden)]],
      isTemplate: true,
      isSecret,
      readsBack: !isSecret,
    };
  }

  const rows = rowsOfValue(slot, value).filter(isSet);
  const isSecret = rows.some((row) => row.isSecret || hasEmbeddedSecret(row.text));
  const isOneLine = !isSecret && rows[0]?.key === key && field.transforms.length === 0;
  const pairs = rows.map((row) => [row.key, mask(row.text, row.isSecret)] as const);
  return { pairs, isSecret, readsBack: isOneLine && readsBack(slot, value, rows) };
}

/** As in `${DB_PASSWORD:local}`. */
function fallsBackToSecret(text: string): boolean {
  return placeholdersIn(parseTemplate(text)).some(
    (placeholder) => placeholder.fallback?.length && namesSecret(fixedNameOf(placeholder) ?? ''),
  );
}

/** The children that a slot could have. A class that lies within one of its own kind has none. */
export function describedChildren(slot: Slot): Slot[] {
  for (let outer = slot.parent; outer; outer = outer.parent) {
    if (outer.shape.schemas.some((schema) => slot.shape.schemas.includes(schema))) return [];
  }
  const findings = new Findings();
  const children = findings.attempt(() => slot.shape.describe?.(slot) ?? []);
  if (!children) throw errorOf(findings.errors);
  return children;
}
