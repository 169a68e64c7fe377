import type { Bound } from '../binding/bind';
import type { Entry } from '../formats/entry';
import type { Findings, Warning } from '../problems/finding';
import type { Load, Reading } from '../slots/model';
import { allSlots } from '../slots/slot';
import type { Path } from '../sources/location';
import { inheritedVariable } from './class-twice';
import { propertiesWithoutProp, valueAsVariableName } from './classes';
import { variableCutAtDollar, variableCutByNode } from './copies';
import { placeholderWarnings } from './placeholders';
import { passedOverFiles, profilesWithoutFile } from './profiles';
import { filesInReverseOrder, stagesSetTooLate } from './stages';
import { systemVariableInField, systemVariableInPlaceholder } from './system-variables';
import { textWarnings } from './text';
import { copiedEnvFiles } from './unlisted-files';
import { outrankedVariable } from './variables';
import { changesWith, withFile } from './what-if';

// Advice guesses at mistakes. Advice only reads a load, and nothing that decides a value imports
// it. The loader calls this file after it has read the sources, and again after it has built
// classes. The loader calls unread.ts at the end of a load, and hints.ts if a load fails. Each
// check runs only where its mistake is possible, so that a clean load runs few checks.

/** Gives the advice that is due once the sources are read. */
export function adviseOnFiles(load: Load, isStrict: boolean, findings: Findings): void {
  if (load.profiles.length > 0 || load.mainFile !== undefined) {
    findings.warnOfAll(passedOverFiles(load, (path) => path.option !== 'envFile'));
    for (const warning of profilesWithoutFile(load)) findings.warnOrError(warning, isStrict);
  }

  const overridden = overriddenByRealVariables(load);
  if (overridden.length > 0) findings.warnOfAll(copiedEnvFiles(overridden, load));
  for (const entry of overridden) findings.warnOfAll(variableCutByNode(entry, load));
}

/** The entries of the `.env` files for which a real variable has another text. */
function overriddenByRealVariables({ envFiles, environments: [real] }: Load): Entry[] {
  const isOverridden = ({ key, text }: Entry): boolean =>
    (real?.variable(key)?.text ?? text) !== text;
  return envFiles.flatMap(({ entries }) => [...entries.values()].filter(isOverridden));
}

/** Gives the advice that is due once some classes have their values. */
export function adviseOnValues(load: Load, bound: Bound, findings: Findings): void {
  if (load.envFiles.length > 1) findings.warnOfAll(filesInReverseOrder(bound.roots, load));
  if (load.envFiles.length > 0) findings.warnOfAll(unreadFilesOfStages(bound, load));

  for (const use of bound.placeholders) {
    const { fallback, followsBackslash } = use.placeholder;
    if (fallback ?? followsBackslash) findings.warnOfAll(placeholderWarnings(use, load));
    const isRealVariable = load.environments[0]?.variable(use.name) !== undefined;
    if (!isRealVariable) continue;
    findings.warnOfAll(systemVariableInPlaceholder(use, load));
    findings.warnOfAll(variableCutAtDollar(use.name, load));
  }

  const checked = new Set<Reading>();
  for (const slot of allSlots(bound.roots)) {
    const { form, matches, instance } = slot.layout;
    if (instance) findings.warnOfAll(propertiesWithoutProp(slot, load));
    if (form !== 'text') continue;
    if (matches.length === 0) findings.warnOfAll(valueAsVariableName(slot));
    if (matches.length > 1) {
      findings.warnOfAll(outrankedVariable(slot));
      findings.warnOfAll(inheritedVariable(slot, load));
      findings.warnOfAll(systemVariableInField(slot, load));
      findings.warnOfAll(variableCutAtDollar(matches[0]?.entry.key ?? '', load));
    }
    findings.warnOfAll(textWarnings(slot, load, checked));
  }
}

/** A stage's file may lie unread because `cp .env.dev .env` has done its job. So values are compared. */
function unreadFilesOfStages({ roots }: Bound, load: Load): Warning[] {
  const matters = (path: Path): boolean =>
    path.option === 'envFile' && changesWith(withFile(path, load), roots, load).length > 0;
  const passedOver = load.profiles.length > 0 ? passedOverFiles(load, matters) : [];
  return [...passedOver, ...stagesSetTooLate(roots, load)];
}
