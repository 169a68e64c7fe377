import { basename, dirname, resolve } from 'node:path';
import { STAGE_NAME } from '../../advice/stages';
import { fixedNameOf, parseTemplate, placeholdersIn } from '../../placeholders/template';
import { hasEmbeddedSecret } from '../../problems/masking';
import { namesSecret } from '../../problems/secret-names';
import { normalizeKey } from '../../sources/key';
import { isEnvFile, realEnvFile } from './env-files';
import { literal } from './names';
import type { Setting } from './settings';

/** Files such as `.env.local` are laid over the others, whatever the stage. */
const LAYERS = /^(?:local|defaults?|shared|common|base|secrets?|overrides?)$/;

/** The lines of the draft's options that say what to read. */
export function optionsForFiles(paths: readonly string[], settings: readonly Setting[]): string[] {
  return [...sourceOptions(paths, settings), ...optionsForTemplates(settings)];
}

function sourceOptions(paths: readonly string[], settings: readonly Setting[]): string[] {
  const files = paths.filter((path) => !isEnvFile(path)).map(literal);
  const envPaths = [...new Set(paths.filter(isEnvFile).map(realEnvFile))];
  const fileOption = files.length > 0 ? [`file: ${printOneOrList(files)}`] : [];
  if (envPaths.length === 0) return fileOption;
  const keepsBlanks = isBlankInPlaceholder(settings);
  if (envPaths.every((path) => followsConvention(path, settings))) {
    return [...fileOption, 'envFile: true', ...(keepsBlanks ? ['emptyAsUnset: false'] : [])];
  }

  const envFiles = envPaths.map((path) => locationOf(path, envPaths, settings));
  // Each file's profiles are read right after it, so the files that lie over them come later.
  const withProfiles = envFiles.filter((code) => code.includes('profiles: true'));
  const ordered = [...new Set([...envFiles.filter(isDefaults), ...withProfiles, ...envFiles])];
  return [
    ...fileOption,
    `envFile: ${printOneOrList(ordered)}`,
    ...(withProfiles.length > 0 ? ['profile: process.env.NODE_ENV'] : []),
    `emptyAsUnset: ${String(!keepsBlanks)}`,
  ];
}

/** Whether `envFile: true` reads a file. */
function followsConvention(path: string, settings: readonly Setting[]): boolean {
  const [name, stage] = /^\.env(?:\.(?!local$)([\w-]+))?(?:\.local)?$/.exec(basename(path)) ?? [];
  if (name === undefined || dirname(resolve(path)) !== process.cwd()) return false;
  return stage === undefined || isStage(stage, path, settings);
}

/** Every `.env` file is optional, as a deployment sets real variables. */
function locationOf(path: string, all: readonly string[], settings: readonly Setting[]): string {
  const name = basename(path);
  const folder = path.slice(0, -name.length);
  const suffix = /^\.env\.([\w-]+)$/.exec(name)?.[1];
  if (name === '.env' || (suffix !== undefined && isStage(suffix, path, settings))) {
    return `{ path: ${literal(`${folder}.env`)}, optional: true, profiles: true }`;
  }

  // `profiles` cannot name `prod.env` or `.env.test.local`, so the draft builds such a name itself.
  const words = name.split('.');
  const at = words.findIndex((word) => STAGE_NAME.test(word));
  if (at === -1 || all.length === 1) return `{ path: ${literal(path)}, optional: true }`;
  const before =
    folder +
    words
      .slice(0, at)
      .map((word) => `${word}.`)
      .join('');
  const after = words
    .slice(at + 1)
    .map((word) => `.${word}`)
    .join('');
  return `{ path: ${literal(before)} + process.env.NODE_ENV + ${literal(after)}, optional: true }`;
}

/** `.env.blue` is a stage if another file has some of its variables. `.env.db` may only add some. */
function isStage(suffix: string, path: string, settings: readonly Setting[]): boolean {
  if (STAGE_NAME.test(suffix)) return true;
  if (LAYERS.test(suffix)) return false;
  const variables = settings.filter(({ isVariable }) => isVariable);
  const isOwn = (setting: Setting): boolean => realEnvFile(setting.path) === path;
  const own = new Set(variables.filter(isOwn).map(({ key }) => key));
  return variables.some((setting) => !isOwn(setting) && own.has(setting.key));
}

function isDefaults(code: string): boolean {
  return /\.env\.(?:defaults?|shared|common|base)'/.test(code);
}

/** With `PASSWORD=` and `URL=pg://app:${PASSWORD}@db`, the blank has to count as a value. */
function isBlankInPlaceholder(settings: readonly Setting[]): boolean {
  const blank = new Set(settings.filter(({ isFilled }) => !isFilled).map(({ key }) => key));
  return settings.some(({ text }) =>
    placeholdersIn(parseTemplate(text)).some(
      (placeholder) => !placeholder.fallback && blank.has(fixedNameOf(placeholder) ?? ''),
    ),
  );
}

/**
 * The `${name}` in `Hello ${name}` is for the application to fill in, as no file sets `name`. A name in
 * capitals may be a real variable, and `${user.home}` in a properties file may be another file's key.
 */
function optionsForTemplates(settings: readonly Setting[]): string[] {
  const keys = new Set(settings.map(({ key }) => normalizeKey(key)));
  const names = new Set(
    settings.map(({ key, isVariable }) => (isVariable ? key : normalizeKey(key))),
  );
  const uses = settings.flatMap(({ text, isVariable, isLiteral }) =>
    placeholdersIn(isLiteral ? [] : parseTemplate(text)).map((placeholder) => {
      const name = fixedNameOf(placeholder) ?? '';
      const isOwn = (isVariable ? /^[a-z][\w.]*$/ : /^[a-z]\w*$/).test(name);
      return {
        name,
        isTemplate:
          isOwn && !placeholder.fallback && !names.has(name) && !names.has(normalizeKey(name)),
      };
    }),
  );
  const templates = [...new Set(uses.filter((use) => use.isTemplate).map(({ name }) => name))];
  if (templates.length === 0) return [];
  // An override keeps one name as text, while other placeholders are still expanded. But it would also
  // set a field of that name, and the name may be a piece of a secret.
  const isSafe = (name: string): boolean =>
    !keys.has(normalizeKey(name)) && !settings.some((each) => isInSecret(name, each));
  if (uses.every((use) => use.isTemplate) || !templates.every(isSafe)) {
    return ['placeholders: false'];
  }
  const pairs = templates.map((name) => `${literal(name)}: ${literal(`\${${name}}`)}`);
  return [`overrides: { ${pairs.join(', ')} } /* Keeps these placeholders as text. */`];
}

function isInSecret(name: string, { key, text }: Setting): boolean {
  return text.includes(name) && (namesSecret(key) || hasEmbeddedSecret(text));
}

function printOneOrList(items: readonly string[]): string {
  return items.length > 1 ? `[${items.join(', ')}]` : items.join();
}
