import { hasEmbeddedSecret } from '../../problems/masking';
import { namesSecret } from '../../problems/secret-names';
import { type Guess, guess, listOfGuess, recordOfGuess, STRING } from './guess';
import { allSettings, Column, type KeyNode, keyTree } from './key-tree';
import { capitalized, singular, unique, wordsOf } from './names';
import type { Setting } from './settings';

export interface ClassOutline {
  readonly name: string;
  /** Absent for a nested class, and empty for the class of the keys that have no prefix. */
  readonly prefix?: string;
  readonly fields: readonly FieldOutline[];
}

export interface FieldOutline extends Guess {
  readonly key: string;
  readonly optional: boolean;
  readonly secret?: boolean;
  readonly env?: string | undefined;
  readonly description?: string | undefined;
}

/** Under these keys, the names are data, so the field is a record. */
const RECORDS =
  /\b(?:labels|annotations|headers|tags|levels|logging level|properties|props|params|mappings|aliases)$/;

/** Works out the classes for some settings. A nested class comes before the class that holds it. */
export class Outliner {
  readonly classes: ClassOutline[] = [];
  private readonly names = new Set<string>();
  private readonly variables: ReadonlySet<string>;

  constructor(settings: readonly Setting[]) {
    this.variables = new Set(settings.filter(({ isVariable }) => isVariable).map(({ key }) => key));
    const { root, odd } = keyTree(settings);
    const columnOf = (node: KeyNode): Column => new Column([node], node.suffix.slice(1));
    const normalized: FieldOutline[] = [];
    for (const column of Array.from(root.children.values(), columnOf)) {
      const { path, children, lists, hasBrackets } = column;
      if (children.length === 0 || lists.length > 0 || hasBrackets || isRecord(column)) {
        normalized.push(...this.fieldsAt(path, column));
      } else {
        if (column.settings.length > 0) normalized.push(leafField(path, column));
        this.addClass(path, this.fieldsUnder(column), path);
      }
    }
    for (const each of odd.map(columnOf)) {
      if (each.path.trim()) normalized.push(leafField(each.path, each));
    }
    if (normalized.length > 0) {
      this.addClass(this.names.has('AppConfig') ? 'root' : 'app', normalized, '');
    }
  }

  private addClass(path: string, fields: FieldOutline[], prefix?: string): Guess {
    const words = wordsOf(path.split('.').slice(-2).join('.')).slice(-5);
    if (words.at(-1) === 'config') words.pop();
    const stem = capitalized(words).replace(/^(?=\d)|^$/, 'Section');
    const name = unique(`${stem}Config`, this.names);
    // With `secret: true`, `PASSWORD` would read the file that another class's `PASSWORD_FILE` names.
    const wouldReadFile = ({ env = '' }: FieldOutline): boolean =>
      this.variables.has(`${env}_FILE`) && !fields.some((other) => other.env === `${env}_FILE`);
    const safe = fields.map((field) =>
      wouldReadFile(field) ? { ...field, secret: false } : field,
    );
    this.classes.push({ name, prefix, fields: safe });
    return { spec: name, type: name, isRecorded: true };
  }

  private fieldsUnder({ children }: Column): FieldOutline[] {
    return children.flatMap((child) => this.fieldsAt(child.suffix.replace(/^\./, ''), child));
  }

  /**
   * One field for a key if one type can hold everything under the key, or else a field for each
   * part.
   */
  private fieldsAt(key: string, column: Column): FieldOutline[] {
    const { children, items, settings, hasBrackets, nodes } = column;
    if (children.length + items.length === 0) return [leafField(key, column)];

    // A class of one field is not worth its name.
    const isThin = children.length === 1 && !hasBrackets && !isRecord(column);
    const staysApart = items.length === 0 && (isThin || settings.length > 0);
    const whole = staysApart ? undefined : this.whole(column);
    if (whole) {
      const optional = !whole.spec.startsWith('t.record') && !column.isAlways(allSettings);
      return [{ ...whole, key, optional, env: nodes[0]?.variable }];
    }
    const parts = [...children, ...items].flatMap((part) => this.fieldsAt(key + part.suffix, part));
    return settings.length > 0 ? [leafField(key, column), ...parts] : parts;
  }

