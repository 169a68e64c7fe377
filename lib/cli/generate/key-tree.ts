import { addUnder, groupBy } from '../../sources/indexes';
import { normalizeKey } from '../../sources/key';
import { variableFor } from '../../sources/variable-name';
import { wordsOf } from './names';
import type { Setting } from './settings';

/** A key of the files, with all that lies under it. */
export interface KeyNode {
  /** How the node is written after its parent: `.name` or `[a.b]`. */
  readonly suffix: string;
  readonly settings: Setting[];
  /** The nodes under this key, by their normalized names. */
  readonly children: Map<string, KeyNode>;
  /** For each document that has indexes here, its items by index. */
  readonly lists: Map<string, Map<number, KeyNode>>;
  /** The name of this key's variable in a `.env` file. */
  variable?: string;
}

const STEP = /\.[^.[\]"\s][^.[\]]*|\.?\[[^[\]]+\]/g;
const INDEX = /^\[(0|[1-9]\d{0,3})\]$/;
const MAX_STEPS = 24;
/** Words that start many variables' names, but that would make no sensible class. */
const NO_THING =
  /^(?:max(?:imum)?|min(?:imum)?|(?:en|dis)abled?|use|is|has|should|can|allow(?:ed)?|default|skip|ignore|no|show|hide|force|with|auto|num|total|run|require|include|exclude|keep|new|old|initial)$/;

function nodeOf(suffix: string): KeyNode {
  return { suffix, settings: [], children: new Map(), lists: new Map() };
}

/**
 * The tree of all keys. Keys that no nesting could express are returned apart, exactly as spelled.
 */
export function keyTree(settings: readonly Setting[]): { root: KeyNode; odd: KeyNode[] } {
  const root = nodeOf('');
  const odd = new Map<string, KeyNode>();
  const keyed = settings.filter(({ isVariable }) => !isVariable);
  const spellings = groupBy(keyed, ({ document, key }) => `${document} ${normalizeKey(key)}`);
  const clashing = new Set(
    [...spellings.values()].map(([, other]) => other && normalizeKey(other.key)),
  );

  const byVariable = new Map<string, KeyNode>();
  for (const setting of keyed) {
    const { key, document } = setting;
    const steps = `.${key}`.match(STEP) ?? [];
    const isRegular =
      steps.join('') === `.${key}` &&
      steps.length <= MAX_STEPS &&
      !key.startsWith('[') &&
      !clashing.has(normalizeKey(key));
    const node = isRegular
      ? steps.reduce((parent, step) => childOf(parent, step, document), root)
      : within(odd, key, `.${key}`);
    node.settings.push(setting);
    if (isRegular && !key.includes('[')) byVariable.set(variableFor(key, ''), node);
  }

  const variables = settings.filter(({ isVariable }) => isVariable);
  const firstWords = [...new Set(variables.map(({ key }) => key))].map((key) => wordsOf(key)[0]);
  const isClass = (word: string): boolean =>
    Boolean(root.children.get(`.${word}`)?.children.size) ||
    (firstWords.indexOf(word) !== firstWords.lastIndexOf(word) && !NO_THING.test(word));
  for (const setting of variables) {
    const node = byVariable.get(setting.key) ?? freeNode(root, setting.key, isClass);
    byVariable.set(setting.key, node);
    node.variable = setting.key;
    node.settings.push(setting);
  }
  return { root, odd: [...odd.values()] };
}

export function allSettings({ settings, children, lists }: KeyNode): Setting[] {
  const items = [...lists.values()].flatMap((list) => [...list.values()]);
  return [...settings, ...[...children.values(), ...items].flatMap(allSettings)];
}

function childOf(parent: KeyNode, step: string, document = ''): KeyNode {
  const index = INDEX.exec(step)?.[1];
  if (index === undefined) return within(parent.children, normalizeKey(step), step);
  const list = parent.lists.get(document) ?? new Map<number, KeyNode>();
  parent.lists.set(document, list);
  return within(list, Number(index), step);
}

function within<Name>(nodes: Map<Name, KeyNode>, name: Name, suffix: string): KeyNode {
  const node = nodes.get(name) ?? nodeOf(suffix);
  nodes.set(name, node);
  return node;
}

/** A new key for a variable that no file has a key for: `DB_POOL_SIZE` gets `db.pool-size`. */
function freeNode(root: KeyNode, variable: string, isClass: (word: string) => boolean): KeyNode {
  const [first = 'value', ...rest] = wordsOf(variable);
  const isNested = rest.length > 0 && isClass(first);
  const parent = isNested ? childOf(root, `.${first}`) : root;
  const name = (isNested ? rest : [first, ...rest]).join('-');
  let step = `.${name}`;
  for (let count = 2; parent.children.get(normalizeKey(step))?.settings.length; count++) {
    step = `.${name}-${count}`;
  }
  return childOf(parent, step);
}

/** One key across all items of a list or entries of a record. Elsewhere, just that key. */
export class Column {
  /**
   * @param path The key from the root, for names and guesses.
   * @param count How many nodes the column would have if every item had the key.
   * @param inList The key is in a list. A list comes whole from one document, so there a profile's
   * document counts like the base.
   */
  constructor(
    readonly nodes: readonly KeyNode[],
    readonly path: string,
    readonly count = nodes.length,
    readonly inList = false,
  ) {}

  get suffix(): string {
    return this.nodes[0]?.suffix ?? '';
  }

  get settings(): Setting[] {
    return this.nodes.flatMap(({ settings }) => settings);
  }

  get lists(): Map<number, KeyNode>[] {
    return this.nodes.flatMap(({ lists }) => [...lists.values()]);
  }

  get children(): Column[] {
    return this.under(this.nodes.map(({ children }) => children));
  }

  /** A column for each index, where the indexes make no list. Each document has its own node. */
  get items(): Column[] {
    return this.under(this.lists, this.count > 1 ? Infinity : this.count);
  }

  get hasBrackets(): boolean {
    return this.children.some(({ suffix }) => suffix.includes('['));
  }

  isAlways(settingsOf: (node: KeyNode) => readonly Setting[]): boolean {
    const counts = ({ isBase }: Setting): boolean => isBase || this.inList;
    return this.nodes.filter((node) => settingsOf(node).some(counts)).length >= this.count;
  }

  private under(maps: readonly Map<unknown, KeyNode>[], count = this.count): Column[] {
    const byName = new Map<unknown, KeyNode[]>();
    for (const map of maps) map.forEach((node, name) => addUnder(byName, name, node));
    const pathOf = ([first]: KeyNode[]): string => this.path + (first?.suffix ?? '');
    return Array.from(byName.values(), (all) => new Column(all, pathOf(all), count, this.inList));
  }
}
