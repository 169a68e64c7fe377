import type { Entry } from '../../formats/entry';
import { isVariableLike } from '../../placeholders/look-up';
import { type Findings, missingKeys } from '../../problems/finding';
import type { Load, Slot } from '../../slots/model';
import { entriesUnder } from '../../slots/query';
import { allSlots } from '../../slots/slot';
import { entriesAt, type Match, mayBeJsonObject, type Source } from '../../sources/source';
import { UnreadKeys } from './keys';
import { type Stray, unknownKey, unreadTest, variablesOf } from './stray';
import { sharedVariables, strayVariables } from './variables';

/** Reports what was set and nothing read. Each entry gets one finding, the most telling. */
export function reportUnread(load: Load, strict: boolean, findings: Findings): void {
  const slots = allSlots(load.roots.values());
  const isUnread = unreadTest(load);
  const envFiles = load.layers.sources.flatMap((source) => envFileAsFile(source, slots, load));
  const isInEnvFile = ({ entry }: Stray): boolean =>
    envFiles.some((each) => each.entry.source === entry.source);
  for (const { finding } of envFiles) findings.warn(finding);

  const strays = [
    ...new UnreadKeys(load, slots, isUnread).strays(strict),
    ...strayVariables(slots, load).filter(({ entry }) => isUnread(entry)),
    ...slots.flatMap((slot) => [
      ...settingNoField(slot, load),
      ...partsOfJson(slot, load, isUnread),
    ]),
  ];
  const missing = missingKeys(findings.errors);
  const told = new Set<Entry>();
  for (const stray of strays) {
    const { entry, finding, meant, isInFile } = stray;
    if (told.has(entry)) continue;
    told.add(entry);
    // A key that is missing names its look-alike itself.
    if (meant && missing.delete(meant.slot.key.text)) continue;
    if (strict && isInFile) findings.error(finding);
    else if (!isInEnvFile(stray)) findings.warn(finding);
  }
  for (const finding of sharedVariables(slots)) findings.warn(finding);
}

/** The unread keys under a JSON field, which takes its value whole. */
function partsOfJson(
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
function settingNoField(slot: Slot, load: Load): Stray[] {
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
function envFileAsFile(source: Source, slots: readonly Slot[], load: Load): Stray[] {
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
