import type { Entry } from '../formats/entry';
import { jsonOf } from '../formats/tree';
import type { Findings } from '../problems/finding';
import { describeOrigin } from '../problems/problem';
import { sortedByName, startingWith } from './indexes';
import { afterSeparators, depthOf, type Key, loosen, parentOf } from './key';
import { collectionAround, type Match, type Query, type Source, type Traits } from './source';

/**
 * The entries under one prefix: by the next longer prefix, or by their loose key if they end there.
 */
type Branch = Map<string, Entry[]>;

const DEEPEST_BRANCH = 128;

/** A source that has all its keys at hand: a file, a folder or an object. */
export class Table implements Source {
  /**
   * By loose prefix, such as `db.`. Each is made when a field first asks under it, so the keys of
   * other programs are passed over at their first segment.
   */
  private readonly branches = new Map<string, Branch>();

  /** The entries that are too deep for branches, sorted by their loose key. */
  private deep?: (readonly [string, Entry])[];

  private hasCollections?: boolean;

  constructor(
    readonly traits: Traits,
    private readonly byKey: ReadonlyMap<string, Entry>,
  ) {}

  find({ key, isJson }: Query, findings: Findings): Match[] {
    const matches = this.spellingsOf(key, findings).map((entry): Match => ({
      entry,
      source: this,
    }));
    for (const alias of key.others) {
      for (const entry of this.spellingsOf(alias, findings)) {
        if (matches.some((match) => match.entry === entry)) continue;
        if (!alias.isEarlier && matches[0]) warnIfOther(matches[0].entry, entry, findings);
        matches.push({ entry, source: this, renameTo: alias.isEarlier ? key.text : undefined });
      }
    }
    return matches.length > 0 || isJson === undefined ? matches : this.collectionAt(key, isJson);
  }

  under(key: Key, separator: '.' | '['): Match[] {
    return [key, ...key.others].flatMap((spelling) =>
      this.startingWith(spelling.loose + separator)
        .filter((entry) => spelling.accepts(entry.key))
        .map((entry) => ({
          entry,
          source: this,
          rest: spelling.restOf(entry.key),
          renameTo: spelling.isEarlier && spelling.loose !== key.loose ? key.text : undefined,
        })),
    );
  }

  entries(): Iterable<Entry> {
    return this.byKey.values();
  }

  /**
   * A list where one value is due, or for JSON also a mapping. Other mappings may be other fields'.
   */
  private collectionAt(key: Key, isJson: boolean): Match[] {
    this.hasCollections ??= someOf(this.entries(), ({ parent }) => parent !== undefined);
    if (!this.hasCollections) return [];
    const under = [...this.under(key, '['), ...(isJson ? this.under(key, '.') : [])];
    const first = under.find(collectionAround);
    const whole = first && collectionAround(first);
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

  private spellingsOf(key: Key, findings: Findings): Entry[] {
    const plain = this.byKey.get(key.loose);
    const others = isVeryDeep(key.loose)
      ? this.searched(`${key.loose}\0`).filter((entry) => entry !== plain)
      : this.named(key.loose, parentOf(key.loose));
    const all = !plain ? others : others.length > 0 ? [...others, plain] : [plain];
    const found = key.isPinned ? all.filter((entry) => key.accepts(entry.key)) : all;
    return found.length > 1 ? ranked([...found], key, findings) : found;
  }

  private startingWith(prefix: string): Entry[] {
    if (isVeryDeep(prefix)) return this.searched(prefix);
    return this.named(prefix, parentOf(prefix.slice(0, -1)));
  }

  /** A NUL marks the end of each key, so that a prefix can also ask for a whole one. */
  private searched(prefix: string): Entry[] {
    this.deep ??= sortedByName(
      [...this.entries()]
        .filter(({ key }) => isVeryDeep(key))
        .map((entry) => [`${loosen(entry.key)}\0`, entry]),
    );
    return startingWith(this.deep, prefix);
  }

  private named(name: string, parent: string): Entry[] {
    let branch = this.branches.get(parent);
    if (!branch) {
      const entries = parent === '' ? this.entries() : this.startingWith(parent);
      branch = branchOf(entries, depthOf(parent));
      this.branches.set(parent, branch);
    }
    return branch.get(name) ?? [];
  }
}

/** A branch for each of thousands of segments would cost more than a search. */
function isVeryDeep(key: string): boolean {
  return key.length > DEEPEST_BRANCH && depthOf(key) > DEEPEST_BRANCH;
}

/** Keys that end here and are loose already are left to `byKey`, which spares most of them. */
function branchOf(entries: Iterable<Entry>, depth: number): Branch {
  const branch: Branch = new Map();
  let last: { prefix: string; members: Entry[] } | undefined;
  for (const entry of entries) {
    const { key } = entry;
    if (last && key.startsWith(last.prefix)) {
      last.members.push(entry); // Neighbours in a file mostly share their prefix.
      continue;
    }
    const end = afterSeparators(key, depth + 1);
    const name = loosen(key.slice(0, end));
    if (end === undefined && name === key) continue;
    const members = branch.get(name) ?? [entry];
    if (members[0] === entry) branch.set(name, members);
    else members.push(entry);
    if (end !== undefined) last = { prefix: key.slice(0, end), members };
  }
  return branch;
}

/** The exact spelling first, then the others from the last line up. */
function ranked(spellings: Entry[], key: Key, findings: Findings): Entry[] {
  const rank = (entry: Entry): number => (entry.key === key.text ? Infinity : (entry.line ?? 0));
  const [winner, ...losers] = spellings.sort((a, b) => rank(b) - rank(a));
  if (winner) for (const loser of losers) warnIfOther(winner, loser, findings);
  return spellings;
}

export function warnIfOther(winner: Entry, loser: Entry, findings: Findings): void {
  if (loser.text === winner.text) return;
  findings.warn({
    code: 'ambiguous',
    message: `is ignored: "${winner.key}" at ${describeOrigin(winner)} is the same key, with another value`,
    key: loser.key,
    origin: loser,
  });
}

function someOf(entries: Iterable<Entry>, test: (entry: Entry) => boolean): boolean {
  for (const entry of entries) if (test(entry)) return true;
  return false;
}
