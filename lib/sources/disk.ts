import {
  closeSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  statSync,
} from 'node:fs';
import { sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { decode } from '../formats/decode';
import type { Entry } from '../formats/entry';
import { Input } from '../formats/input';
import { Budget } from '../problems/budget';
import { Failure, type Finding, type Findings, orUndefined, reasonOf } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { type Origin, originOf } from '../problems/problem';
import type { ForeignCopies } from './copies';
import type { Path } from './location';
import type { SourceOptions } from './options';

/** A buffer of this size is small enough to come from Node's pool. */
const FIRST_READ = 4000;

/** What a load found at a path. */
export interface Visit {
  readonly path: Path;
  readonly state: 'absent' | 'unreadable' | 'empty' | 'filled';
}

/** What each source is opened with. */
export interface Opening {
  readonly options: SourceOptions;
  readonly disk: Disk;
  readonly findings: Findings;
}

/** The file system, as one load reads it. */
export class Disk {
  readonly budget = new Budget();
  /** The record of every file and folder that the load looked for, by absolute path. */
  readonly visits = new Map<string, Visit>();
  /** The real path of each path that was used, taken just before the path was read. */
  private readonly targets = new Map<string, string | undefined>();

  /**
   * @param cwd The folder that relative paths start from. A reload keeps the first load's folder.
   * Absolute paths work even if the working directory has been deleted.
   * @param stamps For `watch`: collects the state of each path just before the path is read.
   * @param copies The variables that were copied from `.env` files. A reload keeps these too.
   * @param pipes What each named pipe has given. A second read would wait for a writer, for ever.
   */
  constructor(
    readonly cwd = orUndefined(() => process.cwd()) ?? sep,
    readonly stamps?: Map<string, string>,
    readonly copies: ForeignCopies = new Map(),
    private readonly pipes = new Map<string, Buffer>(),
  ) {}

  /** The disk for another load. */
  again(stamps: Map<string, string> | undefined): Disk {
    return new Disk(this.cwd, stamps, this.copies, this.pipes);
  }

  /**
   * Notes the state of a path that is about to be read.
   *
   * @returns A function that marks the path as used by this load.
   */
  look({ absolute }: Path): () => void {
    const target = targetOf(absolute);
    const stamp = this.stamps && stampOf(absolute);
    return () => {
      if (!this.targets.has(absolute)) this.targets.set(absolute, target);
      if (stamp !== undefined) this.stamps?.set(absolute, stamp);
    };
  }

  record(path: Path, state: Visit['state']): void {
    this.visits.set(path.absolute, { path, state });
  }

  /** Records that a path was read, and how many entries it has. */
  recordCount(path: Path, count: number): void {
    this.record(path, count === 0 ? 'empty' : 'filled');
  }

  /** A path that now leads to another file, as after Kubernetes has swapped a volume's `..data`. */
  swappedPath(): string | undefined {
    if (this.targets.size < 2) return undefined;
    return [...this.targets].find(([path, target]) => targetOf(path) !== target)?.[0];
  }

  /** A file's text, or `undefined` for an optional file that is absent. */
  text(path: Path, encoding: string | undefined, input: Input): string | undefined {
    this.look(path)();
    this.record(path, 'unreadable'); // The caller records what the file holds, once that is known.
    return this.read(path, encoding, input, input);
  }

  /**
   * Reads a file that holds one value. Any error is kept in the entry, until a field takes the
   * entry.
   */
  valueFile(key: string, origin: Origin, path: Path): { entry: Entry; use: () => void } {
    const input = new Input(path.shown);
    const count = this.look(path);
    const whole = input.findings.attempt(() => this.read(path, undefined, input, origin)) ?? '';
    const text = /^([^\r\n]*)(?:\r\n?|\n)$/.exec(whole)?.[1] ?? whole;
    const { errors, warnings } = input.findings;
    return {
      entry: {
        key,
        text,
        ...originOf(origin),
        errors,
        warnings,
        isFileContent: true,
        isLiteral: true,
      },
      use: () => {
        count();
        this.recordCount(path, text.trim().length);
      },
    };
  }

  private read(
    path: Path,
    encoding: string | undefined,
    input: Input,
    at: Origin,
  ): string | undefined {
    let bytes: Buffer;
    try {
      bytes = readBytes(path.absolute, this.pipes);
    } catch (error) {
      if (path.option && isAbsent(error)) this.record(path, 'absent');
      if (path.optional && isAbsent(error)) return undefined;
      throw new Failure({ ...unreadableFinding(path, error), origin: at });
    }
    const text = decode(bytes, encoding, input);
    this.budget.spend('characters', text.length, at);
    return text;
  }
}

/**
 * A text that changes after any write, a save by rename, or a swap of a link on the way. For a
 * folder, the text changes with the names in the folder.
 */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (!stats) return 'absent';
    if (stats.isDirectory()) return `/${namesIn(path).join('/')}`;
    return stats.isFile() ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : 'pipe';
  } catch {
    return 'absent';
  }
}

/** Skipping dotted names leaves out the `..data` link and dated folder of a Kubernetes volume. */
export function namesIn(folder: string): string[] {
  return readdirSync(folder)
    .filter((name) => !name.startsWith('.'))
    .sort();
}

function targetOf(path: string): string | undefined {
  return orUndefined(() => realpathSync.native(path));
}

/**
 * A file's bytes, up to one byte past the limit. The bytes are counted as they come, because a pipe
 * or a device has no size, and may have no end.
 */
function readBytes(path: string, pipes: Map<string, Buffer>): Buffer {
  const kept = pipes.get(path);
  if (kept && stampOf(path) === 'pipe') return kept;
  const descriptor = openSync(path, 'r');
  try {
    const max = LIMITS.fileBytes + 1;
    let buffer = Buffer.allocUnsafe(FIRST_READ);
    let length = 0;
    while (length < max) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(max, length * 4));
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) break;
      length += count;
    }
    const bytes = buffer.subarray(0, length);
    if (fstatSync(descriptor).isFIFO()) pipes.set(path, bytes);
    return bytes;
  } finally {
    closeSync(descriptor);
  }
}

export function isAbsent(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR';
}

const HINTS: Readonly<Record<string, string[]>> = {
  EISDIR: ['it is a folder: name a file, or use the directory option'],
  ERR_ACCESS_DENIED: ["Node's permission model denies it: add it to --allow-fs-read"],
  ELOOP: ['its links form a loop'],
};

export function unreadableFinding({ shown, absolute }: Path, error: unknown): Finding {
  const { code = '', errno = 0 } = error as NodeJS.ErrnoException;
  const description = getSystemErrorMap().get(errno)?.[1];
  return {
    code: 'file',
    message: `cannot read ${absolute}: ${description ? `${description} (${code})` : reasonOf(error)}`,
    hints: HINTS[code],
    origin: { source: shown },
  };
}
