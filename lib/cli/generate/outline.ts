import { holdsSecret } from '../../problems/masking';
import { namesSecret } from '../../problems/secret-names';
import { type Guess, guess, listOfGuess, recordOfGuess, STRING, wordsOf } from './guess';
import {
  allSettings,
  areAlike,
  childrenOf,
  type Column,
  hasBrackets,
  isAlways,
  isLeafNode,
  itemsOf,
  type KeyNode,
  keyTree,
} from './key-tree';
import { capitalized, singular, unique } from './names';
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

/** Under these, the names are data. */
const RECORDS =
  /\b(?:labels|annotations|headers|tags|levels|logging level|properties|props|params|mappings|aliases)$/;

/** Works out the classes for some settings, the nested ones before those that hold them. */
export class Outliner {
  readonly classes: ClassOutline[] = [];
  private readonly names = new Set<string>();
  private readonly keys: Set<string>;

  constructor(settings: readonly Setting[]) {
    this.keys = new Set(settings.map(({ key }) => key));
    const { root, odd } = keyTree(settings);
    const columnOf = (node: KeyNode): Column => ({
      nodes: [node],
      count: 1,
      path: node.suffix.slice(1),
      inList: false,
    });
    const loose: FieldOutline[] = [];
    for (const node of root.children.values()) {
      const column = columnOf(node);
      if (
        node.children.size === 0 ||
        node.lists.size > 0 ||
        hasBrackets(column) ||
        this.isRecord(column)
      ) {
        loose.push(...this.fieldsAt(column.path, column));
        continue;
      }
      if (node.settings.length > 0) loose.push(this.leaf(column.path, column));
      this.addClass(column.path, this.fieldsUnder(column), column.path);
    }
    for (const [key, node] of odd) {
      if (key.trim() !== '') loose.push(this.leaf(key, columnOf(node)));
    }
    if (loose.length > 0) this.addClass(this.names.has('AppConfig') ? 'root' : 'app', loose, '');
  }

  private addClass(path: string, fields: FieldOutline[], prefix?: string): Guess {
    const words = wordsOf(path.split('.').slice(-2).join('.'))
      .slice(-5)
      .filter((word, at, all) => word !== 'config' || at < all.length - 1);
    const stem = words
      .map(capitalized)
      .join('')
      .replace(/^(?=\d)|^$/, 'Section');
    const name = unique(`${stem}Config`, this.names);
    this.classes.push({ name, prefix, fields });
    return { spec: name, type: name, isRecorded: true };
  }

  private fieldsUnder(column: Column): FieldOutline[] {
    return childrenOf(column).flatMap(([suffix, child]) =>
      this.fieldsAt(suffix.replace(/^\./, ''), child),
    );
  }

  /** One field for a key if one type can hold all under it, and else a field for each part. */
  private fieldsAt(key: string, column: Column): FieldOutline[] {
    const children = childrenOf(column);
    const hasItems = column.nodes.some(({ lists }) => lists.size > 0);
    const hasValue = column.nodes.some(({ settings }) => settings.length > 0);
    if (children.length === 0 && !hasItems) return [this.leaf(key, column)];

    // A class of one field is not worth its name.
    const isThin =
      !hasItems && children.length === 1 && !hasBrackets(column) && !this.isRecord(column);
    const whole = isThin || (hasValue && !hasItems) ? undefined : this.whole(column);
    if (whole) {
      const isLeftOut = !whole.spec.startsWith('t.record') && !isAlways(column, allSettings);
      return [{ ...whole, key, optional: isLeftOut, env: column.nodes[0]?.variable }];
    }
    const parts = [...children, ...itemsOf(column)].flatMap(([suffix, part]) =>
      this.fieldsAt(key + suffix, part),
    );
    return hasValue ? [this.leaf(key, column), ...parts] : parts;
  }

  /** The type of a key that has parts, if there is one. */
  private whole(column: Column): Guess | undefined {
    const children = childrenOf(column);
    const { nodes, path } = column;
    if (nodes.some(({ lists }) => lists.size > 0)) {
      return children.length === 0 ? this.list(column) : undefined;
    }
    if (this.isRecord(column)) {
      const entries = children.flatMap(([, child]) => child.nodes);
      if (!areAlike(entries)) {
        return recordOfGuess(this.guess(path, entries.flatMap(allSettings), true));
      }
      const entry = { ...column, nodes: entries, count: entries.length, path: singular(path) };
      return recordOfGuess(this.addClass(entry.path, this.fieldsUnder(entry)));
    }
    return hasBrackets(column) ? undefined : this.addClass(path, this.fieldsUnder(column));
  }

  private list({ nodes, path }: Column): Guess | undefined {
    const lists = nodes.flatMap((node) => [...node.lists.values()]);
    const items = lists.flatMap((list) => [...list.values()]);
    const wholes = nodes
      .flatMap(({ settings }) => settings)
      .filter(({ text }) => text !== '' && text !== '[]');
    const isMixed = nodes.some((node) =>
      node.settings.some((each) => wholes.includes(each) && node.lists.has(each.document)),
    );
    if (isMixed || lists.some((list) => Math.max(...list.keys()) >= list.size)) return undefined;

    if (items.every(isLeafNode)) {
      const settings = items.flatMap((item) => item.settings);
      if (settings.some(({ isCollection }) => isCollection)) return undefined;
      return listOfGuess(wholes.length > 0 ? STRING : this.guess(path, settings, true));
    }
    const isEmpty = (setting: Setting): boolean =>
      setting.text === '' ||
      (setting.isCollection &&
        setting.text === (items.some(({ lists }) => lists.size > 0) ? '[]' : '{}'));
    if (wholes.length > 0 || !items.every(({ settings }) => settings.every(isEmpty))) {
      return undefined;
    }
    const item = this.whole({
      nodes: items,
      count: items.length,
      path: singular(path),
      inList: true,
    });
    return item && listOfGuess(item);
  }

  private isRecord(column: Column): boolean {
    const entries = childrenOf(column).flatMap(([, child]) => child.nodes);
    const settings = entries.flatMap(allSettings);
    if (entries.length === 0 || settings.some(({ isVariable }) => isVariable)) return false;
    const words = wordsOf(column.path).join(' ');
    if (areAlike(entries)) {
      const isNamed =
        hasBrackets(column) || RECORDS.test(words) || (words.endsWith('s') && column.count === 1);
      return (
        isNamed &&
        (entries.length > 1 || hasBrackets(column)) &&
        !settings.some(({ inDottedName }) => inDottedName)
      );
    }
    const isFlat = (node: KeyNode): boolean =>
      node.lists.size === 0 &&
      [...node.children.values()].every((child) => !child.suffix.includes('[') && isFlat(child));
    return (
      (hasBrackets(column) || RECORDS.test(words)) &&
      entries.every(isFlat) &&
      !settings.some(({ isCollection }) => isCollection)
    );
  }

  private leaf(key: string, column: Column): FieldOutline {
    const settings = column.nodes.flatMap((node) => node.settings);
    const type = this.guess(column.path, settings, false);
    const isSecret = namesSecret(column.path) || settings.some(({ text }) => holdsSecret({ text }));
    return {
      ...type,
      key,
      optional: !isAlways(column, (node) => node.settings.filter(({ isFilled }) => isFilled)),
      secret: isSecret && type.type.includes('string'),
      env: column.nodes[0]?.variable,
      description: settings.find(({ description }) => description)?.description,
    };
  }

  private guess(path: string, settings: readonly Setting[], isPart: boolean): Guess {
    return guess(path, settings, isPart, (name) => this.keys.has(name));
  }
}
