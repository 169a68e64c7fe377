import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { type Entry, hasPlaceholder } from '../formats/entry';
import { parseEnv } from '../formats/env';
import { formatOf, parseFile } from '../formats/formats';
import { Input } from '../formats/input';
import type { Unread } from '../inspection/unread';
import { isVariableLike } from '../placeholders/look-up';
import { type Warning, orUndefined } from '../problems/finding';
import type { EnvFile } from '../sources/copies';
import { Disk } from '../sources/disk';
import { loosen } from '../sources/key';
import type { Layers } from '../sources/layers';
import { pathAt } from '../sources/location';
import type { Source } from '../sources/source';
import { byVariables, type Stray } from './stray';

// Advice on configuration files that are there, and that the right option does not list.

const CONFIG_FILE = /\.(?:properties|ya?ml|json|env)$/i;
const USUAL_NAME = /^(?:application|app|config)(?:-\w+)?\.(?:properties|ya?ml)$/i;

/** Warnings for a whole configuration file in a `directory`, where each file is one value. */
export function wholeFilesInFolder(folder: Source, unread: Unread): Warning[] {
  return [...folder.entries()]
    .filter((entry) => CONFIG_FILE.test(entry.key) && unread.has(entry))
    .filter((entry) => !isListedFile(entry, unread.load))
    .filter((entry) => USUAL_NAME.test(basename(entry.source)) || setsSomeField(entry, unread))
    .map(({ source }) => ({
      code: 'file',
      rule: 'unread-file',
      message: 'is not read: in a directory, each file holds the value of one key',
      hints: [`list it as ${source.endsWith('.env') ? 'envFile' : 'file'}: '${source}'`],
      origin: { source },
    }));
}

function isListedFile({ source }: Entry, { visits, cwd }: Layers): boolean {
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

/** A warning for a properties, YAML or JSON file that was passed as `envFile`, and sets nothing. */
export function filePassedAsEnvFile({ path, entries }: EnvFile, unread: Unread): Warning[] {
  const [first] = entries.values();
  const isUnreadKey = (entry: Entry): boolean => !isVariableLike(entry.key) && unread.has(entry);
  if (!first || !CONFIG_FILE.test(path) || ![...entries.values()].every(isUnreadKey)) return [];
  const message = 'is read as a .env file, and sets no variable that a field reads';
  const hints = ['pass it as file, not as envFile'];
  return [{ code: 'file', rule: 'file-format', message, hints, origin: { source: first.source } }];
}

/** For a `.env` file that was passed as `file`: the first of its names that is a field's variable. */
export function findEnvFilePassedAsFile(source: Source, { slots, load, claimed }: Unread): Stray[] {
  let declared: Set<string> | undefined;
  let found: Entry | undefined;
  for (const entry of source.traits.checked === 'any' ? source.entries() : []) {
    const name = entry.key.replace(/^export\s/, '').trimStart();
    const looksLikeEnv = isVariableLike(name) || /(?:^|[/\\])\.env\b|\.env$/.test(entry.source);
    if (entry.line === undefined || !looksLikeEnv) return [];
    declared ??= new Set(byVariables(slots, load.envPrefix).map((each) => each.name));
    if (declared.has(name) && !claimed.has(entry)) found ??= entry;
  }
  const message = "is a field's variable, but is read as a key";
  const hint = 'this is a .env file: pass it as envFile, not as file';
  return found ? [{ entry: found, message, hint }] : [];
}

/** The files that Prisma, Nx and dotenv copy into `process.env` without being asked for them. */
const COPIED_FILES = ['.env', '.env.local'];

/**
 * Warnings for an unlisted `.env` that some tool has copied, and that so beats a listed file.
 *
 * @param beaten The entries of the listed files that a real variable beats with another text.
 */
export function copiedEnvFiles(beaten: readonly Entry[], layers: Layers): Warning[] {
  const { envFiles, environments, visits, cwd } = layers;
  const realText = (name: string): string | undefined => environments[0]?.variable(name)?.text;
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
      rule: 'copied-variable',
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
