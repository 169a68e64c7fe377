import type { Finding } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { describeOrigin } from '../problems/problem';
import type { Binding, Shape, Slot } from '../slots/model';
import { queryOf } from '../slots/query';
import { about } from '../slots/slot';
import { isVariable } from '../sources/environment';
import type { Key } from '../sources/key';
import { isBracketed, type Match, type Source, without } from '../sources/source';
import { withoutFileSuffix } from '../sources/variable-name';

const INDEX_IN_KEY = /^\[(0|[1-9]\d*)\](?:$|[.[])/;
/** After a list's variable: the index, and perhaps a field of the item. */
const INDEX_IN_VARIABLE = /^(\d+)(?:_+(.+))?$/;

/** A list, as one source has it. */
interface List {
  readonly source: Source;
  /** `key=a,b` */
  readonly whole: readonly Match[];
  /** `key[0]=a` */
  readonly indexed: readonly Match[];
}

export function matchesIn({ whole, indexed }: List): Match[] {
  return [...whole, ...indexed];
}

/**
 * The list in each source, the highest first. It comes whole from the highest, its `base`, except
 * that variables and overrides may patch a list of classes. With no base they patch the default.
 */
export function findLists(
  slot: Slot,
  item: Shape,
  { load, findings }: Binding,
): { used: List[]; lower: List[]; base: List | undefined } {
  const query = queryOf(slot, load);
  const patches = ({ traits }: Source): boolean =>
    !!traits.patchesLists && !item.innermost.converter;
  const listIn = (source: Source, key: Key): List => ({
    source,
    whole: source.find({ ...query, key }, findings),
    indexed: source.under(key).filter((match) => isItem(match, item)),
  });
  // Under its key and under an alias a source has two lists, whose items must not mix.
  const listsIn = (source: Source): List[] => {
    const { key } = slot;
    const all = listIn(source, key);
    if (key.others.length === 0 || all.indexed.length === 0 || patches(source)) return [all];
    const best = [key.with([]), ...key.others]
      .map((spelling) => matchesIn(listIn(source, spelling)))
      .find(({ length }) => length > 0);
    const kept = new Set(best?.map(({ entry }) => entry));
    const lost = matchesIn(all).filter(({ entry }) => !kept.has(entry));
    return [
      listIn(
        without(source, (entry) => !kept.has(entry)),
        key,
      ),
      { source, whole: [], indexed: lost },
    ];
  };

  const lists = slot.sources.flatMap(listsIn).filter((list) => matchesIn(list).length > 0);
  // An array in `overrides` is the whole list, where the key `list[0].name` is one field of it.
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
export function countItems(
  slot: Slot,
  used: readonly List[],
  defaultCount: number,
): { count: number; mistakes: Finding[] } {
  const key = slot.key.text;
  const mistakes: Finding[] = [];
  const wrong = ({ entry, byVariable }: Match, message: string, more?: Partial<Finding>): void => {
    const where = { ...about(slot), key: byVariable ? key : entry.key, origin: entry };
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
