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
import { shownVariablesFor } from '../sources/variable-name';
import { classesOf, type Program } from './program';

/** One key that the classes declare. No source is read to make a listing. */
export interface Listing extends Omit<Surroundings, 'when'> {
  readonly key: string;
  readonly type: string;
  readonly description: string | undefined;
  readonly variables: readonly string[];
  readonly secret: boolean;
  readonly optional: boolean;
  readonly default: DefaultText | undefined;
  /** A sentence on when the key is required, or on where its default comes from. */
  readonly note: string | undefined;
}

/** A class's name and its keys. */
export type Chapter = readonly [title: string, listings: readonly Listing[]];

/** What a key inherits from the slots around it. */
interface Surroundings {
  /** Setting the key would create an item, an entry of a record or an optional class. */
  readonly conditional: boolean;
  /** For a key inside a variant, the choice that the key belongs to. */
  readonly when?: string;
  /** The options of the root that the key belongs to. */
  readonly options: LoadOptions;
}

export function catalogOf(program: Program): Chapter[] {
  return classesOf(program).map(([type, options]) => [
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
  // The first child of a variant's class is the tag, which the variant itself has already listed.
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

  // A value of several keys can also be given whole, as one text.
  const whole = slotLike(slot, {
    shape: field.textShape ?? new TextShape(json),
    field: { ...field, optional: true },
    byDefault: byDefault?.text ? byDefault : undefined,
    secretOption: isSecretSlot(slot) || hasSecretField(shape),
  });
  return [listingOf(whole, outer), ...listings];
}

/** The listing of a text, of a record of texts, or of a class that is nested in itself. */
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
    variables: hasVariable ? shownVariablesFor(key.text, field.variables, options.envPrefix) : [],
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
  /** The default was given as text, so `${…}` in it is a placeholder. */
  readonly isTemplate?: boolean;
  /** All or part of the default is masked. */
  readonly isSecret: boolean;
  /** The default is one pair, and reading that pair is sure to give the default again. */
  readonly readsBack: boolean;
}

/** A slot's default as text. `undefined` if there is no default, or if `defaultFrom` gives it. */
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

/** Whether a text has a fallback for a secret, as `${DB_PASSWORD:local}` has. */
function fallsBackToSecret(text: string): boolean {
  return placeholdersIn(parseTemplate(text)).some(
    (placeholder) => placeholder.fallback?.length && namesSecret(fixedNameOf(placeholder) ?? ''),
  );
}

/**
 * The children that a slot could have. A class that is nested in itself gets none, to end the list.
 */
export function describedChildren(slot: Slot): Slot[] {
  for (let outer = slot.parent; outer; outer = outer.parent) {
    if (outer.shape.schemas.some((schema) => slot.shape.schemas.includes(schema))) return [];
  }
  const findings = new Findings();
  const children = findings.attempt(() => slot.shape.describe?.(slot) ?? []);
  if (!children) throw errorOf(findings.errors);
  return children;
}
