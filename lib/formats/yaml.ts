import type * as jsYaml from 'js-yaml';
import type { Event, ScalarEvent } from 'js-yaml';
import type { Budget } from '../problems/budget';
import { LIMITS } from '../problems/limits';
import type { Origin } from '../problems/problem';
import { lineAt, lineCounter } from './lines';
import { addMember, collection, KEYS_PER_PART, Malformed, type Tree } from './tree';

type JsYaml = typeof jsYaml;

/**
 * Each part of a document needs one of these. js-yaml makes all its events at once, so they are
 * counted first.
 */
const MARK = /[,[{]|[:?-](?!\S)|["'\]}]:|^\.\.\./gm;
/** The tags that only describe what is typed. Any other would run or build something. */
const PLAIN_TAG = /^(?:!|!!(?:str|int|float|bool|null|timestamp|map|seq))$/;
const NULL = /^(?:~|null|Null|NULL|)$/;
// `x+` can run out of stack on a value of megabytes, where `xx*` cannot.
const JSON_LITERAL = /^(?:-?(?:0|[1-9]\d*)(?:\.\d\d*)?(?:e[+-]?\d\d*)?|true|false)$/i;
/** After a key: a password or a colour that starts with `#`, and so is a comment. */
const HASH_WORD = /["']?: +#\S+ *$/my;
const QUOTE_IT = 'put the value in quotes';

/** The documents of a YAML text. It throws a `Malformed` for anything else. */
export function readYaml(text: string, origin: Origin, budget: Budget): Tree[] {
  // A literal `require` is the form of late import that bundlers follow.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const yaml = require('js-yaml') as JsYaml;
  const { SCALAR, ALIAS, SEQUENCE, MAPPING, POP } = yaml.EVENT_ID;
  for (MARK.lastIndex = 0; MARK.test(text);) budget.spend('keys', KEYS_PER_PART, origin);
  const events = eventsOf(text, yaml).reverse();
  const lineOf = lineCounter(text);
  const anchors = new Map<string, Tree>();

  function next(lineOfName?: number): Tree | undefined {
    const event = events.pop();
    if (!event || event.type === POP) return undefined;
    if (event.type === ALIAS) {
      const line = lineOf(event.anchorStart);
      const tree = anchors.get(text.slice(event.anchorStart, event.anchorEnd));
      if (!tree) {
        throw new Malformed(
          `is not valid YAML: the alias has no anchor before it: if the * is text, ${QUOTE_IT}`,
          line,
        );
      }
      tree.isRepeated = true;
      return { ...tree, isRepeated: false };
    }
    if (event.type !== SCALAR && event.type !== SEQUENCE && event.type !== MAPPING) {
      return undefined;
    }

    const start = event.type === SCALAR ? event.valueStart : event.start;
    const line = lineOfName ?? lineOf(Math.max(start, event.anchorStart, event.tagStart));
    const tag = text.slice(event.tagStart, event.tagEnd);
    if (tag !== '' && !PLAIN_TAG.test(tag)) {
      throw new Malformed(
        `has a YAML tag, which is not followed: if the ! is text, ${QUOTE_IT}`,
        line,
      );
    }
    const tree =
      event.type === SCALAR
        ? scalar(event, tag, line)
        : collection(event.type === MAPPING ? members() : items(), line);
    if (event.anchorStart !== -1) anchors.set(text.slice(event.anchorStart, event.anchorEnd), tree);
    return tree;
  }

  function scalar(event: ScalarEvent, tag: string, line: number): Tree {
    const typed = yaml.getScalarValue(text, event);
    const isString =
      tag === '' ? event.style !== yaml.SCALAR_STYLE.PLAIN : tag === '!' || tag === '!!str';
    if (isString) return { line, text: typed };
    const anchor = text.slice(event.anchorStart, event.anchorEnd);
    if (typed === '' && anchor !== '' && !text.includes(`*${anchor}`, event.anchorEnd)) {
      throw new Malformed(
        `has an anchor with no value and no alias: if the & is text, ${QUOTE_IT}`,
        line,
      );
    }
    if (NULL.test(typed)) return { line, text: '', json: 'null' };
    return { line, text: typed, json: JSON_LITERAL.test(typed) ? typed.toLowerCase() : undefined };
  }

  function items(): Tree[] {
    const all: Tree[] = [];
    for (let item = next(); item; item = next()) all.push(item);
    return all;
  }

  function members(): Map<string, Tree> {
    const own = new Map<string, Tree>();
    const merged: Tree[] = [];
    for (let event = events.at(-1), key = next(); key; event = events.at(-1), key = next()) {
      const { line } = key;
      if (key.text === undefined) {
        throw new Malformed(
          `has a list or a mapping as a key: if this is a {{ template }}, render it, or ${QUOTE_IT}`,
          line,
        );
      }
      const name = event?.type === SCALAR ? yaml.getScalarValue(text, event) : key.text;
      const tree = next(line) ?? key;
      HASH_WORD.lastIndex = event?.type === SCALAR ? event.valueEnd : text.length;
      if (tree.text === '' && HASH_WORD.test(text)) {
        budget.spend('keys', KEYS_PER_PART, origin);
        tree.doubt = `is empty, as its # starts a comment: if the # is text, ${QUOTE_IT}`;
      }
      const isMerge =
        name === '<<' && event?.type === SCALAR && event.style === yaml.SCALAR_STYLE.PLAIN;
      if (!isMerge) addMember(own, name, tree);
      for (const each of isMerge ? (tree.items ?? [tree]) : []) {
        if (!each.members) {
          throw new Malformed('is not valid YAML: << takes a mapping, or a list of them', line);
        }
        merged.push(each);
      }
    }
    for (const tree of merged) {
      budget.spend('keys', tree.members?.size ?? 0, origin);
      tree.members?.forEach((member, name) => own.has(name) || own.set(name, member));
    }
    return own;
  }

  const documents: Tree[] = [];
  while (events.pop()) documents.push(...items());
  return documents;
}

/** js-yaml's own message quotes the line, which may hold a secret. */
function eventsOf(text: string, yaml: JsYaml): Event[] {
  try {
    return yaml.parseEvents(text, { maxDepth: LIMITS.documentDepth + 2 });
  } catch (error) {
    // Its patterns run out of stack on a tag of some megabytes.
    if ((error as Error).name === 'RangeError') {
      throw new Malformed('has a tag or a name that is too long to read', undefined, 'limit');
    }
    if (!(error instanceof yaml.YAMLException)) throw error;
    const position = error.mark?.position ?? 0;
    const line = lineAt(text, Math.min(position, text.trimEnd().length));
    if (error.reason.startsWith('nesting')) throw Malformed.tooDeep(line);
    throw new Malformed(`is not valid YAML: ${causeOf(error.reason, text.charAt(position))}`, line);
  }
}

function causeOf(reason: string, char: string): string {
  if (reason.startsWith('tab ')) return 'it is indented with a tab: use spaces';
  if (/\btag\b/.test(reason)) return `a tag is malformed: if the ! is text, ${QUOTE_IT}`;
  if (reason.startsWith('missed comma') && char === '{') {
    return `a placeholder inside [ ] or { } ends the value: ${QUOTE_IT}`;
  }
  if (!reason.startsWith('bad indentation') && char !== '@') return reason;
  if (char === ':') return `a value holds ": ", or its line is indented too far: ${QUOTE_IT}`;
  if (char === '@') {
    return `a value cannot start with @: have Maven fill in its @name@, or ${QUOTE_IT}`;
  }
  return /[%`]/.test(char) ? `a value cannot start with ${char}: ${QUOTE_IT}` : reason;
}
