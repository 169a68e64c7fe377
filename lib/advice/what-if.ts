import { statSync } from 'node:fs';
import { bindClasses } from '../binding/bind';
import type { Entry } from '../formats/entry';
import { parseEnv } from '../formats/env';
import { formatOf, parseFile } from '../formats/formats';
import { Input } from '../formats/input';
import { changesIn } from '../inspection/changes';
import { Findings, orUndefined } from '../problems/finding';
import { initializersIn } from '../slots/defaults';
import { type Load, newLoad, type Slot } from '../slots/model';
import { allSlots } from '../slots/slot';
import { Disk } from '../sources/disk';
import { Environment } from '../sources/environment';
import type { Layers } from '../sources/layers';
import { type Path, pathAt } from '../sources/location';
import { Table } from '../sources/table';

// A file that is not read is only worth a warning if it would make a difference. This file finds out.

/** Whether other sources would give any field of these classes another value. */
export function wouldChangeValues(other: Layers, roots: readonly Slot[], load: Load): boolean {
  const keptInitializers = initializersIn(allSlots(roots));
  const trial = { ...newLoad(other, [...load.listed]), keptInitializers };
  const types = new Set([...load.listed, ...roots.map(({ field }) => field.owner)]);
  bindClasses(trial, [...types], new Findings());
  return roots.some((root) => changesIn(root, trial.roots.get(root.field.owner)).length > 0);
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
