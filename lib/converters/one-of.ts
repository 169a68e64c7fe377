import { type Converter, refusal } from './converter';

type Choice = string | number;
export type Choices = readonly Choice[] | Readonly<Record<string, Choice>>;
type Spelling = readonly [text: string, value: Choice];

/**
 * The steps of matching: first ignore letter case, then also `-` and `_` between words. The `-` of
 * `-1` and the `_` of `1_000` are kept.
 */
const NORMALIZATIONS = [
  (text: string): string => text.toLowerCase(),
  (text: string): string =>
    text.toLowerCase().replace(/(?<=\p{L})[-_](?=[\p{L}\d])|(?<=\d)[-_](?=\p{L})/gu, ''),
];

/** One of a list's items, or of an enum's values or names. */
export function oneOf(choices: Choices): Converter<Choice> {
  const members = Array.isArray(choices) ? [] : membersOf(choices);
  const values: readonly Choice[] = Array.isArray(choices)
    ? choices
    : members.map(([, value]) => value);
  const spellings = [...values.map((value): Spelling => [String(value), value]), ...members];
  const format = (value: Choice): string => {
    const name = typeof value === 'number' && members.find((member) => member[1] === value)?.[0];
    return name || String(value);
  };
  const listed = [...new Set(values.map(format))].join(', ');

  return {
    name: `one of ${listed}`,
    narrow: true,
    choices: [...new Set([...values.map(format), ...spellings.map(([spelling]) => spelling)])],
    harmless: true,
    parse(text) {
      const exact = spellings.find(([spelling]) => spelling === text || spelling === text.trim());
      if (exact) return exact[1];
      for (const normalize of NORMALIZATIONS) {
        const [first, ...others] = spellings.filter(
          ([spelling]) => normalize(spelling) === normalize(text.trim()),
        );
        if (first && others.every(([, value]) => value === first[1])) return first[1];
      }
      throw refusal(`is not one of ${listed}`);
    },
    format,
  };
}

/**
 * The choices of a list or an enum. A numeric enum also maps each number back to its name, and
 * those pairs are left out.
 */
function membersOf(choices: Choices): Spelling[] {
  const byName = choices as Readonly<Record<string, Choice>>;
  return Object.entries(byName).filter(
    ([name, value]) => typeof byName[value] !== 'number' || String(byName[value]) !== name,
  );
}
