import { string } from '../converters/string';
import type { Entry } from '../formats/entry';
import { flatten } from '../formats/flatten';
import { Input } from '../formats/input';
import { readJson } from '../formats/json';
import { Failure, onFailure, withContext } from '../problems/finding';
import { DEFAULT_ORIGIN } from '../problems/problem';
import { isItem, ListShape } from '../shapes/list';
import { RecordShape } from '../shapes/record';
import { TextShape } from '../shapes/text';
import { warnOfAlias, withClaims } from '../slots/layout';
import {
  type Binding,
  type Context,
  type Default,
  type Layout,
  type Reading,
  type Slot,
  Stage,
  type Supply,
} from '../slots/model';
import { entriesUnder, queryOf } from '../slots/query';
import { isSecret } from '../slots/secrecy';
import { aboutSlot, NO_LAYOUT, slotLike } from '../slots/slot';
import { viaOf } from '../slots/via';
import { isVariable } from '../sources/environment';
import {
  entriesAt,
  JSON_OBJECT,
  type Match,
  mayBeJsonObject,
  type Source,
  type Traits,
  viewWithout,
} from '../sources/source';
import { Table } from '../sources/table';

// A list, a record or a class may be given as one JSON text at its own key. Each such text becomes
// a source of its own, just below the source that holds the text. Later steps see only entries.

