import type { Load } from '../../slots/load';

/** A quick look before the search: false if there is surely nothing that was set and not read. */
export function mayHaveUnread({ layers, read, unpacked, slots }: Load): boolean {
  const { sources, environments, envPrefix } = layers;
  if (envPrefix !== undefined || unpacked.length > 0) return true;
  for (const source of sources) {
    if (source.traits.masked) return true; // One mounted file may be taken by two keys.
    for (const entry of source.entries()) if (!read.has(entry)) return true;
  }
  return (
    environments
      .slice(1)
      .some((source) => source.startingWith('').some((entry) => !read.has(entry))) ||
    slots.some(({ field }) => field.variables.length > 0)
  );
}
