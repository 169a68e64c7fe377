import type { Entry } from '../../formats/entry';
import { type Finding, type Findings, missingKeys } from '../../problems/finding';
import type { Load } from '../../slots/load';
import { allSlots } from '../../slots/slot';
import type { Source } from '../../sources/source';
import { findStrays, lostIn, misplacedVariable, partsOfJson, unknownKey } from './keys';
import { unreadTest } from './stray';
import { StrayVariables } from './stray-variables';
import { sharedVariables } from './variables';

/** Reports what was set and nothing read. Each entry gets one finding, the most telling. */
export function reportUnread(load: Load, strict: boolean, findings: Findings): void {
  const slots = allSlots(load.roots.values());
  // A key that is missing names its look-alike itself.
  const missing = missingKeys(findings.errors);
  const told = new Set<Entry>();
  const tell = (entry: Entry, finding: Finding): void => {
    if (!told.has(entry)) findings.warn(finding);
    told.add(entry);
  };

  const misplaced = new Set<Source>();
  for (const source of load.layers.sources) {
    const entry = misplacedVariable(source, slots, load);
    if (!entry) continue;
    misplaced.add(source);
    const hints = ['this is a .env file: pass it as envFile, not as file'];
    tell(entry, {
      code: 'unknown-key',
      message: "is a field's variable, but is read as a key",
      hints,
      key: entry.key,
      origin: entry,
    });
  }

  const isUnread = unreadTest(load);
  for (const { entry, source, meant } of findStrays(load, strict, isUnread)) {
    const { checked } = source.traits;
    if (meant && missing.delete(meant.slot.key.text)) told.add(entry);
    else if (strict && checked === 'any') {
      told.add(entry);
      findings.error(unknownKey(entry, meant, load));
    } else if (checked && !misplaced.has(source)) tell(entry, unknownKey(entry, meant, load));
  }

  const variables = new StrayVariables(slots, load, isUnread);
  for (const [entry, meant] of variables.lookAlikes()) {
    if (missing.delete(meant.slot.key.text)) told.add(entry);
    tell(entry, variables.warning(entry, `did you mean ${meant.name}?`));
  }
  for (const [entry, hint] of [...variables.pointers(), ...variables.underRecords()]) {
    tell(entry, variables.warning(entry, hint));
  }

  for (const slot of slots) {
    for (const lost of lostIn(slot, load)) tell(...lost);
    for (const part of partsOfJson(slot, load, isUnread)) tell(...part);
  }
  for (const finding of sharedVariables(slots)) findings.warn(finding);
}
