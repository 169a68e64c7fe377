import { type Entry, hasPlaceholder } from '../formats/entry';
import { entriesNamedByPlaceholders } from '../placeholders/named-entries';
import { mayBeLeftOut } from '../slots/defaults';
import { type Binding, type Slot, Stage } from '../slots/model';
import { variablesIn } from '../slots/query';
import { isSettled } from '../slots/slot';
import type { Layers } from '../sources/layers';
import type { Match, Source } from '../sources/source';
import { variablesFor } from '../sources/variable-name';
import { claimsOfClasses } from './lay-out';

/** Decides whether an optional class is there. It is there once a source sets anything in it. */
export class Presence {
  private readonly answers = new Map<Slot, boolean>();
  private named?: Set<Entry>;

  constructor(private readonly binding: Binding) {}

  /** Whether a slot is, or lies in, an optional class in which no source sets anything. */
  isLeftOut(slot: Slot | undefined): boolean {
    if (!slot) return false;
    const isOptionalClass = slot.shape.schemas.length > 0 && mayBeLeftOut(slot);
    if (isOptionalClass) {
      const isSet = this.answers.get(slot) ?? this.isSet(slot);
      this.answers.set(slot, isSet);
      if (!isSet) return true;
    }
    return this.isLeftOut(slot.parent);
  }

  /** A key that no field declares counts as set too, and so does a slot that has failed. */
  private isSet(slot: Slot): boolean {
    const { load, findings, resolve } = this.binding;
    const { form, matches, children } = slot.layout;
    if (form === 'text') {
      if (matches.length === 0) return false;
      const selection = findings.attempt(() => resolve(slot, Stage.Read).selection);
      return !selection || selection.reading?.match !== undefined;
    }
    const isUndeclaredKey = ({ entry, byVariable }: Match): boolean =>
      !byVariable && entry.text !== '' && !load.claimed.has(entry) && !this.isNamed(entry);
    if (slot.failure || matches.some(isUndeclaredKey)) return true;
    if (children.some((child) => this.isSet(child))) return true;
    if (form === 'awaitsTag' && this.isAnyKeyOfVariantSet(slot)) return true;
    return !isSettled(slot) && isAnyVariableSet(slot, load);
  }

  /**
   * Whether a key of some class of a variant is set. A `cache.ttl` that another field reads is that
   * field's. So is one that a placeholder names, if the variant has no default tag to choose a class.
   */
  private isAnyKeyOfVariantSet(slot: Slot): boolean {
    const { load } = this.binding;
    const [tag] = slot.layout.children;
    const isOfOthers = (entry: Entry): boolean =>
      load.readOutsideVariants.has(entry) ||
      tag?.layout.matches.some((match) => match.entry === entry) === true ||
      (!tag?.byDefault && this.isNamed(entry));
    return claimsOfClasses(slot, slot.shape.schemas, load).some(
      ({ entry, byVariable }) => !byVariable && entry.text !== '' && !isOfOthers(entry),
    );
  }

  /** A key that a placeholder names is no typo, whether or not that placeholder has been read yet. */
  private isNamed(entry: Entry): boolean {
    const { load, slots } = this.binding;
    const withPlaceholders = (source: Source): Entry[] =>
      source.traits.expands ? [...source.entries()].filter(({ text }) => hasPlaceholder(text)) : [];
    this.named ??= entriesNamedByPlaceholders(load, slots, load.sources.flatMap(withPlaceholders));
    return this.named.has(entry);
  }
}

/** For a slot that has no children yet, whether any variable that they could read is set. */
function isAnyVariableSet({ shape, key, field }: Slot, layers: Layers): boolean {
  const { environments, envPrefix } = layers;
  const names = [
    ...variablesFor(key.text, field.variables, envPrefix),
    ...variablesIn(shape.schemas, key, envPrefix),
  ];
  return names.some((name) => environments.some((source) => source.variable(name)?.text.trim()));
}
