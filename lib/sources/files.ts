import { extname } from 'node:path';
import type { Entry } from '../formats/entry';
import { parseFile } from '../formats/formats';
import type { FormatOptions, Parsed } from '../formats/properties/parse';
import type { Findings } from '../problems/finding';
import type { Disk } from './disk';
import { type Path, pathAt } from './location';

export interface FileOptions extends FormatOptions {
  /**
   * A name, a comma list or an array. After all files, `app-NAME.properties` beside each is laid
   * on top where it exists. Later profiles win.
   */
  readonly profile?: string | readonly string[] | undefined;
  /** Makes an error of a file key that nothing reads, and of a profile that matches no file. */
  readonly strict?: boolean | undefined;
}

interface PropertiesFile extends Parsed<Entry> {
  readonly path: Path;
}

export interface Files {
  /** From the lowest to the highest. */
  readonly read: readonly PropertiesFile[];
  /** No file is missing or unreadable. */
  readonly complete: boolean;
}

export function profilesOf(profile: FileOptions['profile'] = []): string[] {
  const names = [profile].flat().flatMap((list) => list.split(','));
  return names.map((name) => name.trim()).filter((name) => name !== '');
}

/** Reads the files, then each profile's. */
export function readFiles(
  paths: readonly Path[],
  options: FileOptions,
  disk: Disk,
  findings: Findings,
): Files {
  const outcomes = new Map<string, Outcome>();
  const read = new Set<PropertiesFile>();
  const lay = (path: Path): boolean => {
    const known = outcomes.get(path.absolute);
    const outcome =
      known === undefined || known === 'absent' ? readFile(path, options, disk, findings) : known;
    outcomes.set(path.absolute, outcome);
    if (typeof outcome === 'object') {
      read.delete(outcome); // A file that is named twice takes its later place.
      read.add(outcome);
    }
    return outcome !== 'absent';
  };
  const isComplete = (): boolean => ![...outcomes.values()].includes('failed');

  paths.forEach(lay);
  for (const profile of profilesOf(options.profile)) {
    const beside = paths.map((path) => forProfile(path, profile));
    if (beside.map(lay).includes(true) || !isComplete()) continue;
    findings[options.strict ? 'error' : 'warn']({
      code: 'file',
      message: `the profile "${profile}" matches no file`,
      hints: beside.map(({ absolute }) => `looked for ${absolute}`),
    });
  }
  return { read: [...read], complete: isComplete() };
}

type Outcome = PropertiesFile | 'absent' | 'failed';

function readFile(path: Path, format: FormatOptions, disk: Disk, findings: Findings): Outcome {
  const text = disk.text(path, format.encoding, findings);
  if (typeof text !== 'string') return text === null ? 'absent' : 'failed';
  return { path, ...parseFile(text, path.shown, format, findings, disk.budget) };
}

function forProfile({ shown, absolute }: Path, profile: string): Path {
  const extension = extname(absolute);
  return pathAt(`${shown.slice(0, shown.length - extension.length)}-${profile}${extension}`, true);
}
