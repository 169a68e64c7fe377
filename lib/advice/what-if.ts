import { statSync } from 'node:fs';
import { bindClasses } from '../binding/bind';
import type { Entry } from '../formats/entry';
import { parseEnv } from '../formats/env';
import { formatOf, parseFile } from '../formats/formats';
import { Input } from '../formats/input';
import { type Change, changesIn } from '../inspection/changes';
import { Findings, orUndefined } from '../problems/finding';
import { initializersIn } from '../slots/defaults';
import { type Load, newLoad, type Slot } from '../slots/model';
import { allSlots } from '../slots/slot';
import type { EnvFile } from '../sources/copies';
import { Disk } from '../sources/disk';
import { Environment } from '../sources/environment';
import type { Layers } from '../sources/layers';
import { type Path, pathAt } from '../sources/location';
import type { Source } from '../sources/source';
import { Table } from '../sources/table';

// A file that is not read, or is read too early, is only worth a warning if it would make a difference. This file finds out.

/** The fields of these classes to which other sources would give another value. */
export function changesWith(other: Layers, roots: readonly Slot[], load: Load): Change[] {
  const keptInitializers = initializersIn(allSlots(roots));
  const trial = { ...newLoad(other, [...load.listed]), keptInitializers };
  const types = new Set([...load.listed, ...roots.map(({ field }) => field.owner)]);
  bindClasses(trial, [...types], new Findings());
  return roots.flatMap((root) => changesIn(root, trial.roots.get(root.field.owner)));
}

/** The sources that a load would have, if it read one more file after the others of that kind. */
export function withFile(path: Path, layers: Layers): Layers {
  const { environments, sources, placeholders: expands } = layers;
  if (path.option === 'envFile') {
    const { envPrefix, emptyAsUnset } = layers;
    const options = { envPrefix, emptyAsUnset };
    const opening = { options, disk: new Disk(layers.cwd), findings: new Findings() };
    const traits = { kind: '.env', patchesLists: true, expands } as const;
    const added = new Environment(traits, readEnvFileQuietly(path.absolute), opening);
    const [real] = environments;
    return {
      ...layers,
      environments: environments.toSpliced(1, 0, added),
      sources: sources.flatMap((source) => (source === real ? [real, added] : source)),
    };
  }
  const entries = parseQuietly(readQuietly(path.absolute), path.absolute);
  const added = new Table({ kind: 'properties', expands }, entries);
  const firstFile = sources.findIndex(({ traits }) => traits.checked === 'any');
  const at = firstFile === -1 ? sources.length : firstFile;
  return { ...layers, sources: sources.toSpliced(at, 0, added) };
}

/** The sources that a load would have, if two of its `.env` files changed places. */
export function withEnvFilesSwapped(first: EnvFile, second: EnvFile, layers: Layers): Layers {
  const { envFiles, environments, sources } = layers;
  const [a, b] = [first, second].map((file) => environments.at(-1 - envFiles.indexOf(file)));
  const swap = <T extends Source>(source: T): T | Environment =>
    (source.id === a?.id ? b : source.id === b?.id ? a : undefined) ?? source;
  return { ...layers, environments: environments.map(swap), sources: sources.map(swap) };
}

export function readEnvFileQuietly(path: string): Map<string, Entry> {
  return (
    orUndefined(() => parseEnv(readQuietly(path), new Input(path))) ?? new Map<string, Entry>()
  );
}

/** The entries of all documents of a properties, YAML or JSON text. A malformed text has none. */
export function parseQuietly(text: string, path: string): Map<string, Entry> {
  const input = new Input(path);
  const parsed = orUndefined(() => parseFile(text, formatOf(text, 'auto', input), 'auto', input));
  return new Map(parsed?.documents.flatMap((entries) => [...entries]));
}

/** Only a plain file is opened, as some password managers make `.env` a pipe that waits. */
function readQuietly(path: string): string {
  const read = (): string | undefined =>
    statSync(path, { throwIfNoEntry: false })?.isFile()
      ? new Disk().text(pathAt(path, path), undefined, new Input(path))
      : undefined;
  return orUndefined(read) ?? '';
}
