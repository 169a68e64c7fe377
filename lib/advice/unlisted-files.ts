import { basename, dirname, extname, join } from 'node:path';
import { type Entry, hasPlaceholder } from '../formats/entry';
import { parseEnv } from '../formats/env';
import { Input } from '../formats/input';
import type { Unread } from '../inspection/unread';
import { isVariableLike } from '../placeholders/look-up';
import type { Warning } from '../problems/finding';
import type { EnvFile } from '../sources/copies';
import { normalizeKey } from '../sources/key';
import type { Layers } from '../sources/layers';
import { type Path, pathAt } from '../sources/location';
import type { Source } from '../sources/source';
import { isFileOfStage } from './stages';
import { byVariables, isLeaf, isUnset, type UnreadEntry } from './unread-entry';
import { parseQuietly, readEnvFileQuietly } from './what-if';

// Advice on configuration files that are there, and that the right option does not list.

const CONFIG_FILE = /\.(?:properties|ya?ml|json|env)$/i;

/** Warnings for a whole configuration file in a `directory`, where each file is one value. */
export function wholeFilesInFolder(folder: Source, unread: Unread): Warning[] {
  return [...folder.entries()]
    .filter((entry) => CONFIG_FILE.test(entry.key) && unread.has(entry))
    .filter((entry) => !belongsToListedFile(entry, unread.load) && setsUnsetField(entry, unread))
    .map(({ source }) => ({
      code: 'file',
      rule: 'unread-file',
      message: 'is not read: in a directory, each file holds the value of one key',
      hints: [`list it as ${source.endsWith('.env') ? 'envFile' : 'file'}: '${source}'`],
      origin: { source },
    }));
}

/** Whether a file is listed, or is a listed file's profile, as `app-dev.yaml` is for `app.yaml`. */
function belongsToListedFile({ source }: Entry, { visits, paths, cwd }: Layers): boolean {
  const { absolute } = pathAt(source, cwd);
  const isItsProfile = (listed: Path): boolean =>
    basename(absolute).startsWith(`${basename(listed.absolute, extname(listed.absolute))}-`);
  return (
    visits.get(absolute)?.path.option !== undefined ||
    paths.some((path) => path.option === 'file' && isItsProfile(path))
  );
}

/** A sidecar's `config.yaml` is another program's file, and has no value that a field lacks. */
function setsUnsetField({ source, text }: Entry, { slots, load }: Unread): boolean {
  const unset = slots.filter((slot) => isLeaf(slot) && isUnset(slot));
  if (source.endsWith('.env')) {
    const entries = parseEnv(text, new Input(source));
    return byVariables(unset, load.envPrefix).some(({ name }) => entries.has(name));
  }
  const keys = new Set([...parseQuietly(text, source).keys()].map(normalizeKey));
  return unset.some(({ key }) => keys.has(key.normalized));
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
export function findEnvFilePassedAsFile(
  source: Source,
  { slots, load, claimed }: Unread,
): UnreadEntry[] {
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

/**
 * Warnings for an unlisted `.env` that Prisma, Nx or dotenv has copied into `process.env`, and that
 * so beats a stage's file.
 *
 * @param overridden The entries of the listed files that a real variable beats with another text.
 */
export function copiedEnvFiles(overridden: readonly Entry[], layers: Layers): Warning[] {
  const { envFiles, environments, visits, cwd } = layers;
  const ofStages = overridden.filter(({ source }) => isFileOfStage(source, layers));
  if (ofStages.length === 0) return [];
  const realText = (name: string): string | undefined => environments[0]?.variable(name)?.text;
  const folders = new Set([cwd, ...envFiles.map(({ path }) => dirname(path))]);
  const unlisted = [...folders]
    .map((folder) => join(folder, '.env'))
    .filter((path) => !visits.has(path));
  return unlisted.flatMap((path) => {
    const entries = readEnvFileQuietly(path);
    if (![...entries.keys()].every((name) => realText(name) !== undefined)) return [];
    const lost = ofStages.filter(({ key }) => {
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
