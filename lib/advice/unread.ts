import type { Entry } from '../formats/entry';
import type { Unread } from '../inspection/unread';
import { isVariableLike } from '../placeholders/look-up';
import { type Finding, type Findings, missingKeys } from '../problems/finding';
import type { Slot } from '../slots/model';
import { entriesUnder } from '../slots/query';
import { allSlots, hasParts, supplyOf } from '../slots/slot';
import { entriesAt, type Match, mayBeJsonObject, type Source } from '../sources/source';
import { nestedAndAlone } from './class-twice';
import { misplacedFiles } from './files';
import { keysWithPrefixTwice, strayKeys } from './keys';
import { byVariables, findingOf, isLeaf, isUnset, shownKey, type Stray } from './stray';
import { filesPassedAsEnvFile, wholeFilesInFolders } from './unlisted-files';
import { namesOfUnwiredFields } from './unwired-names';
import { sharedVariables, strayVariables } from './variables';

/** Reports what was set and nothing read. Each entry gets one finding, the most telling. */
export function adviseOnUnread(unread: Unread, strict: boolean, findings: Findings): void {
  const { slots, load } = unread;
  const envFiles = load.sources.flatMap((source) => findEnvFilePassedAsFile(source, unread));
  const isInEnvFile = ({ source }: Entry): boolean =>
    envFiles.some(({ entry }) => entry.source === source);
  for (const stray of envFiles) findings.warn(findingOf(stray, load));

  const strays = [
    ...namesOfUnwiredFields(unread),
    ...[...load.roots.values()].flatMap((root) => keysWithPrefixTwice(root, unread)),
    ...strayKeys(unread, strict),
    ...strayVariables(unread).filter(({ entry }) => unread.has(entry)),
    ...slots.flatMap((slot) => {
      if (slot.shape.converter?.isJson) return partsOfJson(slot, unread);
      if (!hasParts(slot) || !slot.shape.isMapping) return [];
      return [...settingNoField(slot, unread), ...switchedOff(slot, unread)];
    }),
  ];
  const missing = missingKeys(findings.errors);
  // Where a value is missing, the end of the report says which files were not found.
  const misplaced = missing.size === 0 ? misplacedFiles(load) : [];
  const told = new Set<Entry>();
  for (const stray of strays) {
    const { entry, meant, isInFile } = stray;
    if (told.has(entry)) continue;
    told.add(entry);
    // A key that is missing names its look-alike itself.
    if (meant && missing.delete(meant.slot.key.text)) continue;
    if (strict && isInFile) findings.error(findingOf(stray, load));
    else if (!isInEnvFile(entry)) findings.warn(findingOf(stray, load));
  }
  const others = [
    misplaced,
    wholeFilesInFolders(unread),
    filesPassedAsEnvFile(unread),
    sharedVariables(slots),
    nestedAndAlone(slots, load),
    joinedLines(unread),
  ];
  for (const warning of others.flat()) findings.warn(warning);
}

/** The unread keys under a JSON field, which takes its value whole. */
function partsOfJson({ key }: Slot, unread: Unread): Stray[] {
  const hint = `"${key.text}" takes all of its JSON at once, and not key by key`;
  return entriesUnder(key, unread.load.sources)
    .filter(({ entry, source }) => source.traits.checked && unread.has(entry))
    .map(({ entry }) => ({ entry, hint }));
}

/** The unread entries that make an item or an entry of defaults alone, or leave a record empty. */
function settingNoField(slot: Slot, { claimed }: Unread): Stray[] {
  const { parent, key } = slot;
  const { matches, children, schema } = slot.layout;
  const { sources } = supplyOf(slot);
  const isPart = parent?.shape.part !== undefined;
  if (schema && !isPart) return [];

  const isLost = ({ entry, byVariable, rest }: Match): boolean =>
    !claimed.has(entry) && (!byVariable || (!!schema && rest !== ''));
  const atKey = (isPart ? entriesAt(key, sources) : []).filter((match) => !mayBeJsonObject(match));
  const all = [...atKey, ...matches].filter(isLost);
  const isHollow =
    all.length > 0 && !allSlots([slot]).some(({ selection }) => selection.reading?.match);
  const lost = isHollow ? all : atKey.filter((match) => isLost(match) && !parent?.shape.isMapping);
  const hint = `give each field its own key, as in "${children[0]?.key.text ?? `${key.text}.name.field`}"`;
  return lost.map(({ entry }) => ({ entry, hint, message: `sets no field of ${key.text}` }));
}

/** For a `.env` file that was passed as `file`: the first of its names that is a field's variable. */
function findEnvFilePassedAsFile(source: Source, { slots, load, claimed }: Unread): Stray[] {
  let declared: Set<string> | undefined;
  let found: Entry | undefined;
  for (const entry of source.traits.checked === 'any' ? source.entries() : []) {
    const name = entry.key.replace(/^export\s/, '').trimStart();
    const looksLikeEnv = isVariableLike(name) || /(?:^|[/\\])\.env\b|\.env$/.test(entry.source);
    if (entry.line === undefined || !looksLikeEnv) return [];
    declared ??= new Set(byVariables(slots, load.envPrefix).map((each) => each.name));
    if (declared.has(name) && !claimed.has(entry)) found ??= entry;
  }
  const message = "is a field's variable, but is read as a key";
  const hint = 'this is a .env file: pass it as envFile, not as file';
  return found ? [{ entry: found, message, hint }] : [];
}

/** `tls: false` at an optional section, which stays on all the same. */
function switchedOff(slot: Slot, unread: Unread): Stray[] {
  const { key, field, shape } = slot;
  if (!field.optional || shape.schemas.length === 0) return [];
  const hint = `it does not switch ${key.text} off: only null does, in YAML, JSON or overrides`;
  return entriesAt(key, supplyOf(slot).sources)
    .filter(({ entry }) => /^(?:false|off|no)$/i.test(entry.text) && unread.has(entry))
    .map(({ entry }) => ({ entry, hint }));
}

/** `PASSWORD=hunter2DB_HOST=prod`, which `>>` makes of a file whose last line had no line end. */
function joinedLines({ slots, load }: Unread): Finding[] {
  const files = load.sources.filter(({ traits }) => traits.kind === 'properties');
  const lines = [
    ...load.envFiles.flatMap(({ entries }) => [...entries.values()]),
    ...files.flatMap((source) => [...source.entries()]),
  ].filter(({ text, quote }) => text.includes('=') && !quote);
  if (lines.length === 0) return [];

  const variables = byVariables(slots, load.envPrefix).map(({ name }) => name);
  const keys = slots.filter((slot) => isLeaf(slot) && isUnset(slot)).map(({ key }) => key.text);
  const unset = new Set([
    ...variables.filter((name) => !load.hasVariable(name)),
    ...keys.filter((key) => key.includes('.')),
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
