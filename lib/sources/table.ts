import type { Findings } from '../problems/finding';
import { describeOrigin } from '../problems/problem';
import { originOf } from '../syntax/entry';
import { afterNextSeparator, type Key, loosen } from './key';
import type { Child, Match, Query, Source, SourceEntry, Traits } from './source';

type Groups = Map<string, SourceEntry[]>;

/** A source that has all its keys at hand: a file, a folder or an object. */
export class Table implements Source {
  /** By loose key. Keys that are loose already are left to `byKey`, which spares most of them. */
  private respelled?: Groups;
  /** For a loose prefix such as `db.`, its entries by the next longer prefix. Filled as asked. */
  private readonly branches = new Map<string, Groups>();

  constructor(
    readonly traits: Traits,
    private readonly byKey: ReadonlyMap<string, SourceEntry>,
  ) {}

  find({ key }: Query, findings: Findings): Match[] {
    if (this.byKey.size === 0) return [];
    const matches = this.spellingsOf(key, findings).map((entry): Match => ({
      entry,
      source: this,
    }));
    for (const alias of key.earlier) {
      for (const entry of this.spellingsOf(alias, findings)) {
        if (matches.some((match) => match.entry === entry)) continue;
        matches.push({ entry, source: this, renameTo: key.text });
      }
    }
    return matches;
  }

  under(key: Key, separator: '.' | '['): Child[] {
    return [key, ...key.earlier].flatMap((spelling) =>
      this.branch(spelling.loose + separator)
        .filter((entry) => spelling.accepts(entry.key))
        .map((entry) => ({
          entry,
          source: this,
          rest: spelling.restOf(entry.key),
          renameTo: spelling.loose === key.loose ? undefined : key.text,
        })),
    );
  }

  entries(): Iterable<SourceEntry> {
    return this.byKey.values();
  }

  private spellingsOf(key: Key, findings: Findings): SourceEntry[] {
    this.respelled ??= group(this.entries(), (loose, entry) => (loose === entry.key ? '' : loose));
    const plain = this.byKey.get(key.loose);
    const others = this.respelled.get(key.loose) ?? [];
    const found = (plain ? [...others, plain] : others).filter((entry) => key.accepts(entry.key));
    return found.length > 1 ? ranked(found, key, findings) : found;
  }

  private branch(prefix: string): SourceEntry[] {
    let entries: SourceEntry[] | undefined;
    for (let start = 0; start < prefix.length;) {
      const parent = prefix.slice(0, start);
      let groups = this.branches.get(parent);
      if (!groups) {
        groups = group(entries ?? this.entries(), (loose) =>
          loose.slice(0, afterNextSeparator(loose, start)),
        );
        this.branches.set(parent, groups);
      }
      start = afterNextSeparator(prefix, start);
      entries = groups.get(prefix.slice(0, start));
      if (!entries) break;
    }
    return entries ?? [];
  }
}

/** The exact spelling first, then the others from the last line up. */
function ranked(spellings: SourceEntry[], key: Key, findings: Findings): SourceEntry[] {
  const rank = (entry: SourceEntry): number =>
    entry.key === key.text ? Infinity : (entry.line ?? 0);
  const [winner, ...losers] = spellings.sort((a, b) => rank(b) - rank(a));
  for (const loser of losers) {
    if (!winner || loser.text === winner.text) continue;
    findings.warn({
      code: 'ambiguous',
      message: `is ignored: "${winner.key}" at ${describeOrigin(winner)} is the same key, with another value`,
      key: loser.key,
      origin: originOf(loser),
    });
  }
  return spellings;
}

/** Leaves out the entries for which `nameOf` gives `''`. */
function group(
  entries: Iterable<SourceEntry>,
  nameOf: (loose: string, entry: SourceEntry) => string,
): Groups {
  const groups: Groups = new Map();
  for (const entry of entries) {
    const name = nameOf(loosen(entry.key), entry);
    if (name === '') continue;
    const members = groups.get(name);
    if (members) members.push(entry);
    else groups.set(name, [entry]);
  }
  return groups;
}
