import type { Entry } from '../../formats/entry';
import { parseEnv } from '../../formats/env';
import { formatOf, parseFile } from '../../formats/formats';
import { Input } from '../../formats/input';
import { LINE_END } from '../../formats/lines';
import { Findings } from '../../problems/finding';
import { embeddedSecrets } from '../../problems/masking';
import { errorOf } from '../../problems/props-error';
import { namesSecret } from '../../problems/secret-names';
import { Disk } from '../../sources/disk';
import { pathAt } from '../../sources/location';
import { applyProfiles, isCondition, PROFILE_KEY } from '../../sources/profiles';
import { commentAbove, descriptionOf, saysOptional } from './comments';
import { commentedOut, isEnvFile, isExample, isPieceOfKey } from './env-files';
import { guessScalar, type Sample } from './guess';

/** One entry of the files that classes are generated from. */
export interface Setting extends Sample {
  /** The key without any `%profile.`. In a `.env` file, the variable's name. */
  readonly key: string;
  /** Tells the documents and profiles apart, because a list comes whole from one document. */
  readonly document: string;
  /** The file, as the command line names it. */
  readonly path: string;
  /** The setting counts without any profile, and nothing says that it may be left out. */
  readonly isBase: boolean;
  /** The setting's text is not blank. */
  readonly isFilled: boolean;
  /** A `${` in the text is no placeholder. */
  readonly isLiteral: boolean;
  /** The setting lies in a member whose name has dots. A record would keep that name whole. */
  readonly inDottedName: boolean;
  readonly description: string | undefined;
}

interface FileWithSettings {
  readonly path: string;
  readonly lines: readonly string[];
  readonly documents: readonly (readonly Entry[])[];
  /** The entries that count without any profile. */
  readonly base: ReadonlySet<Entry>;
}

const WITH_FALLBACK = /^\$\{([A-Z][A-Z\d_]*):-?([^${}]+)\}$/;

/** Every setting of the files, whatever its profile. Throws a report if a file does not load. */
export function readSettings(paths: readonly string[]): Setting[] {
  const findings = new Findings();
  const files = paths.flatMap(
    (path) => findings.attempt(() => readFileForDraft(path, findings)) ?? [],
  );
  if (findings.errors.length > 0) throw errorOf(findings.errors);

  const all = files.flatMap(({ documents }) => documents.flat());
  const secrets = all.flatMap(secretsIn);
  const keys = new Set(all.map(({ key }) => key.replace(PROFILE_KEY, '$2')));
  const envFiles = files.filter(({ path }) => isEnvFile(path));
  const filledInEach = envFiles.map(
    ({ base }) => new Set([...base].filter(isFilled).map(({ key }) => key)),
  );

  return files.flatMap(({ path, lines, documents, base }) => {
    const isVariable = isEnvFile(path);
    // A real `.env` file is not committed, so its comments must not be either.
    const isPrivate = isVariable && !isExample(path);
    const multiline = documents.flat().filter(({ text }) => /[#!]/.test(text));
    return documents.flatMap((entries, index) =>
      entries.map((entry): Setting => {
        const [, profiles = '', key = entry.key] = PROFILE_KEY.exec(entry.key) ?? [];
        const { text, line = 1 } = entry;
        const [, name = '', fallback = text] = WITH_FALLBACK.exec(text) ?? [];
        const comment = commentAbove(line, lines, multiline);
        const isOptional =
          saysOptional(comment, lines[line - 1] ?? '') ||
          (isVariable && filledInEach.some((names) => !names.has(key)));
        const isSecret = secretsIn(entry).length > 0;
        return {
          key,
          text,
          value: keys.has(name) ? text : fallback,
          document: `${path} ${index} ${profiles}`,
          path,
          isVariable,
          isBase: base.has(entry) && !isOptional,
          isFilled: isFilled(entry),
          isLiteral: entry.isLiteral === true,
          isQuoted: !!entry.path && !entry.json && /^(?:[-\d.]+|true|false)$/.test(text),
          isCollection: entry.isCollection === true,
          inDottedName: entry.path?.some(({ name }) => name.includes('.')) === true,
          description: isPrivate || isSecret ? undefined : descriptionOf(comment, secrets),
        };
      }),
    );
  });
}

/** `${NAME:-}` is blank too, unless the variable is set. */
function isFilled({ text }: Entry): boolean {
  return text.trim() !== '' && !/^\$\{[^${}]*:?-\}$|^\$\{[^${}]*:\}$/.test(text);
}

function readFileForDraft(path: string, findings: Findings): FileWithSettings {
  const disk = new Disk();
  const input = new Input(path, findings);
  const content = disk.text(pathAt(path, disk.cwd), undefined, input) ?? '';
  const lines = content.split(LINE_END);
  if (isEnvFile(path)) {
    const entries = [...parseEnv(content, input).values()];
    const all = [...entries, ...commentedOut(lines, entries)]
      .filter((entry) => !isPieceOfKey(entry, lines))
      .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
    return { path, lines, documents: [all], base: new Set(entries) };
  }

  const format = formatOf(content, 'auto', input);
  const { documents } = parseFile(content, format, 'auto', input);
  const copies = documents.map((entries) => new Map(entries));
  const { layers } = applyProfiles(copies, format, [], input);
  const isSetting = (entry: Entry): boolean =>
    !isCondition(entry.key) && !(entry.key === '$schema' && entry.mayGoUnread);
  const base = new Set(layers.flatMap((entries) => [...entries.values()]));
  const kept = documents.map((entries) => [...entries.values()].filter(isSetting));
  return { path, lines, documents: kept, base };
}

/** The parts of an entry's text that a report would mask. A token's lifetime is not masked. */
function secretsIn({ key, text }: Entry): string[] {
  const isHarmless = !guessScalar(key, text === '' ? [] : [text]).type.includes('string');
  const fallback = /^\$\{[^:}]*:-?(.+)\}$/.exec(text)?.[1] ?? [];
  return namesSecret(key) && !isHarmless ? [text, fallback].flat() : embeddedSecrets(text);
}
