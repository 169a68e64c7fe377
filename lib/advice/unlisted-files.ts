import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Entry, hasPlaceholder } from '../formats/entry';
import { parseEnv } from '../formats/env';
import { formatOf, parseFile } from '../formats/formats';
import { Input } from '../formats/input';
import type { Unread } from '../inspection/unread';
import { isVariableLike } from '../placeholders/look-up';
import { type Finding, orUndefined } from '../problems/finding';
import { Disk } from '../sources/disk';
import { loosen } from '../sources/key';
import type { Layers } from '../sources/layers';
import { pathAt } from '../sources/location';
import { byVariables } from './stray';

// Advice on configuration files that are there, and that the right option does not list.

const CONFIG_FILE = /\.(?:properties|ya?ml|json|env)$/i;
const USUAL_NAME = /^(?:application|app|config)(?:-\w+)?\.(?:properties|ya?ml)$/i;

/** Warnings for a whole configuration file in a `directory`, where each file is one value. */
export function wholeFilesInFolders(unread: Unread): Finding[] {
  const folders = unread.load.sources.filter(({ traits }) => traits.kind === 'mounted');
  return folders
    .flatMap((folder) => [...folder.entries()])
    .filter((entry) => CONFIG_FILE.test(entry.key) && unread.has(entry))
    .filter((entry) => !isListed(entry, unread.load))
    .filter((entry) => USUAL_NAME.test(basename(entry.source)) || setsSomeField(entry, unread))
    .map(({ source }) => ({
      code: 'file',
      message: 'is not read: in a directory, each file holds the value of one key',
      hints: [`list it as ${source.endsWith('.env') ? 'envFile' : 'file'}: '${source}'`],
      origin: { source },
    }));
}

function isListed({ source }: Entry, { visits, cwd }: Layers): boolean {
  return visits.get(pathAt(source, cwd).absolute)?.path.option !== undefined;
}

/** A mounted `service-account.json` is some other program's file, and has none of our keys. */
function setsSomeField({ source, text }: Entry, { slots, load }: Unread): boolean {
  const input = new Input(source);
  if (source.endsWith('.env')) {
    const entries = parseEnv(text, input);
    return byVariables(slots, load.envPrefix).some(({ name }) => entries.has(name));
  }
  const parsed = orUndefined(() => parseFile(text, formatOf(text, 'auto', input), 'auto', input));
  const keys = new Set(parsed?.documents.flatMap((entries) => [...entries.keys()].map(loosen)));
  return slots.some(({ key, layout }) => layout.form === 'text' && keys.has(key.loose));
}

/** Warnings for a properties, YAML or JSON file that was passed as `envFile`, and sets nothing. */
export function filesPassedAsEnvFile(unread: Unread): Finding[] {
  return unread.load.envFiles.flatMap(({ path, entries }) => {
    const [first] = entries.values();
    if (!first || path.endsWith('.env') || !CONFIG_FILE.test(path)) return [];
    const isUnreadKey = (entry: Entry): boolean => !isVariableLike(entry.key) && unread.has(entry);
    if (![...entries.values()].every(isUnreadKey)) return [];
    return {
      code: 'file',
      message: 'is read as a .env file, and sets no variable that a field reads',
      hints: ['pass it as file, not as envFile'],
      origin: { source: first.source },
    };
  });
}

/** The files that Prisma, Nx and dotenv copy into `process.env` without being asked for them. */
const COPIED_FILES = ['.env', '.env.local'];

/** Warnings for an unlisted `.env` that some tool has copied, and that so beats a listed file. */
export function copiedEnvFiles(layers: Layers): Finding[] {
  const { envFiles, environments, visits, cwd } = layers;
  const realText = (name: string): string | undefined => environments[0]?.variable(name)?.text;
  const beaten = envFiles
    .flatMap(({ entries }) => [...entries.values()])
    .filter(({ key, text }) => (realText(key) ?? text) !== text);
  if (beaten.length === 0) return [];

  const folders = new Set([cwd, ...envFiles.map(({ path }) => dirname(path))]);
  const unlisted = [...folders]
    .flatMap((folder) => COPIED_FILES.map((name) => join(folder, name)))
    .filter((path) => !visits.has(path));
  return unlisted.flatMap((path) => {
    const entries = readEnvFileQuietly(path);
    if (![...entries.keys()].every((name) => realText(name) !== undefined)) return [];
    const lost = beaten.filter(({ key }) => {
      const text = entries.get(key)?.text;
      return text !== undefined && (text === realText(key) || hasPlaceholder(text));
    });
    const [first] = lost;
    if (!first) return [];
    const names = [...new Set(lost.map(({ key }) => key))].join(', ');
    return {
      code: 'ambiguous',
      message: `loses to ${path}, which some tool has copied into process.env, for ${names}`,
      hints: [
        `stop that tool from loading ${basename(path)}, or have it load ${basename(first.source)} first; in a test, env: false keeps process.env out`,
      ],
      key: first.key,
      origin: first,
    };
  });
}

/** Only a plain file is opened, as some password managers make `.env` a pipe that waits. */
function readEnvFileQuietly(path: string): Map<string, Entry> {
  const read = (): Map<string, Entry> | undefined => {
    if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return undefined;
    const input = new Input(path);
    return parseEnv(new Disk().text(pathAt(path, path), undefined, input) ?? '', input);
  };
  return orUndefined(read) ?? new Map<string, Entry>();
}