  /** The class, list or record that can hold everything under a key, if there is such a type. */
  private whole(column: Column): Guess | undefined {
    const { children, lists, path, hasBrackets, inList } = column;
    if (lists.length > 0) return children.length === 0 ? this.list(column) : undefined;
    if (!isRecord(column)) {
      return hasBrackets ? undefined : this.addClass(path, this.fieldsUnder(column));
    }

    const entries = children.flatMap(({ nodes }) => nodes);
    if (!areAlike(entries)) return recordOfGuess(guess(path, entries.flatMap(allSettings), true));
    const entry = new Column(entries, singular(path), entries.length, inList);
    return recordOfGuess(this.addClass(entry.path, this.fieldsUnder(entry)));
  }

  private list({ nodes, path, lists, settings }: Column): Guess | undefined {
    const isWhole = ({ text }: Setting): boolean => text !== '' && text !== '[]';
    const isMixed = nodes.some((node) =>
      node.settings.some((each) => isWhole(each) && node.lists.has(each.document)),
    );
    if (isMixed || lists.some((list) => Math.max(...list.keys()) >= list.size)) return undefined;

    const items = lists.flatMap((list) => [...list.values()]);
    const item = new Column(items, singular(path), items.length, true);
    if (item.children.length + item.lists.length === 0) {
      if (item.settings.some(({ isCollection }) => isCollection)) return undefined;
      return listOfGuess(settings.some(isWhole) ? STRING : guess(path, item.settings, true));
    }
    const isEmpty = ({ text, isCollection }: Setting): boolean =>
      text === '' || (isCollection && text === (item.lists.length > 0 ? '[]' : '{}'));
    if (settings.some(isWhole) || !item.settings.every(isEmpty)) return undefined;
    const type = this.whole(item);
    return type && listOfGuess(type);
  }
}

function isRecord({ children, path, count, hasBrackets }: Column): boolean {
  const entries = children.flatMap(({ nodes }) => nodes);
  const settings = entries.flatMap(allSettings);
  if (entries.length === 0 || settings.some(({ isVariable }) => isVariable)) return false;
  const words = wordsOf(path).join(' ');
  const isNamed = hasBrackets || RECORDS.test(words);
  if (!areAlike(entries)) {
    return (
      isNamed && entries.every(hasNoParts) && !settings.some(({ isCollection }) => isCollection)
    );
  }
  const areSeveral = entries.length > 1 && (isNamed || (words.endsWith('s') && count === 1));
  return (hasBrackets || areSeveral) && !settings.some(({ inDottedName }) => inDottedName);
}

function hasNoParts({ lists, children }: KeyNode): boolean {
  const isPlain = (child: KeyNode): boolean => !child.suffix.includes('[') && hasNoParts(child);
  return lists.size === 0 && [...children.values()].every(isPlain);
}

/**
 * Whether these nodes could be instances of one class: all have the same keys, and none is a value.
 */
function areAlike(entries: readonly KeyNode[]): boolean {
  const keysOfNode = ({ children }: KeyNode): string => [...children.keys()].sort().join();
  const isClassLike = (node: KeyNode): boolean =>
    node.settings.length + node.lists.size === 0 && !keysOfNode(node).includes('[');
  return entries.every(isClassLike) && new Set(entries.map(keysOfNode)).size === 1;
}

function leafField(key: string, column: Column): FieldOutline {
  const { settings, path, nodes } = column;
  const type = guess(path, settings, false);
  const isSecret = namesSecret(path) || settings.some(({ text }) => hasEmbeddedSecret(text));
  return {
    ...type,
    key,
    optional: !column.isAlways((node) => node.settings.filter(({ isFilled }) => isFilled)),
    secret: isSecret && type.type.includes('string'),
    env: nodes[0]?.variable,
    description: settings.find(({ description }) => description)?.description,
  };
}
