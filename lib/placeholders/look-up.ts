import type { Entry } from '../formats/entry';
import { Findings } from '../problems/finding';
import type { Load } from '../slots/load';
import type { Reading, Slot } from '../slots/slot';
import { Key, loosen } from '../sources/key';
import type { Layers } from '../sources/layers';
import { type Match, queryFor, type Source } from '../sources/source';
import { fixedNameOf, hasPlaceholder, parseTemplate, placeholdersIn } from './template';

/**
 * What `${name}` stands for: an override, else a variable of that name, else a key.
 *
 * @param within The text that holds the placeholder.
 * @param alike The declared keys that match the name loosely.
 */
export function lookUp(
  name: string,
  within: Reading,
  alike: readonly Slot[],
  layers: Layers,
): Match | Slot | undefined {
  const [override] = entriesNamed(name, [layers.overrides]);
  if (override) return override;
  const variable = layers.environment.variable(name);
  if (variable) return { entry: variable, source: layers.environment };

  const matches = entriesNamed(name, layers.sources);
  const own = matches.findIndex(({ entry }) => entry === within.match?.entry);
  // An entry never resolves to itself, but it can build on the one that it replaces.
  if (own !== -1) return matches[own + 1];
  const declared = alike.find(
    ({ key }) => key.text === name || (!isVariableLike(name) && key.accepts(name)),
  );
  if (!declared) return matches[0];
  const isOwnDefault = !within.match && loosen(name) === within.slot?.key.loose;
  return declared === within.slot || isOwnDefault ? undefined : declared;
}

/** The entries that a placeholder's name matches, the highest first. */
function entriesNamed(name: string, sources: readonly Source[]): Match[] {
  const query = queryFor(Key.of(name));
  const matches = sources.flatMap((source) => source.find(query, new Findings()));
  return isVariableLike(name) ? matches.filter(({ entry }) => entry.key === name) : matches;
}

/** `${HOST:localhost}` asks for a variable, and must not pick up some key `host`. */
function isVariableLike(name: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(name);
}

/**
 * The entries that a placeholder could read, even if this time it lost or was not needed.
 * Otherwise setting a variable in production could turn a key into an unknown one.
 */
export function namedByPlaceholders({ slots, read, layers }: Load): Set<Entry> {
  const named = new Set<Entry>();
  if (!layers.placeholders) return named;
  const defaults = slots.flatMap(({ byDefault }) => byDefault?.text ?? []);
  const texts = new Set([...defaults, ...Array.from(read, ({ text }) => text)]);
  for (const text of texts) {
    if (!hasPlaceholder(text)) continue;
    for (const placeholder of placeholdersIn(parseTemplate(text) ?? [])) {
      for (const { entry } of entriesNamed(fixedNameOf(placeholder) ?? '', layers.sources)) {
        named.add(entry);
        texts.add(entry.text);
      }
    }
  }
  return named;
}
