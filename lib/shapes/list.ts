import { isQuoted } from '../converters/likely-causes';
import { canJoin, isBrokenJson, joinList, jsonItemsIn, splitList } from '../converters/list';
import { type Budget, KEYS_PER_VALUE } from '../problems/budget';
import { Failure, Findings, withContext } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { presetOf, valueDefault } from '../slots/defaults';
import { type Binding, Shape, type Slot } from '../slots/model';
import { takeParts, takeText } from '../slots/query';
import { DEFAULT_ORIGIN, newSlot, partField } from '../slots/slot';
import { countItems, findLists, matchesIn } from './list-sources';

/** A list: one text with separators, a JSON array, or a key for each item. */
export class ListShape extends Shape {
  override readonly keepsEmpty = true;
  override readonly isOneText: boolean;

  constructor(
    override readonly part: Shape,
    readonly separator = ',',
  ) {
    super();
    this.isOneText = part.isOneText && !separatorsIn(part).includes(separator);
  }

  get name(): string {
    const separated = this.separator === ',' ? '' : `, separated by "${this.separator}"`;
    return `list of ${this.part.name}${separated}`;
  }

  layOut(slot: Slot, binding: Binding): void {
    const { read } = binding.load;
    const { used, lower, base } = findLists(slot, this.part, binding);
    for (const { entry } of lower.flatMap(matchesIn)) read.add(entry);
    const losers = lower.flatMap((list) => matchesIn(list).slice(0, 1));
    const preset = base || this.part.schemas.length === 0 ? undefined : presetOf(slot);
    const defaults: readonly unknown[] = Array.isArray(preset) ? preset : [];
    if (defaults.length === 0 && used.every(({ indexed }) => indexed.length === 0)) {
      slot.shape = slot.field.textShape ?? this;
      return takeText(slot, [...(base?.whole ?? []), ...losers], binding);
    }

    const { count, mistakes } = countItems(slot, used, defaults.length);
    const taken = used.flatMap((list) => (mistakes.length > 0 ? matchesIn(list) : list.whole));
    for (const { entry } of taken) read.add(entry);
    if (mistakes.length > 0) throw new Failure(mistakes);

    slot.replaced = losers.map(({ entry }) => entry);
    if (base && slot.byDefault) slot.replaced.push(DEFAULT_ORIGIN);
    const sources = used.map(({ source }) => source);
    const values = Array.from({ length: count }, (_, index) => defaults[index]);
    takeParts(slot, values, binding, (value, index) => ({
      ...this.item(slot, index, value),
      sources,
    }));
  }

  /** @param given The text of each item, where that is known already. */
  override parse(text: string, budget: Budget, given?: readonly string[]): unknown {
    const texts = given ?? this.itemsIn(text);
    const items: unknown[] = [];
    const refused = new Findings();
    budget.spend('items', texts.length);
    for (const itemText of texts) {
      const item = refused.attempt(() =>
        withContext(
          () => this.part.parse?.(itemText, budget),
          ({ hints = [] }) => ({ hints: [`it is item ${items.length + 1} of the list`, ...hints] }),
        ),
      );
      if (Object(item) === item) budget.spend('keys', KEYS_PER_VALUE);
      items.push(item);
      // Quotes around a list spoil its first and last items, but are one mistake.
      const isInQuotes = items.length === 1 && refused.errorCount > 0 && isQuoted(text);
      if (isInQuotes || refused.errorCount > LIMITS.findings) break;
    }
    if (refused.errorCount > 0) throw new Failure(refused.errors);
    return Object.freeze(items);
  }

  override assemble({ children }: Slot): unknown {
    return Object.freeze(children.map(({ value }) => value));
  }

  override spell(value: unknown): string | undefined {
    if (!Array.isArray(value) || (value.length > 0 && !this.isOneText)) return undefined;
    const items = value.map((item) => this.part.spell?.(item));
    const isSpelled = items.every((item) => item !== undefined);
    return isSpelled && canJoin(items, this.separator)
      ? joinList(items, this.separator)
      : undefined;
  }

  override split(slot: Slot, value: object): Slot[] {
    return Object.values(value).map((item, index) => this.item(slot, index, item));
  }

  override describe(slot: Slot): Slot[] {
    return [this.item(slot, 0)];
  }

  textsIn(text: string): string[] {
    return splitList(text, this.separator, this.part.converter?.isJson);
  }

  private itemsIn(text: string): string[] {
    const refuse = (message: string, ...hints: string[]): Failure =>
      new Failure({ code: 'invalid', subject: { text }, message, hints });
    if (!this.isOneText && text.trim() !== '') throw refuse('cannot be this whole list');
    if (this.part.converter?.isJson) return this.textsIn(text);
    if (this.part.converter && jsonItemsIn(text)?.some((item) => item.text === undefined)) {
      throw refuse('holds a list or an object, where each item is one value');
    }
    if (isBrokenJson(text)) {
      throw refuse(
        'is broken JSON',
        'close each quote and bracket, and drop a last comma: ["a", "b"]',
      );
    }
    return this.textsIn(text);
  }

  private item(list: Slot, index: number, byDefault?: unknown): Slot {
    const field = partField(list.field, this.part, false);
    return newSlot(list, String(index), list.key.item(index), field, valueDefault(byDefault));
  }
}

function separatorsIn(shape: Shape): string[] {
  return shape instanceof ListShape ? [shape.separator, ...separatorsIn(shape.part)] : [];
}
