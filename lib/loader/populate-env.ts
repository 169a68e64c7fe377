import { Resolver } from '../binding/resolver';
import { slotForEntry } from '../placeholders/look-up';
import { Findings } from '../problems/finding';
import { originOf } from '../problems/problem';
import { PropsError } from '../problems/props-error';
import { fits } from '../schema/option-rules';
import { rootSlot } from '../schema/schema';
import { newLoad, Stage } from '../slots/model';
import { type OwnCopy, writeCopies } from '../sources/copies';
import { Disk } from '../sources/disk';
import { type Layers, openLayers } from '../sources/layers';
import { LOAD_RULES, type LoadOptions } from './options';

/** Copies the variables of the `.env` files into `process.env`, with their placeholders expanded. */
export function populateEnv(layers: Layers): void {
  // Only variables fill a placeholder here, as no class has been read yet.
  const load = newLoad({ ...layers, sources: layers.environments, overrides: [] });
  const resolver = new Resolver(load, new Findings());
  const root = rootSlot(Object);

  const copies = new Map<string, OwnCopy>();
  for (const { path, entries } of layers.envFiles) {
    for (const [key, entry] of entries) {
      const source = layers.environments.find((each) => each.variable(key) === entry);
      const slot = source && slotForEntry({ entry, source }, root);
      if (slot) resolver.attempt(slot, Stage.Read);
      const text = slot && !slot.failure ? (slot.selection.reading?.text ?? '') : undefined;
      if (text === undefined) copies.delete(key);
      else if (slot?.selection.reading ?? !copies.has(key)) {
        copies.set(key, { path, entry: { key, text, ...originOf(entry), isLiteral: true } });
      }
    }
  }
  writeCopies(layers.envFiles, copies.values());
}

/** Populates `process.env` as `forRoot` is called. Problems are left to the load at boot. */
export function populateEnvEarly(options: LoadOptions): void {
  if (!fits(options, LOAD_RULES)) return;
  const { envFile, profile, env, baseDir, encoding, placeholders, emptyAsUnset } = options;
  const variables = { envFile, profile, env, baseDir, encoding, placeholders, emptyAsUnset };
  const opening = { options: variables, disk: new Disk(), findings: new Findings() };
  try {
    populateEnv(openLayers(opening));
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
  }
}
