import type { Finding, Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { describeOrigin } from '../problems/problem';
import { innermost, type ListShape } from '../schema/shape';
import type { Child, Match, Query, Source } from '../sources/source';
import { originOf } from '../syntax/entry';
import type { Place } from './place';

const INDEX = /^(0|[1-9]\d*)\](?:$|[.[])/;

/** What one source has for a list. */
interface Offer {
  readonly source: Source;
  /** `key=a,b` */
  readonly whole: readonly Match[];
  /** `key[0]=a` */
  readonly indexed: readonly Child[];
}

/** What each source that has the list offers, the highest first. */
export function offersFor(
  shape: ListShape,
  query: Query,
  sources: readonly Source[],
  findings: Findings,
): Offer[] {
  return sources
    .map((source) => ({
      source,
      whole: source.find(query, findings),
      // `HOSTS_0_PORT` is some other variable, if the items of `hosts` have no fields.
      indexed: source
        .under(query.key, '[')
        .filter(
          ({ rest }) =>
            !source.traits.lossyNames || shape.item.kind !== 'text' || rest.endsWith(']'),
        ),
    }))
    .filter(({ whole, indexed }) => whole.length + indexed.length > 0);
}

/**
 * The offers that make the list. It comes whole from the highest, except that the environment and
 * overrides may patch a list of classes. Without a `base`, what they patch is the default.
 */
export function chooseOffers(
  shape: ListShape,
  offers: readonly Offer[],
): { used: Offer[]; base?: Offer | undefined } {
  const isPatchable = innermost(shape).kind === 'section';
  const base = offers.find(
    ({ source, whole }) => !(isPatchable && source.traits.patchesLists && whole.length === 0),
  );
  return { used: base ? offers.slice(0, offers.indexOf(base) + 1) : [...offers], base };
}

/** How many items the offers hold, or what is wrong with their indexes. */
export function countItems(
  place: Place,
  used: readonly Offer[],
  defaultCount: number,
): number | Finding[] {
  const key = place.key.text;
  const problems: Finding[] = [];
  const wrong = (
    code: 'invalid' | 'limit',
    { entry, source }: Match,
    message: string,
    cause?: { restsOn: string },
  ): void => {
    const shown = source.traits.lossyNames ? key : entry.key;
    problems.push({
      code,
      message,
      key: shown,
      field: place.field.label,
      origin: originOf(entry),
      ...cause,
    });
  };

  const firstAt = new Map<number, Child>();
  let pastLimit: Child | undefined;
  for (const child of used.flatMap(({ indexed }) => indexed)) {
    const index = Number(INDEX.exec(child.rest)?.[1]);
    if (Number.isNaN(index)) {
      wrong('invalid', child, `is no item of the list: write ${key}[0], ${key}[1] and so on`);
    } else if (index < LIMITS.listItems) firstAt.set(index, firstAt.get(index) ?? child);
    else pastLimit ??= child;
  }
  if (pastLimit) {
    wrong('limit', pastLimit, `is past the limit of ${LIMITS.listItems} items in a list`);
  }

  const whole = used.at(-1)?.whole[0];
  const [item] = firstAt.values();
  if (whole && whole.entry.text.trim() !== '' && item) {
    wrong(
      'invalid',
      whole,
      `is also written item by item, at ${describeOrigin(item.entry)}: keep one form`,
    );
  }
  if (item && place.field.transforms.length > 0) {
    wrong('invalid', item, 'has a @Transform, which takes one text: write the list on one line');
  }
  if (problems.length > 0) return problems;

  let count = defaultCount;
  for (const [index, child] of [...firstAt].sort(([a], [b]) => a - b)) {
    const restsOn = `${key}[${count}]`;
    if (index > count) wrong('invalid', child, `follows a gap: ${restsOn} is not set`, { restsOn });
    count = Math.max(count, index + 1);
  }
  return problems.length > 0 ? problems : count;
}
