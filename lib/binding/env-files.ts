import type { Entry } from '../formats/entry';
import { slotForEntry } from '../placeholders/look-up';
import { Findings } from '../problems/finding';
import { originOf } from '../problems/problem';
import { rootSlot } from '../schema/schema';
import { newLoad, Stage } from '../slots/model';
import type { OwnCopy } from '../sources/copies';
import type { Layers } from '../sources/layers';
import { Resolver } from './resolver';

/** The winning line for each name of the `.env` files: expanded, or else among those that `failed`. */
export function expandEnvFiles(layers: Layers): { copies: OwnCopy[]; failed: Entry[] } {
  // Only variables fill a placeholder here, as no class has been read yet.
  const load = newLoad({ ...layers, sources: layers.environments, overrides: [] });
  const resolver = new Resolver(load, new Findings());
  const root = rootSlot(Object);

  const copies = new Map<string, OwnCopy>();
  const failed = new Map<string, Entry>();
  for (const { path, entries } of layers.envFiles) {
    for (const [key, entry] of entries) {
      const source = layers.environments.find((each) => each.variable(key) === entry);
      const slot = source && slotForEntry({ entry, source }, root);
      if (slot) resolver.attempt(slot, Stage.Read);
      const text = slot && !slot.failure ? (slot.selection.reading?.text ?? '') : undefined;
      if (text === undefined) {
        copies.delete(key);
        failed.set(key, entry);
      } else if (slot?.selection.reading ?? !copies.has(key)) {
        copies.set(key, { path, entry: { key, text, ...originOf(entry), isLiteral: true } });
        failed.delete(key);
      }
    }
  }
  return { copies: [...copies.values()], failed: [...failed.values()] };
}
