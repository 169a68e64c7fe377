import type { Finding, Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { describeOrigin } from '../problems/problem';
import { innermost, type ListShape } from '../schema/shape';
import { collectionAround, type Match, type Query, type Source, without } from '../sources/source';
import { about, type Slot } from './slot';

const INDEX = /^(0|[1-9]\d*)\](?:$|[.[])/;

/** A list, as one source has it. */
interface List {
  readonly source: Source;
  /** `key=a,b` */
  readonly whole: readonly Match[];
  /** `key[0]=a` */
  readonly indexed: readonly Match[];
}

/**
 * The list in each source, the highest first. It comes whole from the highest, its `base`, except
 * that the environment and overrides may patch a list of classes. With no base they patch the
 * default.
 */
export function findList(
  shape: ListShape,
  query: Query,
  sources: readonly Source[],
  findings: Findings,
): { used: List[]; lower: List[]; base: List | undefined } {
  const isPatchable = innermost(shape).kind !== 'text';
  const listIn = (source: Source, asked: Query): List => ({
    source,
    whole: source.find(asked, findings),
    // `HOSTS_0_PORT` is some other variable, if the items of `hosts` have no fields.
    indexed: source
      .under(asked.key, '[')
      .filter(
        ({ rest, byVariable }) => !byVariable || shape.item.kind !== 'text' || rest?.endsWith(']'),
      ),
  });
  // Under its key and under an alias a source has two lists, whose items must not mix.
  const listsIn = (source: Source): List[] => {
    const all = listIn(source, query);
    const isPatch = isPatchable && source.traits.patchesLists;
    if (query.key.others.length === 0 || all.indexed.length === 0 || isPatch) return [all];
    const spellings = [query.key.with([]), ...query.key.others];
    const [best] = spellings
      .map((key) => matchesIn(listIn(source, { ...query, key })))
      .filter(({ length }) => length > 0);
    const kept = new Set(best?.map(({ entry }) => entry));
    const lost = matchesIn(all).filter(({ entry }) => !kept.has(entry));
    return [
      listIn(
        without(source, (entry) => !kept.has(entry)),
        query,
      ),
      { source, whole: [], indexed: lost },
    ];
  };

  const lists = sources
    .flatMap(listsIn)
    .filter(({ whole, indexed }) => whole.length + indexed.length > 0);
  const base = lists.find(
    ({ source, whole, indexed }) =>
      !(isPatchable && source.traits.patchesLists) || whole.length > 0 || indexed.some(isInArray),
  );
  const count = base ? lists.indexOf(base) + 1 : lists.length;
  return { used: lists.slice(0, count), lower: lists.slice(count), base };
}

/** An array in `overrides` is the whole list, where the key `list[0].name` is one field of it. */
function isInArray(match: Match): boolean {
  return collectionAround(match)?.tree.items !== undefined;
}

export function matchesIn({ whole, indexed }: List): Match[] {
  return [...whole, ...indexed];
}

/** How many items the lists hold, or `undefined` once an error has said what is wrong with them. */
export function countItems(
  slot: Slot,
  used: readonly List[],
  defaultCount: number,
  findings: Findings,
): number | undefined {
  const key = slot.key.text;
  const before = findings.errorCount;
  const wrong = ({ entry, byVariable }: Match, message: string, more?: Partial<Finding>): void => {
    const shown = byVariable ? key : entry.key;
    findings.error({
      code: 'invalid',
      message,
      ...about(slot),
      key: shown,
      origin: entry,
      ...more,
    });
  };

  const firstAt = new Map<number, Match>();
  let pastLimit: Match | undefined;
  for (const match of used.flatMap(({ indexed }) => indexed)) {
    const index = Number(INDEX.exec(match.rest ?? '')?.[1]);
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
  if (findings.errorCount > before) return undefined;

  let count = defaultCount;
  for (const [index, match] of [...firstAt].sort(([a], [b]) => a - b)) {
    const restsOn = `${key}[${count}]`;
    if (index > count) wrong(match, `follows a gap: ${restsOn} is not set`, { restsOn });
    count = Math.max(count, index + 1);
  }
  return findings.errorCount > before ? undefined : count;
}
