import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { instantiate } from '../schema/defaults';
import { secretOf } from '../schema/field';
import { namesVariables } from '../schema/nesting';
import { ownValue, type Schema, schemaOf, withKeys } from '../schema/schema';
import type { ListShape, RecordShape, SectionShape, Shape, TextShape } from '../schema/shape';
import type { ConfigClass } from '../schema/types';
import { type Match, type Query, queryFor, type Source, type SourceEntry } from '../sources/source';
import { originOf } from '../syntax/entry';
import { chooseOffers, countItems, offersFor } from './list-source';
import { about, mayBeLeftOut, partOf, type Place, presetOf } from './place';
import { namesUnder } from './record-names';
import type { Scope } from './scope';
import { DEFAULT_ORIGIN, queryOf, type Section, type Slot } from './slot';

/** What laying out one class needs throughout. */
interface Ground {
  readonly scope: Scope;
  readonly findings: Findings;
  /** Collects the entries that some field asked for, whether or not they won. */
  readonly read: Set<SourceEntry>;
  readonly endless: ReadonlySet<ConfigClass>;
  /** Those that may fill the slot at hand. Inside a list they are fewer. */
  readonly sources: readonly Source[];
  /** How many classes are around the slot at hand. */
  readonly depth: number;
}

/** Finds the entries for every field of a class. Nothing is expanded or converted yet. */
export function layOut(type: ConfigClass, ground: Ground): Section | undefined {
  return sectionOf(schemaOf(type), undefined, ground);
}

function sectionOf(schema: Schema, place: Place | undefined, outer: Ground): Section | undefined {
  if (outer.endless.has(schema.type)) return undefined;
  const ground = { ...outer, depth: outer.depth + 1 };
  const made = instantiate(schema, place && presetOf(place));
  if ('code' in made) {
    ground.findings.error(made);
    return undefined;
  }

  const keyed = place ? withKeys(schema.fields, place.key) : schema.keyed;
  const slots = keyed.map(({ field, key }, index) => {
    const secret = secretOf(field, place?.secret);
    const fieldPlace: Place = {
      key,
      field,
      variables: field.variables,
      optional: field.optional,
      byDefault: made.defaults[index],
      secret,
      mayBeInFile: secret === true && !schema.hasFileSibling(field),
      scope: ground.scope,
    };
    return slotOf(field.shape, fieldPlace, ground);
  });
  return { schema, instance: made.instance, slots };
}

function slotOf(shape: Shape, place: Place, ground: Ground): Slot {
  switch (shape.kind) {
    case 'text':
      return textSlot(shape, place, matchesFor(queryOf({ shape, place }), ground), ground);
    case 'list':
      return listSlot(shape, place, ground);
    case 'record':
      return recordSlot(shape, place, ground);
    case 'section':
      return sectionSlot(shape, place, ground);
  }
}

function textSlot(
  shape: TextShape | ListShape,
  place: Place,
  matches: readonly Match[],
  ground: Ground,
): Slot {
  markRead(matches, ground);
  for (const { entry, renameTo } of matches) {
    if (renameTo === undefined) continue;
    const message = `${entry.key} is an earlier name: rename it to ${renameTo}`;
    ground.findings.warn({ code: 'deprecated', message, ...about(place), origin: originOf(entry) });
  }
  const slot: Slot = { kind: 'text', place, shape, matches, reading: undefined };
  ground.scope.secrets.note(slot);
  return slot;
}

function listSlot(shape: ListShape, place: Place, ground: Ground): Slot {
  const offers = offersFor(shape, queryOf({ shape, place }), ground.sources, ground.findings);
  const { used, base } = chooseOffers(shape, offers);
  const lower = offers.slice(used.length);
  markRead(
    lower.flatMap(({ whole, indexed }) => [...whole, ...indexed]),
    ground,
  );
  const losers = lower.flatMap(({ whole, indexed }) => whole[0] ?? indexed[0] ?? []);

  const preset = base ? undefined : presetOf(place);
  const defaults: readonly unknown[] =
    Array.isArray(preset) && shape.item.kind === 'section' ? preset : [];
  const indexed = used.flatMap((offer) => offer.indexed);
  if (indexed.length + defaults.length === 0) {
    return textSlot(shape, place, [...(base?.whole ?? []), ...losers], ground);
  }

  markRead(base?.whole ?? [], ground);
  const count = countItems(place, used, defaults.length);
  if (typeof count !== 'number') {
    markRead(indexed, ground);
    for (const problem of count) ground.findings.error(problem);
    return { kind: 'broken', place };
  }
  const inner = { ...ground, sources: used.map(({ source }) => source) };
  const items = Array.from({ length: count }, (_, index) =>
    partSlot(shape.item, partOf(place, place.key.item(index), defaults[index], false), inner),
  );
  const replaced = losers.map(({ entry }) => originOf(entry));
  if (base && place.byDefault) replaced.push(DEFAULT_ORIGIN);
  return { kind: 'list', place, shape, items, replaced };
}

function recordSlot({ entry: shape }: RecordShape, place: Place, ground: Ground): Slot {
  const preset = presetOf(place);
  const names = [...Object.keys(preset ?? {}), ...namesUnder(place.key, shape, ground.sources)];
  const mayBeUnset = shape.kind === 'text' || shape.kind === 'list';
  const entries = new Map<string, Slot>();
  for (const name of new Set(names)) {
    const part = partOf(place, place.key.entry(name), ownValue(preset, name), mayBeUnset);
    entries.set(name, partSlot(shape, part, ground));
  }
  return { kind: 'record', place, entries };
}

function sectionSlot({ type }: SectionShape, place: Place, ground: Ground): Slot {
  const children = ground.sources.flatMap((source) => source.under(place.key, '.'));
  // This is also what ends a class that holds an optional one of its own kind.
  if (mayBeLeftOut(place) && children.length === 0 && !namesVariables(type)) {
    return { kind: 'absent', place };
  }
  if (ground.depth > LIMITS.depth) {
    const message = `lies more than ${LIMITS.depth} nested classes deep`;
    const origin = children[0] && originOf(children[0].entry);
    ground.findings.error({ code: 'limit', message, ...about(place), ...(origin && { origin }) });
    return { kind: 'broken', place };
  }
  const section = sectionOf(schemaOf(type), place, ground);
  const under = children
    .filter(({ source }) => !source.traits.lossyNames)
    .map(({ entry }) => entry);
  return section ? { kind: 'section', place, section, under } : { kind: 'broken', place };
}

/** An item or an entry. One with nothing set in it is written as its bare key, with no text. */
function partSlot(shape: Shape, place: Place, ground: Ground): Slot {
  if (shape.kind === 'section' || shape.kind === 'record') {
    const bare = matchesFor(queryFor(place.key), ground).filter(({ entry }) => entry.text === '');
    markRead(bare, ground);
  }
  return slotOf(shape, place, ground);
}

function matchesFor(query: Query, { sources, findings }: Ground): Match[] {
  const matches: Match[] = [];
  for (const source of sources) {
    for (const match of source.find(query, findings)) matches.push(match);
  }
  return matches;
}

function markRead(matches: readonly Match[], { read }: Ground): void {
  for (const { entry } of matches) read.add(entry);
}
