import { revealed } from '../converters/secret';
import { type Finding, identityOf, missingKeys } from '../problems/finding';
import { embeddedSecrets } from '../problems/masking';
import { describeOrigin } from '../problems/problem';
import { errorOf, type PropsError } from '../problems/props-error';
import { isSecret } from '../problems/text';
import type { Load } from '../slots/model';
import { allSlots, textOf } from '../slots/slot';
import type { Layers } from '../sources/layers';
import { strayKeys } from './unread/keys';
import { liesIn, shownKey, Unread } from './unread/stray';
import { variableHints } from './unread/variables';

/** The error that ends a load. */
export function failureOf(load: Load, errors: readonly Finding[]): PropsError {
  const distinct = new Map<string, Finding>();
  for (const error of errors) {
    if (!distinct.has(identityOf(error))) distinct.set(identityOf(error), error);
  }
  const causes = causesAmong([...distinct.values()], load);
  const secrets = causes.some(({ reason }) => reason) ? secretTexts(load) : [];
  return errorOf(withLookAlikes(causes, load), secrets);
}

/** One cause gives one problem: a file that is missing does not also make its keys missing. */
function causesAmong(errors: readonly Finding[], layers: Layers): readonly Finding[] {
  const missing = missingKeys(errors);
  const causes = errors.filter(
    ({ code, restsOn }) =>
      restsOn === undefined ||
      !(layers.mayHaveLost(restsOn) || (code !== 'missing' && missing.has(restsOn))),
  );
  return causes.length > 0 ? causes : errors;
}

function withLookAlikes(errors: readonly Finding[], load: Load): readonly Finding[] {
  const missing = missingKeys(errors);
  if (missing.size === 0) return errors;
  const unread = new Unread(load);
  const slots = unread.slots.filter(({ key }) => missing.has(key.text));
  const hints = variableHints(slots, load);
  for (const { entry, meant } of strayKeys(unread, false).reverse()) {
    if (!meant) continue;
    const at = describeOrigin(entry);
    const hint = liesIn(meant, entry)
      ? `it is a mapping at ${at}, where a value is expected`
      : `did you mean "${shownKey(entry, load)}" at ${at}?`;
    hints.set(meant.slot.key.text, hint);
  }
  const { origin, message = '' } = load.hiddenKey ?? {};
  const hiddenKey = origin ? `${describeOrigin(origin)} ${message}` : [];
  return errors.map((error) => {
    if (error.code !== 'missing') return error;
    const lookAlike = hints.get(error.key ?? '') ?? [];
    return { ...error, hints: [error.hints ?? [], lookAlike, hiddenKey].flat() };
  });
}

/** Every secret of a load, in each form that the application's code may repeat it in. */
export function secretTexts({ roots }: Load): string[] {
  const textsIn = (value: unknown, depth = 0): string[] => {
    const shown = revealed(value);
    if (typeof shown === 'string') return [shown, shown.trim()];
    if (typeof shown === 'number' || typeof shown === 'bigint' || shown instanceof URL) {
      return [String(shown)];
    }
    if (typeof shown !== 'object' || shown === null || depth > 8) return [];
    return Object.values(shown).flatMap((part) => textsIn(part, depth + 1));
  };
  return allSlots(roots.values()).flatMap((slot) => {
    const own = textOf(slot);
    const whole = slot.form === 'text' && isSecret(own) ? textsIn([own.text, slot.value]) : [];
    return [...whole, ...embeddedSecrets(own.text)];
  });
}
