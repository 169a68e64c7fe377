import type { Shape } from '../schema/shape';
import type { Key } from '../sources/key';
import type { Match, Source } from '../sources/source';

/**
 * The names that the sources give a record with entries of this shape, the lowest source's first.
 */
export function namesUnder(key: Key, shape: Shape, sources: readonly Source[]): string[] {
  return sources
    .filter(({ traits }) => !traits.lossyNames)
    .reverse()
    .flatMap((source) => source.under(key, '.'))
    .flatMap((child) => nameIn(child, shape) ?? []);
}

function nameIn({ rest = '', entry }: Match, shape: Shape): string | undefined {
  if (shape.kind === 'text') return rest;
  const end = rest.search(shape.kind === 'list' ? /\[/ : /\./);
  if (end !== -1) return rest.slice(0, end);
  // An empty `key.name=` is how an entry with nothing set in it is written.
  return shape.kind === 'list' || entry.text === '' ? rest : undefined;
}
