import type { Entry } from '../../formats/entry';
import { type Findings, missingKeys } from '../../problems/finding';
import type { Load } from '../../slots/model';
import { allSlots } from '../../slots/slot';
import { UnreadKeys } from './keys';
import { envFileAsFile, partsOfJson, settingNoField } from './misplaced';
import { type Stray, unreadTest } from './stray';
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
