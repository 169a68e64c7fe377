import type { Entry } from '../../formats/entry';
import { isVariableLike } from '../../placeholders/look-up';
import type { Load, Slot } from '../../slots/model';
import { entriesUnder } from '../../slots/query';
import { allSlots } from '../../slots/slot';
import { entriesAt, type Match, mayBeJsonObject, type Source } from '../../sources/source';
import { type Stray, unknownKey, variablesOf } from './stray';

// Entries that are spelled right, but stand where nothing reads them.

/** The unread keys under a JSON field, which takes its value whole. */
export function partsOfJson(
  { shape, key }: Slot,
  load: Load,
  isUnread: (entry: Entry) => boolean,
): Stray[] {
  if (!shape.converter?.isJson) return [];
  const hint = `"${key.text}" takes all of its JSON at once, and not key by key`;
  return entriesUnder({ key, sources: load.layers.sources })
    .filter(({ entry, source }) => source.traits.checked && isUnread(entry))
    .map(({ entry }) => ({ entry, finding: unknownKey(entry, hint, load) }));
}

/** The unread entries that make an item or an entry of defaults alone, or leave a record empty. */
export function settingNoField(slot: Slot, load: Load): Stray[] {
  const { form, shape, parent, matches, key, children, schema, sources } = slot;
  if (form !== 'parts' || !shape.isMapping) return [];
  const isPart = parent?.shape.part !== undefined;
  if (schema && !isPart) return [];

  const isLost = ({ entry, byVariable, rest }: Match): boolean =>
    !load.read.has(entry) && (!byVariable || (!!schema && rest !== ''));
  const atKey = isPart
    ? entriesAt(key, sources).filter((match) => isLost(match) && !mayBeJsonObject(match))
    : [];
  const all = [...atKey, ...matches.filter(isLost)];
  const isHollow = all.length > 0 && !allSlots([slot]).some(({ reading }) => reading?.match);
  const hint = `give each field its own key, as in "${children[0]?.key.text ?? `${key.text}.name.field`}"`;
  return (isHollow ? all : atKey.filter(() => !parent?.shape.isMapping)).map(({ entry }) => ({
    entry,
    finding: { ...unknownKey(entry, hint, load), message: `sets no field of ${key.text}` },
  }));
}

/** For a `.env` file that was passed as `file`: the first of its names that is a field's variable. */
export function envFileAsFile(source: Source, slots: readonly Slot[], load: Load): Stray[] {
  let declared: Set<string> | undefined;
  let found: Entry | undefined;
  for (const entry of source.traits.checked === 'any' ? source.entries() : []) {
    const name = entry.key.replace(/^export\s/, '').trimStart();
    const looksLikeEnv = isVariableLike(name) || /(?:^|[/\\])\.env\b|\.env$/.test(entry.source);
    if (entry.line === undefined || !looksLikeEnv) return [];
    if (found || load.read.has(entry)) continue;
    declared ??= new Set(slots.flatMap((slot) => variablesOf(slot, load)));
    if (declared.has(name)) found = entry;
  }
  if (!found) return [];
  const finding = unknownKey(found, 'this is a .env file: pass it as envFile, not as file', load);
  return [
    {
      entry: found,
      finding: { ...finding, message: "is a field's variable, but is read as a key" },
    },
  ];
}
