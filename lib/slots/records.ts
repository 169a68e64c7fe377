import { LIMITS } from '../problems/limits';
import { schemaOf } from '../schema/schema';
import type { RecordShape, Shape } from '../schema/shape';
import type { Match, Query } from '../sources/source';
import { variableFor, withoutUnderscores } from '../sources/variable-name';

/** The names that the entries under a record's key give it, after those that its default has. */
export function namesIn(
  under: readonly Match[],
  shape: RecordShape,
  preset: readonly string[],
  query: Query,
): Set<string> {
  const names = new Set(preset);
  for (const match of under) {
    const name = match.byVariable ? undefined : nameInKey(match, shape.entry);
    if (name !== undefined) names.add(name);
  }
  if (!shape.fromEnv) return names;

  // A variable that sets an entry which is there already makes no second one.
  const spell = (name: string): string => withoutUnderscores(variableFor(name, ''));
  const known = new Set(Array.from(names, spell));
  for (const { entry, rest = '', byVariable } of under) {
    if (!byVariable || entry.text.trim() === '' || query.isTaken?.(entry.key, true)) continue;
    const name = nameInVariable(query.mayBeInFile ? rest.replace(/_FILE$/, '') : rest, shape.entry);
    if (!name || name !== name.toUpperCase() || known.has(spell(name))) continue;
    known.add(spell(name));
    names.add(name.toLowerCase());
  }
  return names;
}

function nameInKey({ rest = '', entry }: Match, shape: Shape): string | undefined {
  if (shape.kind === 'text') return rest;
  const end = rest.search(shape.kind === 'list' ? /\[/ : /\./);
  if (end !== -1) return rest.slice(0, end);
  // An empty `key.name=` is how an entry with nothing set in it is written.
  return shape.kind === 'list' || entry.text === '' ? rest : undefined;
}

/** In `EU_WEST_BIND_DN`, the name is the fewest words that leave a field of the entry. */
function nameInVariable(rest: string, shape: Shape): string | undefined {
  const words = rest.split('_').filter((word) => word !== '');
  for (let count = 1; count <= words.length; count++) {
    if (spells(words.slice(count), shape)) return words.slice(0, count).join('_');
  }
  return undefined;
}

/** Whether these words are the rest of a variable that lies in a value of this shape. */
function spells(words: readonly string[], shape: Shape): boolean {
  if (words.length > LIMITS.depth) return false;
  if (words.length === 0) return shape.kind === 'text' || shape.kind === 'list';
  if (shape.kind === 'text') return false;
  if (shape.kind === 'record') return true;
  if (shape.kind === 'list') {
    return /^\d+$/.test(words[0] ?? '') && spells(words.slice(1), shape.item);
  }
  return schemaOf(shape.type).fields.some((field) =>
    [field.key, ...field.synonyms, ...field.aliases].some((key) => {
      const letters = withoutUnderscores(variableFor(key, ''));
      const count = words.findIndex((_, last) => words.slice(0, last + 1).join('') === letters) + 1;
      const rest = words.slice(count);
      return (
        count > 0 &&
        (spells(rest, field.shape) || (field.secret === true && rest.join() === 'FILE'))
      );
    }),
  );
}
