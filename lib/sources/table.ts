import type { Entry, Segment } from '../formats/entry';
import { jsonOf } from '../formats/tree';
import type { Findings } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { describeOrigin } from '../problems/problem';
import { errorOf } from '../problems/props-error';
import { PrefixIndex } from './indexes';
import { type Key, normalizeKey } from './key';
import { isBracketed, type Match, type Query, type Source, type Traits } from './source';

/** Ends each key in the index, so that a prefix can also ask for a whole key. */
const END = '\0';

/** A source that has all its keys at hand: a file, a folder or an object. */
export class Table implements Source {
  readonly id = Symbol('table');
  /**
   * The entries by their normalized key. A key that is one word and already normalized is mostly only in
   * `byKey`.
   */
  private index?: PrefixIndex<Entry>;
  private hasCollections?: boolean;

  constructor(
    readonly traits: Traits,
    protected readonly byKey: Map<string, Entry>,
  ) {}

  find({ key, isJson }: Query, findings: Findings): Match[] {
    if (this.byKey.size === 0) return [];
    const matches = this.spellingsOf(key, findings).map((entry): Match => ({
      entry,
      source: this,
    }));
    for (const alias of key.others) {
      for (const entry of this.spellingsOf(alias, findings)) {
        if (matches.some((match) => match.entry === entry)) continue;
        if (!alias.isEarlier && matches[0]) {
          warnIfSpellingsDiffer(matches[0].entry, entry, findings);
        }
        matches.push({ entry, source: this, renameTo: alias.isEarlier ? key.text : undefined });
      }
    }
    return matches.length > 0 || isJson === undefined ? matches : this.collectionAt(key, isJson);
  }

  under(key: Key): Match[] {
    return key.spellings.flatMap((spelling) =>
      this.entriesUnder(spelling)
        .filter((entry) => spelling.accepts(entry.key))
        .map((entry) => ({
          entry,
          source: this,
          rest: spelling.restOf(entry.key),
          path: entry.path && pathFrom(spelling, entry.path),
          renameTo:
            spelling.isEarlier && spelling.normalized !== key.normalized ? key.text : undefined,
        })),
    );
  }

  entries(): Iterable<Entry> {
    return this.byKey.values();
  }

  /**
   * The collection at a key that expects one value: a list, or for JSON also a mapping. Any other
   * mapping there may hold the keys of other fields.
   */
  private collectionAt(key: Key, isJson: boolean): Match[] {
    this.hasCollections ??= [...this.entries()].some(({ path }) => path?.length);
    if (!this.hasCollections) return [];
    const all = this.under(key);
    const under = [
      ...all.filter(isBracketed),
      ...all.filter((match) => isJson && !isBracketed(match)),
    ];
    const first = under.find(({ path }) => path);
    const whole = first?.path?.[0];
    if (!whole) return [];
    const entry = {
      ...first.entry,
      key: whole.key,
      text: jsonOf(whole.tree),
      isCollection: true,
      covers: under.map((match) => match.entry),
      line: this.traits.isUnpacked ? first.entry.line : whole.tree.line,
    };
    return [{ entry, source: this, renameTo: first.renameTo }];
  }

  private entriesUnder({ text, normalized }: Key): Entry[] {
    const entries = this.startingWith(`${normalized}.`, `${normalized}[`);
    if (entries.length <= LIMITS.keysUnder) return entries;
    const message = `has more than ${LIMITS.keysUnder} keys under it`;
    throw errorOf([{ code: 'limit', message, key: text, origin: entries[0] }]);
  }

  private spellingsOf(key: Key, findings: Findings): Entry[] {
    const plain = /[.[]/.test(key.normalized) ? undefined : this.byKey.get(key.normalized);
    const all = this.startingWith(key.normalized + END).concat(plain ?? []);
    const found = all.filter((entry) => key.accepts(entry.key));
    return found.length > 1 ? rankSpellings(found, key, findings) : found;
  }

  private startingWith(...prefixes: string[]): Entry[] {
    this.index ??= new PrefixIndex(
      [...this.entries()].filter(({ key }) => /[.[]/.test(key) || normalizeKey(key) !== key),
      ({ key }) => normalizeKey(key) + END,
    );
    return this.index.startingWith(...prefixes);
  }
}

function pathFrom({ normalized }: Key, path: readonly Segment[]): Segment[] | undefined {
  const start = path.findLastIndex(({ key }) => normalizeKey(key) === normalized);
  return start === -1 ? undefined : path.slice(start);
}

/**
 * Orders the entries of one key: the exact spelling first, then the others from the last line up.
 */
function rankSpellings(spellings: Entry[], key: Key, findings: Findings): Entry[] {
  const rank = (entry: Entry): number => (entry.key === key.text ? Infinity : (entry.line ?? 0));
  const [winner, ...losers] = spellings.sort((a, b) => rank(b) - rank(a));
  if (winner) for (const loser of losers) warnIfSpellingsDiffer(winner, loser, findings);
  return spellings;
}

export function warnIfSpellingsDiffer(winner: Entry, loser: Entry, findings: Findings): void {
  if (loser.text === winner.text) return;
  findings.warn({
    code: 'ambiguous',
    rule: 'duplicate-key',
    message: `is ignored: "${winner.key}" at ${describeOrigin(winner)} is the same key, with another value`,
    key: loser.key,
    origin: loser,
  });
}
