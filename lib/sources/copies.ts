import { type Entry, hasPlaceholder, withWarning } from '../formats/entry';
import { realName } from './variable-name';

// A `.env` file's variables often stand in `process.env` too: dotenv, `@nestjs/config`, Prisma or
// `populateEnv` has put them there. Such a copy must not pass for a variable of the deployment.

/** The variables of one `.env` file. */
export interface EnvFile {
  /** The file's absolute path. */
  readonly path: string;
  readonly entries: Map<string, Entry>;
}

/**
 * A variable that another tool has copied from a file. It counts as a copy until its text changes.
 */
interface ForeignCopy {
  readonly text: string;
  /** The file that the copy came from, if a later file sets the same name. */
  readonly losingPath: string | undefined;
}

/**
 * The copies by name. They are remembered, as a reload cannot recognise them after their file
 * changes.
 */
export type ForeignCopies = Map<string, ForeignCopy>;

/** A variable that `populateEnv` writes, with the absolute path of its file. */
export type OwnCopy = Readonly<{ path: string; entry: Entry }>;

/** What `populateEnv` has written, by name. This map is global, because `process.env` is global. */
const ownCopies = new Map<string, OwnCopy>();

/**
 * Writes the entries to `process.env`, except where a real variable has the name.
 *
 * @param files The files that were read. An earlier copy from one of them is unset if its line is
 * gone.
 */
export function writeCopies(files: readonly EnvFile[], copies: Iterable<OwnCopy>): void {
  for (const [name, { path, entry }] of ownCopies) {
    if (process.env[name] !== entry.text) ownCopies.delete(name);
    else if (files.some((file) => file.path === path)) {
      ownCopies.delete(name);
      Reflect.deleteProperty(process.env, name);
    }
  }
  for (const copy of copies) {
    const { key, text } = copy.entry;
    if (Object.hasOwn(process.env, key) && !ownCopies.has(key)) continue;
    process.env[key] = text;
    ownCopies.set(key, copy);
  }
}

/** A variable of `process.env`, unless `populateEnv` has written it there. */
export function withoutOwnCopy(name: string): string | undefined {
  const text = process.env[name];
  return ownCopies.get(name)?.entry.text === text ? undefined : text;
}

/** Takes what `populateEnv` has written out of the real variables, and gives it with its lines. */
export function takeOwnCopies(real: Map<string, Entry>): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  for (const [name, { entry }] of ownCopies) {
    if (real.get(realName(name))?.text !== entry.text || process.env[name] !== entry.text) continue;
    real.delete(realName(name));
    entries.set(name, entry);
  }
  return entries;
}

/**
 * Takes the copies that other tools have made out of the real variables, so that their entries
 * count in their place.
 *
 * @param files From the lowest to the highest.
 * @param known Gets the copies that are found.
 * @returns The entries that would lose to a later file, but whose copy wins.
 */
export function takeForeignCopies(
  real: Map<string, Entry>,
  files: readonly EnvFile[],
  known: ForeignCopies,
): Map<string, Entry> {
  const winnerOf = (name: string): EnvFile | undefined =>
    files.findLast(({ entries }) => entries.has(name));

  for (const { entries } of files) {
    const isAllSet = [...entries.keys()].every((name) => real.has(realName(name)));
    for (const { key: name, text } of entries.values()) {
      const isCopy = real.get(realName(name))?.text === text && (isAllSet || hasPlaceholder(text));
      if (!isCopy || known.get(name)?.text === text) continue;
      const from = files.findLast((file) => file.entries.get(name)?.text === text);
      known.set(name, { text, losingPath: from === winnerOf(name) ? undefined : from?.path });
    }
  }

  const promoted = new Map<string, Entry>();
  for (const [name, { text, losingPath }] of known) {
    if (real.get(realName(name))?.text !== text) continue;
    real.delete(realName(name));
    const winner = winnerOf(name);
    const own =
      files.find(({ path, entries }) => path === losingPath && entries.has(name)) ?? winner;
    const entry = own?.entries.get(name);
    const overridden = winner?.entries.get(name);
    if (!own || !entry || !overridden) continue;

    const copy = { ...entry, isCopied: entry.text === text };
    if (entry.text === overridden.text) own.entries.set(name, copy);
    else {
      own.entries.delete(name);
      promoted.set(name, withWarning(copy, 'copied-variable', beatsLaterFile(overridden)));
    }
  }
  return promoted;
}

function beatsLaterFile({ source }: Entry): string {
  return `beats the later ${source}, as some tool has copied it into process.env: stop that tool from loading this file, or have it load ${source} first`;
}
