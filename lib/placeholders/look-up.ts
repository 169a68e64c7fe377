import { type Entry, hasPlaceholder } from '../formats/entry';
import { Findings } from '../problems/finding';
import type { Load } from '../slots/load';
import { queryOf } from '../slots/query';
import { about, type Reading, type Slot } from '../slots/slot';
import type { StagedLayout } from '../slots/staged';
import { Environment } from '../sources/environment';
import { Key, loosen } from '../sources/key';
import { type Match, queryFor, type Source } from '../sources/source';
import { DeclaredKeys } from './declared-keys';
import { fixedNameOf, parseTemplate, placeholdersIn } from './template';

/** Finds what `${name}` stands for: an override, else a variable of that name, else a key. */
export class LookUp {
  private readonly declared: DeclaredKeys;

  constructor(
    private readonly load: Load,
    private readonly layout: StagedLayout,
    private readonly findings: Findings,
  ) {
    this.declared = new DeclaredKeys(load);
  }

  /**
   * @param within The text that holds the placeholder.
   * @param asker The slot whose value needs that text.
   * @param standsIn The placeholder is the whole value and has a fallback, so it acts as `env`.
   */
  find(name: string, within: Reading, asker: Slot, standsIn: boolean): Match | Slot | undefined {
    const alike = this.declared.alike(name, asker);
    const declared = alike.find(({ key }) => answersTo(key, name));
    const found = this.first(name, declared, within, asker, standsIn);
    const entry = !declared && found && 'entry' in found ? found.entry : undefined;
    if (entry && entry.key !== name && alike.some(({ key }) => key.accepts(entry.key))) {
      const message = `a placeholder finds ${entry.key} by another spelling, though a record's names are exact: spell it the same`;
      this.findings.warn({ code: 'ambiguous', message, ...about(asker), origin: within.origin });
    }
    return found;
  }

  /** @param declared The slot whose key the name is, if there is one. */
  private first(
    name: string,
    declared: Slot | undefined,
    within: Reading,
    asker: Slot,
    standsIn: boolean,
  ): Match | Slot | undefined {
    const { layers } = this.load;
    // `m.foo` is another entry of a record than `m.Foo`, though the two match loosely.
    const isMeant = ({ entry }: Match): boolean =>
      !declared || entry.key === name || answersTo(declared.key, entry.key, true);

    const override = entriesNamed(name, [layers.overrides]).find(isMeant);
    if (override) return override;
    const variables = this.variables(name, within, asker);
    const query = standsIn && within.slot && queryOf(within.slot, this.load);
    const variable = variables.find(
      ({ entry, source }) => !query || source.isMeantFor(query, entry, this.findings),
    );
    if (variables.length > 0) return variable;

    // An entry never resolves to itself, but it can build on what it replaces.
    const { slot, match } = within;
    if (slot && answersTo(slot.key, name)) return match && this.layout.below(slot, match);
    const matches = entriesNamed(name, layers.sources).filter(isMeant);
    const own = matches.findIndex(({ entry }) => entry === match?.entry);
    if (own !== -1 || !declared) {
      const next = matches[own + 1];
      const isSkipped =
        query &&
        next?.source instanceof Environment &&
        !next.source.isMeantFor(query, next.entry, this.findings);
      return isSkipped ? undefined : next;
    }
    return !match && loosen(name) === slot?.key.loose ? undefined : declared;
  }

  /**
   * The variables of a name, the highest first. For a secret, `NAME_FILE` stands in as it does for
   * `env`.
   */
  private variables(
    name: string,
    within: Reading,
    asker: Slot,
  ): (Match & { source: Environment })[] {
    const { environments, emptyAsUnset } = this.load.layers;
    const own = environments.findIndex(
      (source) => within.match && source.variable(name) === within.match.entry,
    );
    return environments.slice(own + 1).flatMap((source) => {
      const variable = source.variable(name);
      const inFile = asker.secret ? source.fromFile(name, queryOf(asker, this.load)) : undefined;
      if (inFile && variable?.text) {
        const message = `reads ${name}, though ${name}_FILE is set too: unset one of them`;
        this.findings.warn({ code: 'ambiguous', message, ...about(asker), origin: inFile });
      }
      const entry = variable?.text ? variable : (inFile ?? variable);
      const isSkipped = emptyAsUnset && entry?.text.trim() === '' && !entry.findings?.errors.length;
      return entry && !isSkipped ? { entry, source, byVariable: true } : [];
    });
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
export function isVariableLike(name: string): boolean {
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
  const texts = new Set([...defaults, ...layers.dormant, ...Array.from(read, ({ text }) => text)]);
  for (const text of texts) {
    if (!hasPlaceholder(text)) continue;
    for (const placeholder of placeholdersIn(parseTemplate(text) ?? [])) {
      const name = fixedNameOf(placeholder) ?? '';
      const variables = layers.environments.flatMap((source) =>
        [name, `${name}_FILE`].flatMap((each) => source.variable(each) ?? []),
      );
      for (const entry of [
        ...variables,
        ...entriesNamed(name, layers.sources).map((match) => match.entry),
      ]) {
        named.add(entry);
        texts.add(entry.text);
      }
    }
  }
  return named;
}
