import type { Entry } from '../formats/entry';
import { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import type { Field } from '../schema/field';
import { partField, rootField } from '../schema/implied-fields';
import { namesVariables } from '../schema/nesting';
import { keysOf, ownValue, type Schema, schemaOf, schemasOf } from '../schema/schema';
import {
  type ClassShape,
  isTextual,
  type ListShape,
  type RecordShape,
  type Shape,
} from '../schema/shape';
import type { ConfigClass } from '../schema/types';
import { Key } from '../sources/key';
import { type Match, type Query, queryFor, type Source, without } from '../sources/source';
import { mayBeLeftOut, presetOf, valueDefault } from './defaults';
import { countItems, findList, matchesIn } from './lists';
import type { Load } from './load';
import { queryOf } from './query';
import { entriesUnder, memberIn, namesIn, suffixOf } from './records';
import { secretOf } from './secrets';
import { about, DEFAULT_ORIGIN, type Reading, type Slot, UNBUILT } from './slot';

const NONE: readonly never[] = [];
/**
 * With an alias at every level, a key's spellings double at each. Past this many, the unused go.
 */
const MANY_SPELLINGS = 8;

/**
 * Lays classes over the sources: finds the entries for every slot. Nothing is read or converted
 * yet.
 */
export abstract class Layout {
  /** @param endless The classes that require themselves, and so cannot be built. */
  constructor(
    protected readonly load: Load,
    protected readonly findings: Findings,
    protected readonly endless: ReadonlySet<ConfigClass>,
  ) {}

  root(type: ConfigClass): Slot {
    const { prefix } = schemaOf(type);
    const slot = this.add(undefined, '', Key.of(prefix), rootField(type, prefix), undefined);
    this.fillClass(slot, [schemaOf(type)], this.load.layers.sources);
    return slot;
  }

  /** @param sources Those that may fill the slot. Inside a list they are fewer than the load's. */
  protected fill(slot: Slot, sources: readonly Source[]): void {
    const { key, field } = slot;
    if (key.others.length > MANY_SPELLINGS) {
      slot.key = key.with(
        key.others.filter((other) => sources.some((source) => holds(source, other))),
      );
    }
    if (field.textShape && this.takesText(slot, field.textShape, sources)) {
      slot.shape = field.textShape;
    }
    if (isTextual(slot.shape)) this.fillFrom(slot, sources);
    else this.fillSeveral(slot, sources);
  }

  /** For a value of several keys, which may stand at its own key as JSON. It ends in `fillFrom`. */
  protected abstract fillSeveral(slot: Slot, sources: readonly Source[]): void;

  /** For a class, or a choice of classes. It ends in `fillFields`. */
  protected abstract fillClass(
    slot: Slot,
    schemas: readonly Schema[],
    sources: readonly Source[],
  ): void;

  protected fillFrom(slot: Slot, sources: readonly Source[]): void {
    const { shape } = slot;
    if (shape.kind === 'text') {
      this.takeText(slot, this.find(queryOf(slot, this.load), sources));
    } else if (shape.kind === 'list') this.fillList(slot, shape, sources);
    else if (shape.kind === 'record') this.fillRecord(slot, shape, sources);
    else this.fillNested(slot, shape, sources);
  }

  /**
   * Whether a value of several keys hands its `@Transform` text, and not what is built from them.
   */
  private takesText(slot: Slot, shape: Shape, sources: readonly Source[]): boolean {
    const query = queryOf({ ...slot, shape }, this.load);
    if (this.find(query, sources).some(({ entry }) => !entry.isCollection)) return true;
    if (sources.some((source) => holds(source, slot.key))) return false;
    if (namesVariables(slot.shape) && !slot.byDefault) {
      return false;
    }
    return (
      slot.shape.kind === 'list' ||
      slot.field.optional ||
      !!slot.byDefault ||
      query.variables.length > 0
    );
  }

  private fillList(slot: Slot, shape: ListShape, sources: readonly Source[]): void {
    const { used, lower, base } = findList(shape, queryOf(slot, this.load), sources, this.findings);
    for (const list of lower) this.markRead(matchesIn(list));
    const losers = lower.flatMap(({ whole, indexed }) => whole[0] ?? indexed[0] ?? []);
    const preset = base || shape.item.kind !== 'class' ? undefined : presetOf(slot);
    const defaults: readonly unknown[] = Array.isArray(preset) ? preset : [];
    if (defaults.length === 0 && used.every(({ indexed }) => indexed.length === 0)) {
      slot.shape = slot.field.textShape ?? shape;
      return this.takeText(slot, [...(base?.whole ?? []), ...losers]);
    }

    const count = countItems(slot, used, defaults.length, this.findings);
    for (const list of used) this.markRead(count === undefined ? matchesIn(list) : list.whole);
    if (count === undefined) return;
    slot.state = 'parts';
    slot.replaced = losers.map(({ entry }) => entry);
    if (base && slot.byDefault) slot.replaced.push(DEFAULT_ORIGIN);
    const field = partField(slot.field, shape.item, false);
    slot.children = Array.from({ length: count }, (_, index) =>
      this.add(slot, String(index), slot.key.item(index), field, valueDefault(defaults[index])),
    );
    const inner = used.map(({ source }) => source);
    for (const item of slot.children) this.fillPart(item, inner);
  }

  private fillRecord(slot: Slot, record: RecordShape, sources: readonly Source[]): void {
    const shape = record.entry;
    const preset = presetOf(slot);
    const under = entriesUnder(slot.key, sources);
    const names = namesIn(under, record, Object.keys(preset ?? {}), queryOf(slot, this.load));
    slot.matches = names.size === 0 ? under : under.filter(({ byVariable }) => byVariable);
    const field = partField(slot.field, shape, shape.kind === 'text' || shape.kind === 'list');
    slot.state = 'parts';
    slot.children = Array.from(names, ([name, others]) => {
      const key = slot.key.entry([suffixOf(name, shape), ...others]);
      return this.add(slot, name, key, field, valueDefault(ownValue(preset, name)));
    });
    // What lies in a member called `a.b` is no part of the entry `a`.
    const owners = new Map<Entry, string>();
    for (const match of under) {
      const member = memberIn(match, shape);
      if (member?.includes('.') && !/^["[]/.test(member)) owners.set(match.entry, member);
    }
    for (const child of slot.children) {
      const isOthers = (entry: Entry): boolean => (owners.get(entry) ?? child.name) !== child.name;
      this.fillPart(
        child,
        owners.size > 0 ? sources.map((source) => without(source, isOthers)) : sources,
      );
    }
  }

  /** An item or an entry. Text at its bare key is kept in sight, as it may be a mistake. */
  private fillPart(slot: Slot, sources: readonly Source[]): void {
    const isOneText = slot.shape.kind === 'text' || slot.shape.kind === 'list';
    const bare = isOneText ? NONE : this.find(queryFor(slot.key), sources);
    this.fill(slot, sources);
    if (bare.length > 0) slot.matches = [...bare, ...slot.matches];
  }

  private takeText(slot: Slot, matches: readonly Match[]): void {
    slot.state = 'text';
    slot.matches = matches;
    warnOfOutrankedName(slot, this.findings);
    this.markTaken(slot, matches);
  }

  protected markTaken(slot: Slot, matches: readonly Match[]): void {
    for (const { entry, renameTo } of matches) {
      this.load.read.add(entry);
      for (const part of entry.covers ?? NONE) this.load.read.add(part);
      if (renameTo === undefined) continue;
      const message = `${entry.key} is an earlier name: rename it to ${renameTo}`;
      this.findings.warn({ code: 'deprecated', message, ...about(slot), origin: entry });
    }
  }

  private markRead(matches: readonly Match[]): void {
    for (const { entry } of matches) this.load.read.add(entry);
  }

  private find(query: Query, sources: readonly Source[]): readonly Match[] {
    let matches: readonly Match[] = NONE;
    for (const source of sources) {
      const found = source.find(query, this.findings);
      // `push` would leave room for sixteen more, in each of what may be very many slots.
      if (found.length > 0) matches = matches === NONE ? found : matches.concat(found);
    }
    return matches;
  }

  protected add(
    parent: Slot | undefined,
    name: string,
    key: Key,
    field: Field,
    byDefault: Reading | undefined,
  ): Slot {
    const slot: Slot = {
      parent,
      name,
      key,
      field,
      secret:
        parent?.secret === undefined
          ? field.secret
          : parent.schema
            ? secretOf(field, parent.secret)
            : parent.secret,
      shape: field.shape,
      byDefault,
      state: 'broken',
      matches: NONE,
      children: NONE,
      reading: undefined,
      value: UNBUILT,
    };
    this.load.layers.budget.spend('values', 1, undefined, parent?.key.text);
    this.load.slots.push(slot);
    return slot;
  }

  private fillNested(slot: Slot, shape: ClassShape, sources: readonly Source[]): void {
    const under = sources.flatMap((source) => source.under(slot.key, '.'));
    // This is also what ends a class that holds an optional one of its own kind.
    if (mayBeLeftOut(slot) && under.length === 0 && !namesVariables(shape)) {
      slot.state = 'absent';
    } else if (classesAround(slot) > LIMITS.depth) {
      const message = `lies more than ${LIMITS.depth} nested classes deep`;
      this.findings.error({ code: 'limit', message, ...about(slot), origin: under[0]?.entry });
    } else {
      slot.matches = under;
      this.fillClass(slot, schemasOf(shape), sources);
    }
  }

  /**
   * @param tag The slot of a variant's first field, which has been laid out to choose the class.
   */
  protected fillFields(
    slot: Slot,
    schema: Schema,
    defaults: readonly (Reading | undefined)[],
    sources: readonly Source[],
    tag?: Slot,
  ): void {
    slot.state = 'parts';
    slot.schema = schema;
    const keys = slot.parent ? keysOf(schema.fields, slot.key) : schema.keys;
    slot.children = schema.fields.map((field, index) =>
      tag && index === 0
        ? tag
        : this.add(slot, field.name, keys[index] ?? slot.key, field, defaults[index]),
    );
    for (const child of slot.children) if (child !== tag) this.fill(child, sources);
  }
}

/** Whether a source has anything at a key or under it. */
function holds(source: Source, key: Key): boolean {
  return (
    source.under(key, '.').length + source.under(key, '[').length > 0 ||
    source.find(queryFor(key), new Findings()).length > 0
  );
}

function classesAround({ parent }: Slot): number {
  return parent ? classesAround(parent) + (parent.schema ? 1 : 0) : 0;
}

/** Of a field's `env` names the first counts, but only within one source. */
function warnOfOutrankedName(slot: Slot, findings: Findings): void {
  const { variables } = slot.field;
  if (variables.length < 2) return;
  const [winner, ...losers] = slot.matches.filter(({ source }) => source.traits.variables);
  if (!winner || winner !== slot.matches[0]) return;
  const { key, text } = winner.entry;
  const earlier = variables.slice(0, Math.max(variables.indexOf(key), 0));
  const lost = losers.find(({ entry }) => earlier.includes(entry.key))?.entry;
  if (!lost || [text, '', `\${${key}}`].includes(lost.text)) return;
  findings.warn({
    code: 'ambiguous',
    message: `${lost.key} is ignored, though env names it first: ${key} has another value, in a higher source`,
    hints: ['set only one of them'],
    ...about(slot),
    origin: lost,
  });
}
