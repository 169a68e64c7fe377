import type * as jsYaml from 'js-yaml';
import type { ScalarEvent } from 'js-yaml';
import { boundedDigits } from '../problems/limits';
import type { Input } from './input';
import { lineCounter } from './lines';
import { addMember, newCollection, KEYS_PER_PART, type Tree } from './tree';
import { eventsOf, suggestQuotes, QUOTE_IT } from './yaml-syntax';

/**
 * Each part of a document needs one of these marks. js-yaml makes all its events at once, so the
 * marks are counted against the budget first.
 */
const MARK = /[,[{]|[:?-](?!\S)|["'\]}]:|^\.\.\./gm;
/** The tags that only describe what is typed. Any other would run or build something. */
const PLAIN_TAG = /^(?:!|!!(?:str|int|float|bool|null|timestamp|map|seq))$/;
const NULL = /^(?:~|null|Null|NULL|)$/;
const JSON_LITERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:e[+-]?\d+)?|true|false)$/i;
/** After a key: a password or a colour that starts with `#`, and so is a comment. */
const HASH_WORD = /["']?: +#\S+ *$/my;
const EMPTY_ITEM = /(?<=^[ -]*)-(?: +(#\S+)| +#.*)? *$/gm;

const LOST_TO_HASH = suggestQuotes('is empty, as its # starts a comment', 'the #');
const NO_ANCHOR = suggestQuotes('is not valid YAML: the alias has no anchor before it', 'the *');
const LONE_ANCHOR = suggestQuotes('has an anchor with no value and no alias', 'the &');
const FOREIGN_TAG = suggestQuotes('has a YAML tag, which is not followed', 'the !');
const COLLECTION_AS_KEY = `has a list or a mapping as a key: if this is a {{ template }}, render it, or ${QUOTE_IT}`;
const BAD_MERGE = 'is not valid YAML: << takes a mapping, or a list of them';

/**
 * js-yaml is kept here, because a watcher may read after a test has ended. Jest fails a `require`
 * then.
 */
let loaded: typeof jsYaml | undefined;

/** Parses a YAML text into its documents, and fails for any other text. */
export function readYaml(content: string, input: Input): Tree[] {
  // A literal `require` is the form of late import that bundlers follow.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const yaml = (loaded ??= require('js-yaml') as typeof jsYaml);
  const { SCALAR, ALIAS, SEQUENCE, MAPPING, POP } = yaml.EVENT_ID;
  for (MARK.lastIndex = 0; MARK.test(content);) input.budget.spend('keys', KEYS_PER_PART, input);
  const { text, events } = eventsOf(content, input, yaml);
  events.reverse();
  /** The position of the latest event. The event of an empty value has no position of its own. */
  let position = 0;
  const lineOf = lineCounter(text);
  const anchors = new Map<string, Tree>();

  function next(lineOfName?: number): Tree | undefined {
    const event = events.pop();
    if (!event || event.type === POP) return undefined;
    if (event.type === ALIAS) {
      const line = lineOf(event.anchorStart);
      const tree = anchors.get(text.slice(event.anchorStart, event.anchorEnd));
      if (!tree) throw input.malformed(NO_ANCHOR, line);
      tree.isRepeated = true;
      return { ...tree, isRepeated: false, replaces: undefined, original: tree.original ?? tree };
    }
    if (event.type !== SCALAR && event.type !== SEQUENCE && event.type !== MAPPING) {
      return undefined;
    }

    const start = event.type === SCALAR ? event.valueStart : event.start;
    const line = lineOfName ?? lineOf(Math.max(start, event.anchorStart, event.tagStart));
    position = Math.max(position, event.type === SCALAR ? event.valueEnd : start);
    const tag = text.slice(event.tagStart, event.tagEnd);
    if (tag !== '' && !PLAIN_TAG.test(tag)) throw input.malformed(FOREIGN_TAG, line);
    const tree =
      event.type === SCALAR
        ? scalar(event, tag, line)
        : newCollection(event.type === MAPPING ? members() : items(), input, line);
    if (event.anchorStart !== -1) anchors.set(text.slice(event.anchorStart, event.anchorEnd), tree);
    return tree;
  }

  function scalar(event: ScalarEvent, tag: string, line: number): Tree {
    const written = yaml.getScalarValue(text, event);
    const isString =
      tag === '' ? event.style !== yaml.SCALAR_STYLE.PLAIN : tag === '!' || tag === '!!str';
    if (isString) return { line, text: written };
    const anchor = text.slice(event.anchorStart, event.anchorEnd);
    if (written === '' && anchor !== '' && !text.includes(`*${anchor}`, event.anchorEnd)) {
      throw input.malformed(LONE_ANCHOR, line);
    }
    if (NULL.test(written)) return { line, text: '', json: 'null', isNull: written !== '' };
    // JSON needs a digit on each side of the point, where YAML takes `.5` and `5.` too.
    const json = written
      .toLowerCase()
      .replace(/^(-?)\.(?=\d)/, (_, sign: string) => `${sign}0.`)
      .replace(/(?<=\d)\.(?=e|$)/, '');
    return { line, text: written, json: JSON_LITERAL.test(boundedDigits(json)) ? json : undefined };
  }

  function items(): Tree[] {
    const all: Tree[] = [];
    for (let item = next(); item; item = next()) {
      all.push(item.json === 'null' && !item.isNull ? emptyItem(item) : item);
    }
    return all;
  }

  function emptyItem(item: Tree): Tree {
    EMPTY_ITEM.lastIndex = position;
    const found = EMPTY_ITEM.exec(text);
    if (!found) return item;
    position = EMPTY_ITEM.lastIndex;
    return { ...item, line: lineOf(found.index), warning: found[1] && LOST_TO_HASH };
  }

  function members(): Map<string, Tree> {
    const own = new Map<string, Tree>();
    const merged: ReadonlyMap<string, Tree>[] = [];
    for (let event = events.at(-1), key = next(); key; event = events.at(-1), key = next()) {
      const { line } = key;
      if (key.text === undefined) throw input.malformed(COLLECTION_AS_KEY, line);
      const name = event?.type === SCALAR ? yaml.getScalarValue(text, event) : key.text;
      const tree = next(line) ?? key;
      HASH_WORD.lastIndex = event?.type === SCALAR ? event.valueEnd : text.length;
      if (tree.text === '' && HASH_WORD.test(text)) tree.warning = LOST_TO_HASH;
      const isMerge =
        name === '<<' && event?.type === SCALAR && event.style === yaml.SCALAR_STYLE.PLAIN;
      if (!isMerge) addMember(own, name, tree);
      for (const each of isMerge ? (tree.items ?? [tree]) : []) {
        if (!each.members) throw input.malformed(BAD_MERGE, line);
        merged.push(each.members);
      }
    }
    for (const others of merged) {
      input.budget.spend('keys', others.size, input);
      others.forEach((member, name) => own.has(name) || own.set(name, member));
    }
    return own;
  }

  const documents: Tree[] = [];
  while (events.pop()) for (let tree = next(); tree; tree = next()) documents.push(tree);
  return documents;
}
