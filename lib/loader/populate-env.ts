import { expandEnvFiles } from '../binding/env-files';
import { Findings } from '../problems/finding';
import { PropsError } from '../problems/props-error';
import { fits } from '../schema/option-rules';
import { writeCopies } from '../sources/copies';
import { Disk } from '../sources/disk';
import { type Layers, openLayers } from '../sources/layers';
import { LOAD_RULES, type LoadOptions } from './options';

/** Copies the variables of the `.env` files into `process.env`, with their placeholders expanded. */
export function populateEnv(layers: Layers): void {
  writeCopies(layers.envFiles, expandEnvFiles(layers).copies);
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
