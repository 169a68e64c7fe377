import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { sep } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import { decode } from '../formats/decode';
import type { Entry } from '../formats/entry';
import { Budget } from '../problems/budget';
import { Failure, type Finding, Findings, reasonOf } from '../problems/finding';
import { LIMITS } from '../problems/limits';
import { type Origin, originOf } from '../problems/problem';
import type { ForeignCopies } from './copies';
import type { Path } from './location';

/** Small enough to come from the pool that Node keeps. */
const FIRST_READ = 4000;

/** The file system, as one load reads it. */
export class Disk {
  readonly budget = new Budget();

  /**
   * @param cwd What relative paths start from. A reload keeps that of the first load.
   * @param stamps For `watch`: gets the state of each path just before it is read.
   * @param copies The variables that were copied from `.env` files. A reload keeps these too.
   */
  constructor(
    readonly cwd = workingDirectory(),
    readonly stamps?: Map<string, string>,
    readonly copies: ForeignCopies = new Map(),
  ) {}

  note({ absolute }: Path): void {
    this.stamps?.set(absolute, stampOf(absolute));
  }

  /** A file's text, or `undefined` for an optional one that is absent. */
  text(
    path: Path,
    encoding: string | undefined,
    findings: Findings,
    origin: Origin = { source: path.shown },
  ): string | undefined {
    let bytes: Buffer;
    this.note(path);
    try {
      bytes = readBytes(path.absolute);
    } catch (error) {
      if (path.optional && isAbsent(error)) return undefined;
      throw new Failure({ ...unreadable(path, error), origin });
    }
    const text = decode(bytes, path.shown, encoding, findings);
    this.budget.spend('characters', text.length, origin);
    return text;
  }

  /** A file that holds one value. What is wrong with it stays with the entry. */
  valueFile(key: string, origin: Origin, path: Path): Entry {
    const findings = new Findings();
    const whole = findings.attempt(() => this.text(path, undefined, findings, origin)) ?? '';
    const text = /^([^\r\n]*)(?:\r\n?|\n)$/.exec(whole)?.[1] ?? whole;
    const { errors, warnings } = findings;
    return { key, text, ...originOf(origin), errors, warnings, isSecret: true, isLiteral: true };
  }
}

/** Differs after any write, a save by rename, or a swap of a link on the way. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { bigint: true });
    return stats.isFile() || stats.isDirectory()
      ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join()
      : 'pipe';
  } catch {
    return 'absent';
  }
}

/** Absolute paths still work where the working directory has been deleted. */
function workingDirectory(): string {
  try {
    return process.cwd();
  } catch {
    return sep;
  }
}

/**
 * A file's bytes, up to one past the limit. They are counted as they come, because pipes and
 * devices have no size and may have no end.
 */
function readBytes(path: string): Buffer {
  const descriptor = openSync(path, 'r');
  try {
    const most = LIMITS.fileBytes + 1;
    let buffer = Buffer.allocUnsafe(FIRST_READ);
    let length = 0;
    while (length < most) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], Math.min(most, length * 4));
      const count = readSync(descriptor, buffer, length, buffer.length - length, null);
      if (count === 0) break;
      length += count;
    }
    return buffer.subarray(0, length);
  } finally {
    closeSync(descriptor);
  }
}

export function isAbsent(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === 'ENOENT' || code === 'ENOTDIR';
}

export function unreadable({ shown, absolute }: Path, error: unknown): Finding {
  const { code = '', errno = 0 } = error as NodeJS.ErrnoException;
  const description = getSystemErrorMap().get(errno)?.[1];
  const hints: string[] = [];
  if (code === 'EISDIR') hints.push('it is a folder: name a file, or use the directory option');
  if (code === 'ERR_ACCESS_DENIED') {
    hints.push("Node's permission model denies it: add it to --allow-fs-read");
  }
  if (code === 'ELOOP') hints.push('its links form a loop');
  if (code === 'ENOENT' && absolute.split(sep).includes('dist')) {
    hints.push('the Nest CLI copies a file into dist only if "assets" in nest-cli.json lists it');
  }
  return {
    code: 'file',
    message: `cannot read ${absolute}: ${description ? `${description} (${code})` : reasonOf(error)}`,
    hints,
    origin: { source: shown },
  };
}
