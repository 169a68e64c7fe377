import { revealed } from '../converters/secret';
import { type Finding, identityOf, missingKeys } from '../problems/finding';
import { embeddedSecrets } from '../problems/masking';
import type { Load } from '../slots/model';
import { isSecret } from '../slots/secrecy';
import { allSlots, textOf } from '../slots/slot';
import type { Layers } from '../sources/layers';

/** Keeps one error for each cause. So a missing file does not also report each of its keys. */
export function causesAmong(errors: readonly Finding[], layers: Layers): readonly Finding[] {
  const byIdentity = new Map<string, Finding>();
  for (const error of errors) {
    if (!byIdentity.has(identityOf(error))) byIdentity.set(identityOf(error), error);
  }
  const distinct = [...byIdentity.values()];
  const missing = missingKeys(distinct);
  const isConsequence = ({ code, restsOn }: Finding): boolean =>
    restsOn !== undefined &&
    (layers.mayHaveLost(restsOn) || (code !== 'missing' && missing.has(restsOn)));
  const causes = distinct.filter((error) => !isConsequence(error));
  return causes.length > 0 ? causes : distinct;
}

/** Every secret of a load, in each form in which the application's code may repeat the secret. */
export function secretTexts(load: Load): string[] {
  const textsIn = (value: unknown, depth = 0): string[] => {
    const shown = revealed(value);
    if (typeof shown === 'string') return [shown, shown.trim()];
    if (typeof shown === 'number' || typeof shown === 'bigint' || shown instanceof URL) {
      return [String(shown)];
    }
    if (typeof shown !== 'object' || shown === null || depth > 8) return [];
    return Object.values(shown).flatMap((part) => textsIn(part, depth + 1));
  };
  return allSlots(load.roots.values()).flatMap((slot) => {
    const own = textOf(slot);
    const isWhollySecret = slot.layout.form === 'text' && isSecret(own, load);
    const whole = isWhollySecret ? textsIn([own.text, slot.built.value]) : [];
    return [...whole, ...embeddedSecrets(own.text)];
  });
}
