import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { type Field, rootField } from '../schema/field';
import { namesVariables } from '../schema/nesting';
import { keysOf, ownValue, type Schema, schemaOf } from '../schema/schema';
import type { ClassShape, ListShape, RecordShape } from '../schema/shape';
import type { ConfigClass } from '../schema/types';
import { Key } from '../sources/key';
import { type Match, type Query, queryFor, type Source } from '../sources/source';
import { instantiate, mayBeLeftOut, presetOf, valueDefault } from './defaults';
import { countItems, findList } from './lists';
import type { Load } from './load';
import { namesUnder } from './records';
import { secretOf } from './secrets';
import { about, DEFAULT_ORIGIN, queryOf, type Reading, type Slot } from './slot';

const NONE: readonly never[] = [];

/** Lays classes over the sources: finds the entries for every slot. Nothing is converted yet. */
export class Layout {
  /** @param endless The classes that require themselves, and so cannot be built. */
  constructor(
    private readonly load: Load,
    private readonly findings: Findings,
    private readonly endless: ReadonlySet<ConfigClass>,
  ) {}

  root(type: ConfigClass): Slot {
    const { prefix } = schemaOf(type);
    const slot = this.add(undefined, '', Key.of(prefix), rootField(type, prefix), undefined);
    this.fillClass(slot, schemaOf(type), this.load.layers.sources);
    return slot;
  }

  /** @param sources Those that may fill the slot. Inside a list they are fewer than the load's. */
  private fill(slot: Slot, sources: readonly Source[]): void {
    const { shape } = slot;
    if (shape.kind === 'text') this.takeText(slot, this.find(queryOf(slot), sources));
    else if (shape.kind === 'list') this.fillList(slot, shape, sources);
    else if (shape.kind === 'record') this.fillRecord(slot, shape, sources);
    else this.fillNested(slot, shape, sources);
  }

  private fillList(slot: Slot, shape: ListShape, sources: readonly Source[]): void {
    const { used, lower, base } = findList(shape, queryOf(slot), sources, this.findings);
    for (const { whole, indexed } of [...used, ...lower]) this.markRead([...whole, ...indexed]);
    const losers = lower.flatMap(({ whole, indexed }) => whole[0] ?? indexed[0] ?? []);
    const preset = base || shape.item.kind !== 'class' ? undefined : presetOf(slot);
    const defaults: readonly unknown[] = Array.isArray(preset) ? preset : [];
    if (defaults.length === 0 && used.every(({ indexed }) => indexed.length === 0)) {
      return this.takeText(slot, [...(base?.whole ?? []), ...losers]);
    }

    const count = countItems(slot, used, defaults.length, this.findings);
    if (count === undefined) return;
    slot.state = 'parts';
    slot.replaced = losers.map(({ entry }) => entry);
    if (base && slot.byDefault) slot.replaced.push(DEFAULT_ORIGIN);
    slot.children = Array.from({ length: count }, (_, index) => {
      const byDefault = valueDefault(defaults[index]);
      return this.add(
        slot,
        String(index),
        slot.key.item(index),
        slot.field,
        byDefault,
        shape.item,
        false,
      );
    });
    const inner = used.map(({ source }) => source);
    for (const item of slot.children) this.fillPart(item, inner);
  }

  private fillRecord(slot: Slot, { entry: shape }: RecordShape, sources: readonly Source[]): void {
    const preset = presetOf(slot);
    const names = new Set([...Object.keys(preset ?? {}), ...namesUnder(slot.key, shape, sources)]);
    const optional = shape.kind === 'text' || shape.kind === 'list';
    slot.state = 'parts';
    slot.children = Array.from(names, (name) => {
      const byDefault = valueDefault(ownValue(preset, name));
      return this.add(slot, name, slot.key.entry(name), slot.field, byDefault, shape, optional);
    });
    for (const entry of slot.children) this.fillPart(entry, sources);
  }

  /** An item or an entry. One with nothing set in it is written as its bare key, with no text. */
  private fillPart(slot: Slot, sources: readonly Source[]): void {
    if (slot.shape.kind === 'class' || slot.shape.kind === 'record') {
      this.markRead(
        this.find(queryFor(slot.key), sources).filter(({ entry }) => entry.text === ''),
      );
    }
    this.fill(slot, sources);
  }

  private takeText(slot: Slot, matches: readonly Match[]): void {
    slot.state = 'text';
    slot.matches = matches;
    for (const { entry, renameTo } of matches) {
      this.load.read.add(entry);
      if (renameTo === undefined) continue;
      const message = `${entry.key} is an earlier name: rename it to ${renameTo}`;
      this.findings.warn({ code: 'deprecated', message, ...about(slot), origin: entry });
    }
  }

  private markRead(matches: readonly Match[]): void {
    for (const { entry } of matches) this.load.read.add(entry);
  }

  private find(query: Query, sources: readonly Source[]): Match[] {
    const matches: Match[] = [];
    for (const source of sources) {
      for (const match of source.find(query, this.findings)) matches.push(match);
    }
    return matches;
  }

  private add(
    parent: Slot | undefined,
    name: string,
    key: Key,
    field: Field,
    byDefault: Reading | undefined,
    shape = field.shape,
    optional = field.optional,
  ): Slot {
    const slot: Slot = {
      parent,
      name,
      key,
      field,
      optional,
      secret: parent?.schema ? secretOf(field, parent.secret) : parent?.secret,
      shape,
      byDefault,
      state: 'broken',
      matches: NONE,
      children: NONE,
      reading: undefined,
    };
    this.load.slots.push(slot);
    return slot;
  }

  private fillNested(slot: Slot, { type }: ClassShape, sources: readonly Source[]): void {
    const under = sources.flatMap((source) => source.under(slot.key, '.'));
    // This is also what ends a class that holds an optional one of its own kind.
    if (mayBeLeftOut(slot) && under.length === 0 && !namesVariables(type)) {
      slot.state = 'absent';
    } else if (classesAround(slot) > LIMITS.depth) {
      const message = `lies more than ${LIMITS.depth} nested classes deep`;
      this.findings.error({ code: 'limit', message, ...about(slot), origin: under[0]?.entry });
    } else {
      slot.matches = under;
      this.fillClass(slot, schemaOf(type), sources);
    }
  }

  private fillClass(slot: Slot, schema: Schema, sources: readonly Source[]): void {
    if (this.endless.has(schema.type)) return;
    const made = instantiate(schema, presetOf(slot));
    if ('code' in made) return this.findings.error(made);

    slot.state = 'parts';
    slot.schema = schema;
    slot.instance = made.instance;
    const keys = slot.parent ? keysOf(schema.fields, slot.key) : schema.keys;
    slot.children = schema.fields.map((field, index) =>
      this.add(slot, field.name, keys[index] ?? slot.key, field, made.defaults[index]),
    );
    for (const child of slot.children) this.fill(child, sources);
  }
}

function classesAround({ parent }: Slot): number {
  return parent ? classesAround(parent) + (parent.schema ? 1 : 0) : 0;
}
