import { bounded } from '../problems/limits';
import type { Slot } from '../slots/model';
import { addUnder, groupBy } from '../sources/indexes';
import { normalizeKey } from '../sources/key';

/** A key or a variable that a slot would read. */
export interface Wanted {
  readonly name: string;
  readonly slot: Slot;
}

/** Gives the key or variable that a mistyped name was probably meant to be. */
export type NameFinder = (name: string) => Wanted | undefined;

interface Node {
  readonly children: Map<string, Node>;
  wanted?: Wanted;
  /** For a node with many children: the children's names, indexed by each name less one letter. */
  near?: Map<string, string[]>;
}

/**
 * With more siblings than this, an index replaces comparing each. The index finds only one typo.
 */
const MAX_COMPARED = 64;

/** `https.port` is no typo of `http.port`. */
const PROTOCOL = /^(?:http|ws|s?ftp|smtp|imap|pop3|ldap|amqp|mqtt|grpc)s?$/;

/**
 * Makes a function that finds the declared name which an unread name was meant to be. The two names
 * must differ by a typo in one segment only. So a file that is shared with other programs gives no
 * false alarms, and is quick to go through.
 *
 * @param wanted Gives the declared names. It is called only once there is a name to look for.
 */
export function typoFinder(wanted: () => Wanted[], segmentsOf = segmentsOfKey): NameFinder {
  let root: Node | undefined;
  /** Finds `db.host` for `db_host` or `dbHost`. */
  const byLetters = new Map<string, Wanted>();
  return (name) => {
    if (!root) {
      root = { children: new Map() };
      for (const each of wanted()) {
        const segments = segmentsOf(each.name);
        segments.reduce(ensureChild, root).wanted = each;
        byLetters.set(segments.join(''), each);
      }
    }
    if (byLetters.size === 0) return undefined;
    const segments = segmentsOf(name);
    return byLetters.get(segments.join('')) ?? search(root, segments, 0, false);
  };
}

function ensureChild({ children }: Node, segment: string): Node {
  const child = children.get(segment) ?? { children: new Map() };
  children.set(segment, child);
  return child;
}

/** Finds the variable that a name was meant to be: by one typo in a word, or across two words. */
export function variableFinder(wanted: () => Wanted[]): NameFinder {
  let ends: Set<string> | undefined;
  const byWords = typoFinder(wanted, wordsOfVariable);
  const byLetters = typoFinder(wanted, (name) => [wordsOfVariable(name).join('')]);
  return (name) => {
    // A typo leaves the start or the end of a name as it is, and most names share neither.
    ends ??= new Set(wanted().flatMap((each) => endsOf(each.name)));
    if (!endsOf(name).some((end) => ends?.has(end))) return undefined;

    const joined = byLetters(name);
    const isCutOtherwise =
      joined && wordsOfVariable(joined.name).length !== wordsOfVariable(name).length;
    return byWords(name) ?? (isCutOtherwise ? joined : undefined);
  };
}

function endsOf(name: string): string[] {
  const upper = name.toUpperCase();
  return [`${upper.slice(0, 2)}*`, `*${upper.slice(-2)}`];
}

/**
 * Finds only a single typo in a long word, as in `DB_HOSTNAM`. `API_PORT` is no typo of `APP_PORT`.
 */
export function longWordFinder(wanted: readonly Wanted[]): NameFinder {
  // Such a typo leaves the start or the end of a name as it is.
  const byStart = groupBy(wanted, ({ name }) => name.slice(0, 2));
  const byEnd = groupBy(wanted, ({ name }) => name.slice(-2));
  return (given) => {
    const isMeant = ({ name }: Wanted): boolean => differsInLongWord(given, name);
    const alike = byStart.get(given.slice(0, 2))?.find(isMeant);
    return alike ?? byEnd.get(given.slice(-2))?.find(isMeant);
  };
}

function differsInLongWord(given: string, meant: string): boolean {
  if (Math.abs(given.length - meant.length) > 1) return false;
  const [a, b] = withoutCommonEnds(given, meant);
  if (!isOneEdit(a, b) || !/^[A-Za-z]+$/.test(a + b)) return false;
  const givenWords = given.split('_');
  const word = meant.split('_').find((each, index) => each !== givenWords[index]) ?? '';
  return word.length >= 6;
}

function search(
  node: Node,
  segments: readonly string[],
  at: number,
  hasTypo: boolean,
): Wanted | undefined {
  const { wanted } = node;
  const segment = segments[at];
  if (segment === undefined) return wanted;
  if (wanted && (hasTypo ? !wanted.slot.shape.converter : /^\d+$/.test(segment))) return wanted;

  const same = node.children.get(segment);
  const found = same && search(same, segments, at + 1, hasTypo);
  if (found || hasTypo) return found;
  for (const name of node.children.size > MAX_COMPARED
    ? namesNear(segment, node)
    : node.children.keys()) {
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
  if (name.length > MAX_COMPARED || /^\d+$/.test(name)) return [];
  return [name, ...Array.from(name, (_, at) => name.slice(0, at) + name.slice(at + 1))];
}

function wordsOfVariable(name: string): string[] {
  return bounded(name.toLowerCase()).split(/[_.-]+/);
}

function segmentsOfKey(key: string): string[] {
  return normalizeKey(key).replaceAll(']', '').split(/[.[]/);
}

/**
 * Whether two words differ by one wrong, missing, added or swapped letter. A long word may have two
 * such typos, unless they are side by side, as in `min` and `max`.
 */
export function isTypo(given: string, meant: string): boolean {
  if (given === meant || Math.abs(given.length - meant.length) > 2) return false;
  const [a, b] = withoutCommonEnds(given, meant);
  if (/^\d*$/.test(a + b)) return false; // `db1` and `db2` are two things.
  if (isOneEdit(a, b)) {
    return (meant.length >= 3 || a.length === 2) && !(PROTOCOL.test(given) && PROTOCOL.test(meant));
  }
  if (meant.length < 8 || Math.max(a.length, b.length) < 3) return false;
  const isOneMore = (x: number, y: number): boolean =>
    isOneEdit(...withoutCommonEnds(a.slice(x), b.slice(y)));
  const startsSwapped = isSwap(a.slice(0, 2), b.slice(0, 2));
  return (
    isOneMore(1, 1) || isOneMore(1, 0) || isOneMore(0, 1) || (startsSwapped && isOneMore(2, 2))
  );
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
