import type { Entry } from '../formats/entry';
import type { Unread } from '../inspection/unread';
import { type Findings, missingKeys } from '../problems/finding';
import { nestedAndAlone } from './class-twice';
import { misplacedFiles } from './files';
import { joinedLines } from './joined-lines';
import { keysWithPrefixTwice, unreadKeys } from './keys';
import { findingOf, type UnreadEntry } from './unread-entry';
import { filePassedAsEnvFile, findEnvFilePassedAsFile, wholeFilesInFolder } from './unlisted-files';
import { namesOfUnwiredFields } from './unwired-names';
import { sharedVariables, unreadVariables } from './variables';
import { keysInWrongForm } from './wrong-forms';

/** Gives the advice on entries that were set and not read. It is due once every class is built. */
export function adviseOnUnread(unread: Unread, isStrict: boolean, findings: Findings): void {
  const { slots, load } = unread;
  const missing = missingKeys(findings.errors);
  // Where a value is missing, the end of the report says which files were not found.
  const mayBeMisplaced =
    missing.size === 0 && [...load.visits.values()].some(({ state }) => state === 'absent');
  reportUnreadEntries(unread, missing, isStrict, findings);

  if (mayBeMisplaced) findings.warnOfAll(misplacedFiles(load));
  for (const source of load.sources) {
    if (source.traits.kind === 'mounted') findings.warnOfAll(wholeFilesInFolder(source, unread));
  }
  for (const file of load.envFiles) {
    if (!file.path.endsWith('.env')) findings.warnOfAll(filePassedAsEnvFile(file, unread));
  }
  findings.warnOfAll(sharedVariables(slots));
  for (const slot of slots) {
    if (slot.parent && slot.layout.schema) findings.warnOfAll(nestedAndAlone(slot, load));
  }
  findings.warnOfAll(joinedLines(unread));
}

/** Reports at most one finding for each unread entry: the first, which is the most telling. */
function reportUnreadEntries(
  unread: Unread,
  missing: Set<string | undefined>,
  isStrict: boolean,
  findings: Findings,
): void {
  const { slots, load } = unread;
  const keyedSources = load.sources.filter(({ traits }) => traits.checked);
  const envFiles = keyedSources.flatMap((source) => findEnvFilePassedAsFile(source, unread));
  for (const unreadEntry of envFiles) {
    findings.warn({ ...findingOf(unreadEntry, load), rule: 'file-format' });
  }
  const isInEnvFile = ({ source }: Entry): boolean =>
    envFiles.some(({ entry }) => entry.source === source);

  // A JSON text in a variable has keys too.
  const hasKeys = keyedSources.length > 0 || slots.some(({ layout }) => layout.supply);
  const unreadEntries: UnreadEntry[] = [
    ...namesOfUnwiredFields(unread),
    ...(hasKeys ? [...keysWithPrefixTwice(unread), ...unreadKeys(unread, isStrict)] : []),
    ...unreadVariables(unread).filter(({ entry }) => unread.has(entry)),
    ...keysInWrongForm(unread),
  ];
  const told = new Set<Entry>();
  for (const unreadEntry of unreadEntries) {
    const { entry, meant, isInFile } = unreadEntry;
    if (told.has(entry)) continue;
    told.add(entry);
    // The `missing` problem of that key already names this entry in a hint.
    if (meant && missing.delete(meant.slot.key.text)) continue;
    const isError = isStrict && isInFile === true;
    if (isError || !isInEnvFile(entry)) findings.warnOrError(findingOf(unreadEntry, load), isError);
  }
}
