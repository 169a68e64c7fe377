import {
  canJoin,
  isBrokenJson,
  isQuoted,
  joinList,
  jsonItemsIn,
  splitList,
} from '../converters/list';
import { Budget, KEYS_PER_VALUE } from '../problems/budget';
import { Failure, type Finding, Findings, onFailure } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { DEFAULT_ORIGIN, describeOrigin, type Origin } from '../problems/problem';
import { presetOf, supplyOfPart, valueDefault } from '../slots/defaults';
import { partsLayout, textLayout, withClaims } from '../slots/layout';
import { type Context, type Layout, Shape, type Slot, type Supply } from '../slots/model';
import { queryOf } from '../slots/query';
import { aboutSlot, newSlot, NO_LAYOUT, partField } from '../slots/slot';
import { isVariable } from '../sources/environment';
import type { Key } from '../sources/key';
import { isBracketed, type Match, type Source, viewWithout } from '../sources/source';
import { withoutFileSuffix } from '../sources/variable-name';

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

  layOut(slot: Slot, supply: Supply, context: Context): Layout {
    const { used, lower, base } = findLists(slot, supply, this.part, context);
    const lowerMatches = lower.flatMap(matchesIn);
    const losers = lower.flatMap((list) => matchesIn(list).slice(0, 1));
    const preset = base || this.part.schemas.length === 0 ? undefined : presetOf(supply);
    const defaults: readonly unknown[] = Array.isArray(preset) ? preset : [];
    if (defaults.length === 0 && used.every(({ indexed }) => indexed.length === 0)) {
      const layout = textLayout(slot, [...(base?.whole ?? []), ...losers], context);
      return withClaims(layout, lowerMatches);
    }

    const { count, mistakes } = countItems(slot, used, defaults.length);
    if (mistakes.length > 0) {
      const claims = [...lowerMatches, ...used.flatMap(matchesIn)];
      return { ...NO_LAYOUT, claims, failure: new Failure(mistakes) };
    }

    const replaced: Origin[] = losers.map(({ entry }) => entry);
    if (base && supply.byDefault) replaced.push(DEFAULT_ORIGIN);
    const forItems = { sources: used.map(({ source }) => source), byDefault: supply.byDefault };
    const values = Array.from({ length: count }, (_, index) => defaults[index]);
    const layout = partsLayout(slot, values, context, (value, index) =>
      this.item(slot, forItems, index, value),
    );
    const claims = [...lowerMatches, ...used.flatMap(({ whole }) => whole)];
    return { ...layout, claims, replaced };
  }

  override parse(text: string, budget = new Budget(), given?: readonly string[]): unknown {
    const texts = given ?? this.itemsIn(text);
    const items: unknown[] = [];
    const refused = new Findings();
    budget.spend('items', texts.length);
    const note = ({ findings }: Failure): void => {
      const place = `it is item ${items.length + 1} of the list`;
      for (const each of findings) {
        refused.error({ ...each, hints: [place, ...(each.hints ?? [])] });
      }
    };
    for (const itemText of texts) {
      const item = onFailure(() => this.part.parse?.(itemText, budget), note);
      if (Object(item) === item) budget.spend('keys', KEYS_PER_VALUE);
      items.push(item);
      // Quotes around a whole list spoil its first and its last item, but are reported as one
      // mistake.
      const isInQuotes = items.length === 1 && refused.errorCount > 0 && isQuoted(text);
      if (isInQuotes || refused.errorCount > LIMITS.findings) break;
    }
    if (refused.errorCount > 0) throw new Failure(refused.errors);
    return Object.freeze(items);
  }

  override assemble({ layout }: Slot): unknown {
    return Object.freeze(layout.children.map(({ built }) => built.value));
  }

  override spell(value: unknown): string | undefined {
    if (!Array.isArray(value) || (value.length > 0 && !this.isOneText)) return undefined;
    const items = value.map((item) => this.part.spell?.(item));
    if (!items.every((item) => item !== undefined)) return undefined;
    return canJoin(items, this.separator) ? joinList(items, this.separator) : undefined;
  }

  override split(slot: Slot, value: object): Slot[] {
    return Object.values(value).map((item, index) => this.item(slot, slot, index, item));
  }

  override describe(slot: Slot): Slot[] {
    return [this.item(slot, slot, 0)];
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
    if (!isBrokenJson(text)) return this.textsIn(text);
    throw refuse(
      'is broken JSON',
      'close each quote and bracket, and drop a last comma: ["a", "b"]',
    );
  }

  private item(list: Slot, supply: Supply, index: number, byDefault?: unknown): Slot {
    const field = partField(list.field, this.part, false);
    const own = supplyOfPart(supply, valueDefault(byDefault));
    return newSlot(list, String(index), list.key.item(index), field, own);
  }
}

function separatorsIn(shape: Shape): string[] {
  return shape instanceof ListShape ? [shape.separator, ...separatorsIn(shape.part)] : [];
}

