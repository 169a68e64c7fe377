import type { Entry } from '../formats/entry';
import { Findings } from '../problems/finding';
import type { Layout } from '../slots/lay-out';
import type { Load } from '../slots/load';
import { queryOf } from '../slots/query';
import { about, type Reading, type Slot } from '../slots/slot';
import { Key, loosen } from '../sources/key';
import { type Match, queryFor, type Source } from '../sources/source';
import { DeclaredKeys } from './declared-keys';
import { fixedNameOf, hasPlaceholder, parseTemplate, placeholdersIn } from './template';

/** Finds what `${name}` stands for: an override, else a variable of that name, else a key. */
export class LookUp {
  private readonly declared: DeclaredKeys;

  constructor(
    private readonly load: Load,
    private readonly layout: Layout,
    private readonly findings: Findings,
  ) {
    this.declared = new DeclaredKeys(load);
  }

  /**
   * @param within The text that holds the placeholder.
   * @param asker The slot whose value needs that text.
   */
  find(name: string, within: Reading, asker: Slot): Match | Slot | undefined {
    const { layers } = this.load;
    const alike = this.declared.alike(name, asker);
    const declared = alike.find(({ key }) => answersTo(key, name));
    // `m.foo` is another entry of a record than `m.Foo`, though the two match loosely.
    const isMeant = ({ entry }: Match): boolean =>
      entry.key === name ||
      (declared
        ? answersTo(declared.key, entry.key, true)
        : !alike.some(({ key }) => key.accepts(entry.key)));

    const first =
      entriesNamed(name, [layers.overrides]).find(isMeant) ?? this.variable(name, asker);
    if (first) return first;

    // An entry never resolves to itself, but it can build on what it replaces.
    const { slot, match } = within;
    if (slot && answersTo(slot.key, name)) return match && this.layout.below(slot, match);
    const matches = entriesNamed(name, layers.sources).filter(isMeant);
    const own = matches.findIndex(({ entry }) => entry === match?.entry);
    if (own !== -1) return matches[own + 1];
    if (!declared) return matches[0];
    return !match && loosen(name) === slot?.key.loose ? undefined : declared;
  }

  /** For a secret, `NAME_FILE` stands in for `NAME`, as it does for the field's own variable. */
  private variable(name: string, asker: Slot): Match | undefined {
    const { layers } = this.load;
    const source = layers.environment;
    const variable = source.variable(name);
    const inFile = asker.secret ? source.fromFile(name, queryOf(asker, layers)) : undefined;
    if (inFile && variable?.text) {
      const message = `reads ${name}, though ${name}_FILE is set too: unset one of them`;
      this.findings.warn({ code: 'ambiguous', message, ...about(asker), origin: inFile });
    }
    const entry = variable?.text ? variable : (inFile ?? variable);
    return entry && { entry, source };
  }
}

function answersTo(key: Key, name: string, loosely = !isVariableLike(name)): boolean {
  return [key, ...key.others].some(
    (each) => each.text === name || (loosely && each.loose === loosen(name) && each.accepts(name)),
  );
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
