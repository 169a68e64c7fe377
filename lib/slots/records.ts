import type { Shape } from '../schema/shape';
import type { Match } from '../sources/source';

/** The names that the entries under a record's key give it, where its entries have this shape. */
export function namesIn(under: readonly Match[], shape: Shape): string[] {
  return under.flatMap((match) => nameIn(match, shape) ?? []);
}

function nameIn({ rest = '', entry, source }: Match, shape: Shape): string | undefined {
  if (source.traits.lossyNames) return undefined;
  if (shape.kind === 'text') return rest;
  const end = rest.search(shape.kind === 'list' ? /\[/ : /\./);
  if (end !== -1) return rest.slice(0, end);
  // An empty `key.name=` is how an entry with nothing set in it is written.
  return shape.kind === 'list' || entry.text === '' ? rest : undefined;
}