const INDEX_IN_KEY = /^\[(0|[1-9]\d*)\](?:$|[.[])/;
/** The end of a variable such as `APP_NODES_0_HOST`: the index, and perhaps a field of the item. */
const INDEX_IN_VARIABLE = /^(\d+)(?:_+(.+))?$/;

/** A list, as one source has it. */
interface List {
  readonly source: Source;
  /** The entries that hold the whole list, as `key=a,b` does. */
  readonly whole: readonly Match[];
  /** The entries that hold one item, as `key[0]=a` does. */
  readonly indexed: readonly Match[];
}

function matchesIn({ whole, indexed }: List): Match[] {
  return [...whole, ...indexed];
}

/**
 * The list in each source, the highest first. The value comes whole from the highest list, the
 * `base`. Only variables and overrides may patch items of a list of classes. If there is no base,
 * they patch the default.
 */
function findLists(
  slot: Slot,
  { sources }: Supply,
  item: Shape,
  { load, findings }: Context,
): { used: List[]; lower: List[]; base: List | undefined } {
  const query = queryOf(slot, load);
  const patches = ({ traits }: Source): boolean =>
    !!traits.patchesLists && !item.innermost.converter;
  const listIn = (source: Source, key: Key): List => ({
    source,
    whole: source.find({ ...query, key }, findings),
    indexed: source.under(key).filter((match) => isItem(match, item)),
  });
  // A source may have one list under the key and another under an alias. Their items must not mix.
  const listsIn = (source: Source): List[] => {
    const { key } = slot;
    const all = listIn(source, key);
    if (key.others.length === 0 || all.indexed.length === 0 || patches(source)) return [all];
    const best = [key.with([]), ...key.others]
      .map((spelling) => matchesIn(listIn(source, spelling)))
      .find(({ length }) => length > 0);
    const kept = new Set(best?.map(({ entry }) => entry));
    const lost = matchesIn(all).filter(({ entry }) => !kept.has(entry));
    const own = viewWithout(source, (entry) => !kept.has(entry));
    return [listIn(own, key), { source, whole: [], indexed: lost }];
  };

  const lists = sources.flatMap(listsIn).filter((list) => matchesIn(list).length > 0);
  // An array in `overrides` replaces the whole list. The key `list[0].name` there sets only one
  // field.
  const base = lists.find(
    ({ source, whole, indexed }) =>
      !patches(source) || whole.length > 0 || indexed.some(({ path }) => path?.[0]?.tree.items),
  );
  const count = base ? lists.indexOf(base) + 1 : lists.length;
  return { used: lists.slice(0, count), lower: lists.slice(count), base };
}

/** Whether an entry under a list's key is written as one of its items. */
export function isItem(match: Match, item: Shape): boolean {
  if (!match.byVariable) return isBracketed(match);
  const [, index, field] = INDEX_IN_VARIABLE.exec(withoutFileSuffix(match.rest ?? '')) ?? [];
  const isBlank = isVariable(match) && match.entry.text === '';
  // `HOSTS_0_PORT` is some other variable, if the items of `hosts` have no fields.
  return index !== undefined && !isBlank && !(field && item.converter);
}

/** How many items the lists hold, and what is wrong with their indexes. */
function countItems(
  slot: Slot,
  used: readonly List[],
  defaultCount: number,
): { count: number; mistakes: Finding[] } {
  const key = slot.key.text;
  const mistakes: Finding[] = [];
  const wrong = ({ entry, byVariable }: Match, message: string, more?: Partial<Finding>): void => {
    const where = { ...aboutSlot(slot, entry), key: byVariable ? key : entry.key };
    mistakes.push({ code: 'invalid', message, ...where, ...more });
  };

  const firstAt = new Map<number, Match>();
  let pastLimit: Match | undefined;
  for (const match of used.flatMap(({ indexed }) => indexed)) {
    const rest = match.byVariable ? `[${match.rest?.split('_')[0] ?? ''}]` : (match.rest ?? '');
    const index = Number(INDEX_IN_KEY.exec(rest)?.[1]);
    if (Number.isNaN(index)) {
      wrong(match, `is no item of the list: write ${key}[0], ${key}[1] and so on`);
    } else if (index < LIMITS.listItems) firstAt.set(index, firstAt.get(index) ?? match);
    else pastLimit ??= match;
  }
  if (pastLimit) {
    wrong(pastLimit, `is past the limit of ${LIMITS.listItems} items in a list`, { code: 'limit' });
  }

  const whole = used.at(-1)?.whole[0];
  const [item] = firstAt.values();
  if (whole && whole.entry.text.trim() !== '' && item) {
    wrong(whole, `is also written item by item, at ${describeOrigin(item.entry)}: keep one form`);
  }
  if (item && slot.field.transforms.length > 0 && !slot.field.textShape) {
    wrong(item, 'has a @Transform, which takes one text: write the list on one line');
  }
  if (mistakes.length > 0) return { count: 0, mistakes };

  let count = defaultCount;
  for (const [index, match] of [...firstAt].sort(([a], [b]) => a - b)) {
    const restsOn = `${key}[${count}]`;
    if (index > count) wrong(match, `follows a gap: ${restsOn} is not set`, { restsOn });
    count = Math.max(count, index + 1);
  }
  return { count, mistakes };
}
