import { Findings } from '../problems/finding';
import { Key, loosen } from '../sources/key';
import type { Layers } from '../sources/layers';
import { type Match, queryFor, type Source } from '../sources/source';
import type { Site } from './site';
import type { Slot } from './slot';

/** What `${name}` stands for: an override, else a variable of that name, else a key. */
export function referentOf(name: string, site: Site, layers: Layers): Match | Slot | undefined {
  const [override] = entriesNamed(name, [layers.overrides]);
  if (override) return override;
  const variable = layers.environment.variable(name);
  if (variable) return { entry: variable, source: layers.environment };

  const matches = entriesNamed(name, layers.sources);
  const own = matches.findIndex(({ entry }) => entry === site.entry);
  // An entry never resolves to itself, but it can build on the one that it replaces.
  if (own !== -1) return matches[own + 1];
  const declared = site.scope.find(name, !isVariableLike(name));
  if (!declared) return matches[0];
  return declared === site.slot || (!site.entry && loosen(name) === loosen(site.key))
    ? undefined
    : declared;
}

/** The entries that a placeholder's name matches, the highest first. */
export function entriesNamed(name: string, sources: readonly Source[]): Match[] {
  const query = queryFor(Key.of(name));
  const matches = sources.flatMap((source) => source.find(query, new Findings()));
  return isVariableLike(name) ? matches.filter(({ entry }) => entry.key === name) : matches;
}

/** `${HOST:localhost}` asks for a variable, and must not pick up some key `host`. */
function isVariableLike(name: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(name);
}
