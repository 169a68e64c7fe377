import type { Entry } from '../../formats/entry';
import { isVariableLike } from '../../placeholders/look-up';
import { type Finding, type Findings, missingKeys } from '../../problems/finding';
import type { Load, Slot } from '../../slots/model';
import { entriesUnder } from '../../slots/query';
import { allSlots } from '../../slots/slot';
import { entriesAt, type Match, mayBeJsonObject, type Source } from '../../sources/source';
import { UnreadKeys } from './keys';
import { isUnset, shownKey, type Stray, unknownKey, unreadTest, variablesOf } from './stray';
import { isLeaf } from './typos';
import { sharedVariables, strayVariables } from './variables';

/** Reports what was set and nothing read. Each entry gets one finding, the most telling. */
export function reportUnread(load: Load, strict: boolean, findings: Findings): void {
  const slots = allSlots(load.roots.values());
  const isUnread = unreadTest(load);
  const envFiles = load.sources.flatMap((source) => envFileAsFile(source, slots, load));
  const isInEnvFile = ({ entry }: Stray): boolean =>
    envFiles.some((each) => each.entry.source === entry.source);
  for (const { finding } of envFiles) findings.warn(finding);

  const strays = [
    ...new UnreadKeys(load, slots, isUnread).strays(strict),
    ...strayVariables(slots, load).filter(({ entry }) => isUnread(entry)),
    ...slots
      .filter(({ form, shape }) => form === 'parts' || shape.converter?.isJson)
      .flatMap((slot) => [
        ...settingNoField(slot, load),
        ...switchedOff(slot, load, isUnread),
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
  for (const finding of [...sharedVariables(slots), ...joinedLines(slots, load)]) {
    findings.warn(finding);
  }
}

/** The unread keys under a JSON field, which takes its value whole. */
function partsOfJson(
  { shape, key }: Slot,
  load: Load,
  isUnread: (entry: Entry) => boolean,
): Stray[] {
  if (!shape.converter?.isJson) return [];
  const hint = `"${key.text}" takes all of its JSON at once, and not key by key`;
  return entriesUnder({ key, sources: load.sources })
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

/** `tls: false` at an optional section, which stays on all the same. */
function switchedOff(
  { key, field, form, shape, sources }: Slot,
  load: Load,
  isUnread: (entry: Entry) => boolean,
): Stray[] {
  if (!field.optional || form !== 'parts' || shape.schemas.length === 0) return [];
  const hint = `it does not switch ${key.text} off: only null does, in YAML, JSON or overrides`;
  return entriesAt(key, sources)
    .filter(({ entry }) => /^(?:false|off|no)$/i.test(entry.text) && isUnread(entry))
    .map(({ entry }) => ({ entry, finding: unknownKey(entry, hint, load) }));
}

/** `PASSWORD=hunter2DB_HOST=prod`, which `>>` makes of a file whose last line had no line end. */
function joinedLines(slots: readonly Slot[], load: Load): Finding[] {
  const { sources, envFiles, environments } = load;
  const lines = [
    ...envFiles.flatMap(({ entries }) => [...entries.values()]),
    ...sources.flatMap((source) =>
      source.traits.kind === 'properties' ? [...source.entries()] : [],
    ),
  ].filter(({ text, quote }) => text.includes('=') && !quote);
  if (lines.length === 0) return [];

  const unset = new Set([
    ...slots
      .flatMap((slot) => variablesOf(slot, load))
      .filter((name) => !environments.some((source) => source.variable(name))),
    ...slots
      .filter((slot) => isLeaf(slot) && isUnset(slot) && slot.key.text.includes('.'))
      .map(({ key }) => key.text),
  ]);
  return lines.flatMap((entry) => {
    const start = entry.text.slice(0, entry.text.indexOf('=')).slice(-200);
    // In `?HOST=`, `a HOST=`, `-DHOST=` and `MY_HOST=`, the name is part of the value.
    const isJoinedAt = (at: number): boolean =>
      unset.has(start.slice(at)) && !/(?:[\s?&;,._-]|-D)$/.test(start.slice(0, at));
    const at = Array.from(start, (_, index) => index).find(isJoinedAt);
    if (at === undefined) return [];
    const message = `holds ${start.slice(at)}=, which seems to be a line of its own: put a line end before it, or the value in quotes`;
    return { code: 'ambiguous', message, key: shownKey(entry, load), origin: entry };
  });
}
