import { statSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { orUndefined } from '../problems/finding';
import type { Origin } from '../problems/problem';
import type { ConfigClass, Load, Slot } from '../slots/model';
import { hasParts } from '../slots/slot';
import { viaOf } from '../slots/via';
import { filesAfter, locateEnvFiles } from '../sources/env-files';
import { profilesOf } from '../sources/files';
import type { Layers } from '../sources/layers';
import type { Path } from '../sources/location';
import { Unread } from './unread';
import { endingFinder, type UnusedName, unusedNames } from './unused-names';

// What a finished load has read and what it has not. These are no guesses, and hold no value.

export interface FileFacts {
  /** The files and folders that were read. */
  readonly read: readonly Path[];
  /** The optional files and folders that the options name, and that were not found. */
  readonly absent: readonly Path[];
  /** The files that `envFile: true` would read, that exist, and that were not read. */
  readonly notRead: readonly Path[];
}

export interface Facts extends FileFacts {
  readonly cwd: string;
  readonly profiles: readonly string[];
  /** Some file is chosen by a profile, so it matters that there is none. */
  readonly lacksProfile: boolean;
  /** How many values each source has given, by the source's name. */
  readonly counts: ReadonlyMap<string, number>;
  /** The keys that have kept their default. A key for which an unused name may be meant comes first. */
  readonly defaults: readonly string[];
  /** The keys of optional fields that nothing sets, in the same order. */
  readonly unset: readonly string[];
  /** A name that may be meant for one of those keys comes first. */
  readonly unused: readonly UnusedName[];
}

/** The name that all real variables are counted under. */
const VARIABLES = 'variables';

/** @param expected Classes whose keys count as read even if a test has replaced the class. */
export function factsOf(load: Load, expected?: Iterable<ConfigClass>): Facts {
  const files = fileFactsOf(load);
  const counts = new Map(files.read.map(({ shown }) => [shown, 0]));
  const open: Slot[] = [];
  for (const slot of [...load.roots.values()].flatMap(leavesOf)) {
    const source = sourceOf(slot, files.read);
    if (source === undefined) open.push(slot);
    else counts.set(source, (counts.get(source) ?? 0) + 1);
  }

  const unused = unusedNames(new Unread(load, expected));
  const findFields = endingFinder(open);
  const meant = new Map(
    unused.map((name) => [name, name.isHidden ? [] : findFields(name.entry.key)]),
  );
  const suspects = new Set([...[...meant.values()].flat(), ...open]);
  const keysOf = (hasValue: boolean): string[] =>
    [...suspects]
      .filter(({ built }) => (built.value !== undefined) === hasValue)
      .map(({ key }) => key.text);
  const rankOf = (name: UnusedName): number => (meant.get(name)?.length ? 0 : 1);
  return {
    ...files,
    cwd: load.cwd,
    profiles: load.profiles,
    lacksProfile: load.profiles.length === 0 && load.paths.some((path) => path.profiles),
    counts,
    defaults: keysOf(true),
    unset: keysOf(false),
    unused: unused.toSorted((a, b) => rankOf(a) - rankOf(b)),
  };
}

export function fileFactsOf(layers: Layers): FileFacts {
  const visits = [...layers.visits.values()].filter(({ path }) => path.option);
  const isListed = ({ profile, isLocal }: Path): boolean => profile === undefined && !isLocal;
  return {
    read: visits
      .filter(({ state }) => state === 'filled' || state === 'empty')
      .map(({ path }) => path),
    absent: visits
      .filter(({ path, state }) => state === 'absent' && path.optional && isListed(path))
      .map(({ path }) => path),
    notRead: conventionalFiles(layers).filter(
      ({ absolute }) => !layers.visits.has(absolute) && isFile(absolute),
    ),
  };
}

/** The four files of `envFile: true`, in the base folder and beside each listed `.env` file. */
function conventionalFiles({ baseDir, paths, profiles, nodeEnv, cwd }: Layers): Path[] {
  const beside = paths
    .filter(({ option }) => option === 'envFile')
    .map(({ shown }) => dirname(shown));
  const stages = [...profiles, ...profilesOf(nodeEnv)];
  const all = [baseDir, ...beside]
    .flatMap((folder) => locateEnvFiles({ envFile: true, baseDir: folder }, cwd))
    .flatMap((base) => [base, ...filesAfter(base, stages)]);
  return [...new Map(all.map((path) => [path.absolute, path])).values()];
}

function isFile(path: string): boolean {
  return orUndefined(() => statSync(path, { throwIfNoEntry: false })?.isDirectory()) === false;
}

/** The slots that hold one value each. An optional class that nothing sets counts as one. */
function leavesOf(slot: Slot): Slot[] {
  const { children } = slot.layout;
  if (hasParts(slot) && children.length > 0) return children.flatMap(leavesOf);
  return slot.parent ? [slot] : [];
}

/** The name of the source that has set a slot, or `undefined` if none has. */
function sourceOf({ selection: { reading } }: Slot, read: readonly Path[]): string | undefined {
  // A default such as `${PORT:80}` is not kept if `PORT` is set.
  const origin: Origin | undefined =
    reading?.match?.entry ?? viaOf(reading)?.find(({ source }) => source !== 'default');
  if (!origin || origin.source === 'default') return undefined;
  const { source, line } = origin;
  if (line !== undefined) return source;
  if (source.startsWith('env ')) return VARIABLES;
  const holdsIt = ({ option, shown }: Path): boolean =>
    option === 'directory' && source.startsWith(join(shown, sep));
  return read.find(holdsIt)?.shown ?? source;
}
