import { type Finding, identityOf } from '../problems/finding';
import { errorOf, type PropsError } from '../problems/props-error';
import type { Load } from '../slots/load';
import type { Layers } from '../sources/layers';
import { didYouMean, findStrays, missingKeys } from './stray-keys';

/** The error that ends a load. */
export function failureOf(load: Load, errors: readonly Finding[]): PropsError {
  const distinct = new Map<string, Finding>();
  for (const error of errors) {
    if (!distinct.has(identityOf(error))) distinct.set(identityOf(error), error);
  }
  const causes = causesAmong([...distinct.values()], load.layers);
  return errorOf(withLookAlikes(causes, load), load.secrets.texts());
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
  if (!errors.some(({ code }) => code === 'missing')) return errors;
  const strays = findStrays(load, false).reverse();
  const lookAlikes = new Map(strays.map((stray) => [stray.meant, stray]));
  return errors.map((error) => {
    const stray = error.code === 'missing' ? lookAlikes.get(error.key) : undefined;
    return stray ? { ...error, hints: [...(error.hints ?? []), didYouMean(stray, load)] } : error;
  });
}
