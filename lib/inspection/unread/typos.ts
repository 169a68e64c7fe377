import { bounded } from '../../problems/limits';
import type { Slot } from '../../slots/model';
import { addUnder } from '../../sources/indexes';
import { loosen } from '../../sources/key';

/** A key or a variable that a slot would read. An open one also stands for those under it. */
export interface Wanted {
  readonly name: string;
  readonly slot: Slot;
  readonly open: boolean;
}

/** Gives what a key or a variable was probably meant to be. */
export type NameFinder = (name: string) => Wanted | undefined;

interface Node {
  readonly children: Map<string, Node>;
  wanted?: Wanted;
  /** For a node with many children: their names, by what is left of each without one letter. */
  near?: Map<string, string[]>;
}

/** Past this many, a name is not compared with each. Then only one typo in a name is found. */
const FEW = 64;

/** `https.port` is no typo of `http.port`. */
const PROTOCOL = /^(?:http|ws|s?ftp|smtp|imap|pop3|ldap|amqp|mqtt|grpc)s?$/;

/**
 * Finds the declared key that a stray one was meant to be. It asks for one typo in one segment,
 * so that a file shared with other programs gives no false alarms and is quick to go through.
 */
export class TypoFinder {
  private readonly root: Node = { children: new Map() };
  /** For `db_host` or `dbHost` in place of `db.host`. */
  private readonly byLetters = new Map<string, Wanted>();

  /** @param segmentsOf Cuts a name into the parts that are compared. */
  constructor(
    wanted: Iterable<Wanted>,
    private readonly segmentsOf = segmentsOfKey,
  ) {
    for (const each of wanted) {
      const segments = segmentsOf(each.name);
      let node = this.root;
      for (const segment of segments) {
        const child = node.children.get(segment) ?? { children: new Map() };
        node.children.set(segment, child);
        node = child;
      }
      node.wanted = each;
      this.byLetters.set(segments.join(''), each);
    }
  }

  meantBy(name: string): Wanted | undefined {
    if (this.byLetters.size === 0) return undefined;
    const segments = this.segmentsOf(name);
    return this.byLetters.get(segments.join('')) ?? search(this.root, segments, 0, false);
  }
}

/** Finds the variable that a name was meant to be: by one typo in a word, or across two words. */
export function variableFinder(wanted: readonly Wanted[]): NameFinder {
  const wordsOf = (name: string): string[] =>
    bounded(name)
      .toLowerCase()
      .split(/[_.-]+/);
  const byWords = new TypoFinder(wanted, wordsOf);
  const byLetters = new TypoFinder(wanted, (name) => [wordsOf(name).join('')]);
  return (name) => {
    const joined = byLetters.meantBy(name);
    return (
      byWords.meantBy(name) ??
      (joined && wordsOf(joined.name).length !== wordsOf(name).length ? joined : undefined)
    );
  };
}

/** Finds only one typo in a long word, as in `DB_HOSTNAM`. `API_PORT` is no `APP_PORT`. */
export function longWordFinder(wanted: readonly Wanted[]): NameFinder {
  // Such a typo leaves the start or the end of a name as it is.
  const byStart = new Map<string, Wanted[]>();
  const byEnd = new Map<string, Wanted[]>();
  for (const each of wanted) {
    addUnder(byStart, each.name.slice(0, 2), each);
    addUnder(byEnd, each.name.slice(-2), each);
  }
  return (given) => {
    const isMeant = ({ name }: Wanted): boolean =>
      Math.abs(name.length - given.length) <= 1 && differsInLongWord(given, name);
    return (
      byStart.get(given.slice(0, 2))?.find(isMeant) ?? byEnd.get(given.slice(-2))?.find(isMeant)
    );
  };
}

function differsInLongWord(given: string, meant: string): boolean {
  const [a, b] = withoutCommonEnds(given, meant);
  if (!isOneEdit(a, b) || !/^[A-Za-z]+$/.test(a + b)) return false;
  const givenWords = given.split('_');
  const word = meant.split('_').find((each, index) => each !== givenWords[index]) ?? '';
  return word.length >= 6;
}

/** Whether a slot could have a look-alike: it is one text, or has nothing in it yet. */
export function isLeaf({ form, children }: Slot): boolean {
  return form !== undefined && children.length === 0;
}

export function wantedAs(name: string, slot: Slot): Wanted {
  return { name, slot, open: !slot.shape.converter };
}

function search(
  node: Node,
  segments: readonly string[],
  at: number,
  hasTypo: boolean,
): Wanted | undefined {
  const segment = segments[at];
  const { wanted } = node;
  if (wanted && (segment === undefined || (hasTypo ? wanted.open : /^\d+$/.test(segment)))) {
    return wanted;
  }
  if (segment === undefined) return undefined;

  const same = node.children.get(segment);
  const found = same && search(same, segments, at + 1, hasTypo);
  if (found || hasTypo) return found;
  for (const name of node.children.size > FEW ? namesNear(segment, node) : node.children.keys()) {
    const child = isTypo(segment, name) && node.children.get(name);
    const near = child && search(child, segments, at + 1, true);
    if (near) return near;
  }
  return undefined;
}

/** Two names that are one typo apart are the same once each has lost at most one letter. */
function namesNear(given: string, node: Node): string[] {
  if (!node.near) {
    node.near = new Map();
    for (const name of node.children.keys()) {
      for (const shorter of shortenings(name)) addUnder(node.near, shorter, name);
    }
  }
  return shortenings(given).flatMap((shorter) => node.near?.get(shorter) ?? []);
}

function shortenings(name: string): string[] {
  if (name.length > FEW || /^\d+$/.test(name)) return [];
  return [name, ...Array.from(name, (_, at) => name.slice(0, at) + name.slice(at + 1))];
}

function segmentsOfKey(key: string): string[] {
  return loosen(key).replaceAll(']', '').split(/[.[]/);
}

/**
 * One wrong, missing, added or swapped letter. In a long word two, unless side by side as in `min`
 * and `max`.
 */
function isTypo(given: string, meant: string): boolean {
  if (given === meant || Math.abs(given.length - meant.length) > 2) return false;
  const [a, b] = withoutCommonEnds(given, meant);
  if (/^\d*$/.test(a + b)) return false; // `db1` and `db2` are two things.
  if (isOneEdit(a, b)) {
    return (meant.length >= 3 || a.length === 2) && !(PROTOCOL.test(given) && PROTOCOL.test(meant));
  }
  if (meant.length < 8 || Math.max(a.length, b.length) < 3) return false;
  const afterFirstEdit = [
    [1, 1],
    [1, 0],
    [0, 1],
    ...(isSwap(a.slice(0, 2), b.slice(0, 2)) ? [[2, 2]] : []),
  ];
  return afterFirstEdit.some(([x, y]) => isOneEdit(...withoutCommonEnds(a.slice(x), b.slice(y))));
}

function isOneEdit(a: string, b: string): boolean {
  return (a.length <= 1 && b.length <= 1) || isSwap(a, b);
}

function isSwap(a: string, b: string): boolean {
  return a.length === 2 && a === b.charAt(1) + b.charAt(0) && b.length === 2;
}

function withoutCommonEnds(a: string, b: string): [string, string] {
  const shorter = Math.min(a.length, b.length);
  let start = 0;
  let end = 0;
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [a.slice(start, a.length - end), b.slice(start, b.length - end)];
}
