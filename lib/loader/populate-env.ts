import type { Entry } from '../formats/entry';
import { Reader } from '../placeholders/reader';
import { soleNameIn } from '../placeholders/template';
import { Findings } from '../problems/finding';
import { originOf } from '../problems/problem';
import { PropsError } from '../problems/props-error';
import { mistakesIn } from '../schema/option-rules';
import type { Load } from '../slots/load';
import { Secrets } from '../slots/secrets';
import { StagedLayout } from '../slots/staged';
import { writeCopies } from '../sources/copies';
import { Disk } from '../sources/disk';
import { type Layers, openLayers } from '../sources/layers';
import { Table } from '../sources/table';
import { LOAD_RULES, type LoadOptions } from './options';

/** Copies the variables of the `.env` files into `process.env`, with their placeholders expanded. */
export function populateEnv(layers: Layers): void {
  // Only variables fill a placeholder here, as no class has been read yet.
  const onlyVariables = {
    ...layers,
    sources: layers.environments,
    overrides: new Table({}, new Map()),
  };
  const load: Load = {
    layers: onlyVariables,
    listed: new Set(),
    roots: new Map(),
    slots: [],
    read: new Set(),
    unpacked: [],
    secrets: new Secrets([], soleNameIn),
  };
  const findings = new Findings();
  const layout = new StagedLayout(load, findings, new Set());
  const asker = layout.root(Object);
  const reader = new Reader(load, layout, { derive: () => undefined }, findings);

  const copies = new Map<string, { path: string; entry: Entry }>();
  for (const { path, entries } of layers.envFiles) {
    for (const [key, entry] of entries) {
      const source = layers.environments.find((each) => each.variable(key) === entry);
      const text = source && reader.read({ entry, source }, undefined, asker)?.text;
      if (text === undefined) copies.delete(key);
      else if (!(layers.emptyAsUnset && text.trim() === '' && copies.has(key))) {
        copies.set(key, { path, entry: { key, text, ...originOf(entry), isLiteral: true } });
      }
    }
  }
  writeCopies(
    layers.envFiles.map(({ path }) => path),
    [...copies.values()],
  );
}

/** For `forRoot`, which loads only at boot. That load reports whatever is wrong here. */
export function populateEnvEarly(options: LoadOptions): void {
  if (mistakesIn(options, LOAD_RULES).length > 0) return;
  const { envFile, env, baseDir, encoding, placeholders, emptyAsUnset } = options;
  const variables = { envFile, env, baseDir, encoding, placeholders, emptyAsUnset };
  try {
    populateEnv(openLayers(variables, [], new Disk(), new Findings()));
  } catch (error) {
    if (!(error instanceof PropsError)) throw error;
  }
}