const JSON_ARRAY = /^\s*\[\s*[[{\]"]/;
const JSON_TEXT = new TextShape({ ...string, isJson: true });

/** The entries at the very key of a list, a record or a class. */
interface WholeEntries {
  /** The entries that may hold JSON, the highest first. */
  readonly texts: Match[];
  /** The empty entries: a blank section in YAML, or an item in which nothing is set. */
  readonly blanks: Match[];
}

/** A record or a class takes JSON from every source. A list takes it only from the highest. */
export function findJsonTexts(slot: Slot, { load, findings }: Context): WholeEntries {
  const { shape, field, key } = slot;
  const mayBeInFile = slot.secretOption === true && field.variables.length > 0;
  const query = { ...queryOf(slot, load), mayBeInFile };
  const found: WholeEntries = { texts: [], blanks: [] };
  for (const source of slot.sources) {
    const [match] = source.find(query, findings);
    if (shape instanceof ListShape) {
      const isIndexed =
        !source.traits.patchesLists && source.under(key).some((each) => isItem(each, shape.part));
      if (match && !isIndexed && (JSON_ARRAY.test(match.entry.text) || mayBeJsonObject(match))) {
        found.texts.push(match);
      }
      if (match || isIndexed) break;
    } else if (match) {
      if (match.entry.text === '') found.blanks.push(match);
      if (isOwnVariable(match, slot) || mayBeJsonObject(match)) found.texts.push(match);
    }
  }
  return found;
}

/** The layout of a slot, with the parts of its JSON texts among its sources. */
export function layOutFromJson(slot: Slot, given: Supply, binding: Binding): Layout {
  const claims: Match[] = [];
  const claim = (match: Match): void => {
    claims.push(match);
    warnOfAlias(slot, match, binding);
  };
  const layOutParts = (): Layout => {
    const sources = unpackEntries(slot, claim, binding);
    const reading = given.byDefault?.text ? expand(slot, [], given.byDefault, binding) : undefined;
    const ofDefault = reading && isJsonFor(slot, reading) && unpack(slot, reading, binding);
    if (ofDefault) sources.push(ofDefault);
    const supply = { sources, byDefault: ofDefault ? undefined : given.byDefault };

    const isAbsent = sources.length === slot.sources.length && isOnlyPlaceholder(slot, given);
    if (isAbsent) return { ...NO_LAYOUT, form: 'absent', supply };
    return { ...slot.shape.layOut(slot, supply, binding), supply };
  };
  const layout = onFailure(layOutParts, (failure) => ({ ...slot.layout, failure }));
  return withClaims(layout, claims);
}

/** A slot's sources, in which the parts of each JSON entry have taken the place of that entry. */
function unpackEntries(slot: Slot, claim: (match: Match) => void, binding: Binding): Source[] {
  const sources = [...slot.sources];
  for (const match of findJsonTexts(slot, binding).texts) {
    const isSure =
      !slot.shape.isMapping || isOwnVariable(match, slot) || JSON_OBJECT.test(match.entry.text);
    if (isSure) claim(match);
    const reading = isSure
      ? expand(slot, [match], undefined, binding)
      : expandIfJsonObject(slot, match, binding);
    if (!reading || !isJsonFor(slot, reading)) continue;
    if (!isSure) claim(match);

    const at = sources.findIndex(({ id }) => id === match.source.id);
    const rest = viewWithout(sources[at] ?? match.source, (entry) => entry === match.entry);
    sources.splice(at, 1, rest, unpack(slot, reading, binding, match));
  }
  return sources;
}

/** The text of an entry or of a default, with its placeholders expanded. */
function expand(
  slot: Slot,
  matches: readonly Match[],
  byDefault: Default | undefined,
  { resolve }: Binding,
): Reading | undefined {
  const whole = slotLike(slot, {
    field: { ...slot.field, shape: JSON_TEXT },
    shape: JSON_TEXT,
    byDefault,
    givenLayout: { ...NO_LAYOUT, form: 'text', matches },
  });
  return resolve(whole, Stage.Read).selection.reading;
}

/** `db=${X}` beside `db.host` may be another program's line in a shared file, so it never fails. */
function expandIfJsonObject(slot: Slot, match: Match, binding: Binding): Reading | undefined {
  const reading = onFailure(
    () => expand(slot, [match], undefined, binding),
    ({ findings }) => {
      for (const finding of findings) {
        binding.findings.warn({ ...finding, rule: 'unresolved-value' });
      }
      return undefined;
    },
  );
  return reading && JSON_OBJECT.test(reading.text) ? reading : undefined;
}

/** Blank text sets nothing, and the text of a list may also be `a,b`. */
function isJsonFor({ shape }: Slot, { text }: Reading): boolean {
  return shape.isMapping ? text.trim() !== '' : JSON_ARRAY.test(text);
}

/** A source that holds the parts of a JSON text. The text of a default has no match. */
function unpack(slot: Slot, reading: Reading, { load, findings }: Context, match?: Match): Source {
  const { isMapping } = slot.shape;
  const origin = reading.match?.entry ?? DEFAULT_ORIGIN;
  const example = isMapping ? '{"name": 1}' : '[{"name": 1}]';
  const hints = [`text at this key holds all of its parts as JSON, such as ${example}`];
  const via = viaOf(reading);
  const where = { hints, ...aboutSlot(slot, origin), via };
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
  const traits: Traits = {
    kind: 'json',
    isUnpacked: true,
    isSecret: isSecret(reading, load),
    checked,
    via,
  };
  return new Table(traits, entries);
}

function isOwnVariable(match: Match, { field }: Slot): boolean {
  return isVariable(match) && field.variables.includes(match.entry.key);
}

/** Whether a record has an entry only because a placeholder at the entry's key might give JSON. */
export function isOnlyPlaceholder(slot: Slot, { sources, byDefault }: Supply): boolean {
  const record = slot.parent?.shape;
  if (!(record instanceof RecordShape) || !slot.shape.isMapping || byDefault) return false;
  const counts = ({ byVariable }: Match): boolean => record.fromEnv || !byVariable;
  const isField = (match: Match): boolean => counts(match) && !/^\[\d+\]/.test(match.rest ?? '');
  const atKey = entriesAt(slot.key, sources);
  return (
    atKey.length > 0 &&
    !atKey.some((match) => counts(match) && match.entry.text === '') &&
    !entriesUnder(slot.key, sources).some(isField)
  );
}
