import type { Entry } from '../formats/entry';
import { flatten } from '../formats/flatten';
import { readJson } from '../formats/json';
import { Malformed } from '../formats/tree';
import type { Findings } from '../problems/finding';
import { originOf } from '../problems/problem';
import type { Match, Source } from '../sources/source';
import { Table } from '../sources/table';
import type { Load } from './load';
import { queryOf } from './query';
import { about, DEFAULT_ORIGIN, FAILED, type Slot, type TextReading } from './slot';

/** An object that starts so is meant as JSON. `{0} files` is not. */
const JSON_OBJECT = /^\s*\{\s*["}]/;
const JSON_ARRAY = /^\s*\[\s*[[{\]"]/;
const PLACEHOLDER = /^\s*\$\{/;

export function mayBeJsonObject({ entry, source }: Match): boolean {
  return (
    JSON_OBJECT.test(entry.text) || (source.traits.expands === true && PLACEHOLDER.test(entry.text))
  );
}

/**
 * The entries at the very key of a value of several keys that may hold all of it as JSON. A record
 * or a class takes one from each source, and a list only from the highest that has it.
 */
export function findJsonTexts(
  slot: Slot,
  sources: readonly Source[],
  load: Load,
  findings: Findings,
): Match[] {
  const { shape, field, key } = slot;
  const query = {
    ...queryOf(slot, load),
    mayBeInFile: slot.secret === true && field.variables.length > 0,
  };
  const found: Match[] = [];
  for (const source of sources) {
    const [first] = source.find(query, findings);
    const match = first && { ...first, source };
    if (shape.kind !== 'list') {
      // An empty one is how YAML leaves a section blank, and how an item with nothing set is
      // written.
      if (match?.entry.text === '') load.read.add(match.entry);
      if (match && (isOwnVariable(match, slot) || mayBeJsonObject(match))) found.push(match);
      continue;
    }
    const isIndexed = !source.traits.patchesLists && source.under(key, '[').length > 0;
    if (match && !isIndexed && (JSON_ARRAY.test(match.entry.text) || mayBeJsonObject(match))) {
      found.push(match);
    }
    if (match || isIndexed) break;
  }
  return found;
}

function isOwnVariable({ entry, source }: Match, { field }: Slot): boolean {
  return source.traits.variables === true && field.variables.includes(entry.key);
}

/**
 * Whether text at a slot's key is surely meant for it. In a shared file it may be another
 * program's.
 */
export function isSurelyFor(match: Match | undefined, slot: Slot): boolean {
  return (
    !match ||
    slot.shape.kind === 'list' ||
    isOwnVariable(match, slot) ||
    JSON_OBJECT.test(match.entry.text)
  );
}

/**
 * A source with the parts of a JSON text as its entries.
 *
 * @returns `undefined` for text that is not meant as JSON, and `FAILED` once an error has been
 * reported.
 */
export function unpack(
  reading: TextReading,
  slot: Slot,
  load: Load,
  findings: Findings,
): Source | typeof FAILED | undefined {
  const { text, match, origin = DEFAULT_ORIGIN } = reading;
  const isList = slot.shape.kind === 'list';
  const isMeant = isList
    ? JSON_ARRAY.test(text)
    : JSON_OBJECT.test(text) || isSurelyFor(match, slot);
  if (!isMeant || text.trim() === '') return undefined;

  const { budget } = load.layers;
  const entries = new Map<string, Entry>();
  try {
    const tree = readJson(text, origin, budget);
    if (!isList && !tree.members) throw new Malformed('is not a JSON object', undefined);
    const at = {
      key: slot.key.text,
      ...originOf(origin),
      masked: load.secrets.masksReading(reading),
      cutFrom: match?.entry.key,
    };
    if (tree.size === 1) entries.set(at.key, { ...at, text: '', mayGoUnread: true });
    else flatten(tree, at, entries, findings, budget, true);
  } catch (error) {
    if (!(error instanceof Malformed)) throw error;
    const hints = [
      `text at this key holds all of its parts as JSON, such as ${isList ? '[{"name": 1}]' : '{"name": 1}'}`,
    ];
    findings.error({
      code: error.code === 'limit' ? 'limit' : 'invalid',
      message: error.message,
      hints,
      ...about(slot),
      origin,
    });
    return FAILED;
  }
  const source = new Table(
    { isUnpacked: true, checked: match?.source.traits.checked ?? 'alike' },
    entries,
  );
  load.unpacked.push(source);
  return source;
}
