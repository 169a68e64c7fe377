import { string } from '../converters/string';
import type { Entry } from '../formats/entry';
import { flatten } from '../formats/flatten';
import { Input } from '../formats/input';
import { readJson } from '../formats/json';
import { Failure, onFailure, withContext } from '../problems/finding';
import { isSecret } from '../problems/text';
import { isItem, ListShape } from '../shapes/list';
import { RecordShape } from '../shapes/record';
import { TextShape } from '../shapes/text';
import { type Binding, type Slot, Stage } from '../slots/model';
import { entriesUnder, markTaken, queryOf } from '../slots/query';
import { about, DEFAULT_ORIGIN, slotLike } from '../slots/slot';
import { isVariable } from '../sources/environment';
import {
  entriesAt,
  JSON_OBJECT,
  type Match,
  mayBeJsonObject,
  type Source,
  type Traits,
  without,
} from '../sources/source';
import { Table } from '../sources/table';

// A list, a record or a class may be one JSON text at its own key. Each such text becomes a source
// of its own, just below the one that it stands in. After that, nothing knows that it was JSON.

const JSON_ARRAY = /^\s*\[\s*[[{\]"]/;
const JSON_TEXT = new TextShape({ ...string, isJson: true });

/** Whether a value of several keys has to wait for a text to be read before it is laid out. */
export function needsTextFirst(slot: Slot, binding: Binding): boolean {
  if (!slot.parent) return false;
  const texts = findJsonTexts(slot, binding);
  const { text, isDerived } = slot.byDefault ?? {};
  if (texts.length === 0 && !text && !isDerived && !isOnlyPlaceholder(slot)) return false;
  slot.matches = [...texts, ...entriesUnder(slot)];
  return true;
}

/** A record or a class takes one from each source, and a list only from the highest that has it. */
export function findJsonTexts(slot: Slot, { load, findings }: Binding): Match[] {
  const { shape, field, key } = slot;
  const mayBeInFile = slot.secret === true && field.variables.length > 0;
  const query = { ...queryOf(slot, load), mayBeInFile };
  const found: Match[] = [];
  for (const source of slot.sources) {
    const [match] = source.find(query, findings);
    if (shape instanceof ListShape) {
      const isIndexed =
        !source.traits.patchesLists && source.under(key).some((each) => isItem(each, shape.part));
      if (match && !isIndexed && (JSON_ARRAY.test(match.entry.text) || mayBeJsonObject(match))) {
        found.push(match);
      }
      if (match || isIndexed) break;
    } else if (match) {
      // An empty one is a blank section in YAML, or an item in which nothing is set.
      if (match.entry.text === '') load.read.add(match.entry);
      if (isOwnVariable(match, slot) || mayBeJsonObject(match)) found.push(match);
    }
  }
  return found;
}

/** Puts the parts of a slot's JSON texts among its sources, and tells whether it is there at all. */
export function unpackJson(slot: Slot, binding: Binding): boolean {
  const sources = [...slot.sources];
  for (const match of findJsonTexts(slot, binding)) {
    const isSure =
      !slot.shape.isMapping || isOwnVariable(match, slot) || JSON_OBJECT.test(match.entry.text);
    if (isSure) markTaken(slot, [match], binding);
    const parts = partsOf(slot, match, isSure, binding);
    if (!parts) continue;
    const at = sources.findIndex(({ traits }) => traits === match.source.traits);
    const rest = without(sources[at] ?? match.source, (entry) => entry === match.entry);
    sources.splice(at, 1, rest, parts);
  }
  const partsOfDefault = slot.byDefault?.text ? partsOf(slot, undefined, true, binding) : undefined;
  if (partsOfDefault) {
    sources.push(partsOfDefault);
    slot.byDefault = undefined;
  }

  if (sources.length === slot.sources.length && isOnlyPlaceholder(slot)) slot.form = 'absent';
  slot.sources = sources;
  slot.matches = [];
  return slot.form !== 'absent';
}

/**
 * The parts of an entry's text, or else of the default's. `undefined` if that is not meant as JSON.
 *
 * @param isSure Otherwise it may be another program's text in a shared file, and never fails.
 */
function partsOf(
  slot: Slot,
  match: Match | undefined,
  isSure: boolean,
  binding: Binding,
): Source | undefined {
  const { load, findings } = binding;
  const whole = slotLike(slot, {
    field: { ...slot.field, shape: JSON_TEXT },
    shape: JSON_TEXT,
    ...(match ? { matches: [match] } : { byDefault: slot.byDefault }),
    form: 'text',
    stage: Stage.LaidOut,
  });
  onFailure<unknown>(
    () => binding.resolve(whole, Stage.Read),
    (failure) => {
      if (isSure) throw failure;
      for (const finding of failure.findings) findings.warn(finding);
    },
  );

  const { reading, origin = DEFAULT_ORIGIN } = whole;
  if (!reading?.text.trim()) return undefined;
  const { isMapping } = slot.shape;
  const isJson = isMapping
    ? isSure || JSON_OBJECT.test(reading.text)
    : JSON_ARRAY.test(reading.text);
  if (!isJson) return undefined;
  if (match) markTaken(slot, [match], binding);

  const example = isMapping ? '{"name": 1}' : '[{"name": 1}]';
  const hints = [`text at this key holds all of its parts as JSON, such as ${example}`];
  const where = { hints, ...about(slot, origin) };
  const input = new Input(origin.source, findings, load.budget);
  const tree = withContext(
    () => readJson(reading.text, input),
    ({ code }) => ({ code: code === 'limit' ? code : 'invalid', ...where }),
  );
  if (isMapping && !tree.members) {
    throw new Failure({ code: 'invalid', message: 'is not a JSON object', ...where });
  }
  const { source, line } = origin;
  const at = { key: slot.key.text, source, line, cutFrom: match?.entry.key };
  const entries = new Map<string, Entry>();
  if (tree.size === 1) entries.set(at.key, { ...at, text: '', mayGoUnread: true });
  else flatten(tree, at, entries, input);
  const checked = match?.source.traits.checked ?? 'alike';
  const traits: Traits = { kind: 'json', isUnpacked: true, isSecret: isSecret(reading), checked };
  return new Table(traits, entries);
}

function isOwnVariable(match: Match, { field }: Slot): boolean {
  return isVariable(match) && field.variables.includes(match.entry.key);
}

/** Whether a record has this entry only because a placeholder at its key might give JSON. */
function isOnlyPlaceholder(slot: Slot): boolean {
  const record = slot.parent?.shape;
  if (!(record instanceof RecordShape) || !slot.shape.isMapping || slot.byDefault) return false;
  const counts = ({ byVariable }: Match): boolean => record.fromEnv || !byVariable;
  const atKey = entriesAt(slot.key, slot.sources);
  return (
    atKey.length > 0 &&
    !atKey.some((match) => counts(match) && match.entry.text === '') &&
    !entriesUnder(slot).some((match) => counts(match) && !/^\[\d+\]/.test(match.rest ?? ''))
  );
}
