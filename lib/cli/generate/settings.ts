import { basename } from 'node:path';
import type { Entry } from '../../formats/entry';
import { parseEnv } from '../../formats/env';
import { formatOf, parseAs } from '../../formats/formats';
import type { Parent } from '../../formats/tree';
import { Findings } from '../../problems/finding';
import { maskEmbedded, redactorOf } from '../../problems/masking';
import { errorOf } from '../../problems/props-error';
import { namesSecret } from '../../problems/secret-names';
import { Disk } from '../../sources/disk';
import { pathAt } from '../../sources/location';
import { applyProfiles, isCondition, PROFILE_KEY } from '../../sources/profiles';

/** One entry of the files that classes are generated from. */
export interface Setting {
  /** Without any `%profile.`. In a `.env` file, the variable's name. */
  readonly key: string;
  readonly text: string;
  /** Tells the documents and profiles apart. A list comes whole from one. */
  readonly document: string;
  readonly isVariable: boolean;
  /** It counts under no profile too. */
  readonly isBase: boolean;
  /** In YAML or JSON it is a string, though it may look like a number. */
  readonly isQuoted: boolean;
  /** It is `[]` or `{}` there. */
  readonly isCollection: boolean;
  /** It lies in a member whose name has dots, which a record would keep whole. */
  readonly inDottedName: boolean;
  readonly description: string | undefined;
}

const COMMENT = /^\s*[#!][#!]*\s?(.*)$/;
const COMMENTED_OUT = /^\s*(?:export\s\s*|- )?[\w.%[\]-]{1,999}(?:\s*=|:(?:\s\s*\S\S*)?\s*$)/;

export function isEnvFile(path: string): boolean {
  return /^\.env\b(?!.*\.(?:properties|ya?ml|json)$)|\.env$/i.test(basename(path));
}

/**
 * Every setting of the files, whatever its profile. It throws the report for files that do not
 * load.
 */
export function readSettings(paths: readonly string[]): Setting[] {
  const disk = new Disk();
  const findings = new Findings();
  const settings = paths.flatMap((source) => {
    const content = disk.text(pathAt(source, disk.cwd), undefined, findings) ?? '';
    const isVariable = isEnvFile(source);
    const format = formatOf(source, content, findings);
    const documents = isVariable
      ? [parseEnv(content, source, findings, disk.budget)]
      : (parseAs(format, content, source, {}, findings, disk.budget)?.documents ?? []);
    const { layers } = applyProfiles(
      documents.map((entries) => new Map(entries)),
      format,
      [],
      findings,
    );
    const base = new Set(layers.flatMap((entries) => [...entries.values()]));
    const describe = describer(
      content,
      documents.flatMap((entries) => [...entries.values()]),
    );

    return documents.flatMap((entries, index) =>
      [...entries.values()]
        .filter(({ key, mayGoUnread }) => !isCondition(key) && !(key === '$schema' && mayGoUnread))
        .map((entry): Setting => {
          const [, profiles = '', key = entry.key] = PROFILE_KEY.exec(entry.key) ?? [];
          return {
            key,
            text: entry.text,
            document: `${source} ${index} ${profiles}`,
            isVariable,
            isBase: base.has(entry),
            isQuoted: isQuotedIn(entry),
            isCollection: entry.isCollection === true,
            inDottedName: hasDottedName(entry.parent),
            description: describe(entry),
          };
        }),
    );
  });
  if (findings.errors.length > 0) throw errorOf(findings.errors);
  return settings;
}

function isQuotedIn({ key, parent, text }: Entry): boolean {
  const name = key.slice(parent?.key ? parent.key.length + 1 : 0);
  const tree = parent?.tree.members?.get(name) ?? parent?.tree.items?.[parseInt(name)];
  return (
    tree !== undefined && tree.json === undefined && /^(?:[-\d.]{1,99}|true|false)$/.test(text)
  );
}

function hasDottedName(parent: Parent | undefined): boolean {
  const outer = parent?.parent;
  return (
    outer !== undefined &&
    (parent?.key.includes('.', outer.key.length + 1) === true || hasDottedName(outer))
  );
}

/** Gives the comment just above an entry, without what is or may be a value. */
function describer(
  content: string,
  entries: readonly Entry[],
): (entry: Entry) => string | undefined {
  const lines = content.split(/\r\n?|\n/);
  const redact = redactorOf(
    entries.flatMap(({ key, text }) => (text && namesSecret(key) ? text : [])),
  );
  const sorted = entries.toSorted((a, b) => (a.line ?? 0) - (b.line ?? 0));
  const previous = new Map(sorted.map((entry, index) => [entry, sorted[index - 1]?.text ?? '']));
  return (entry) => {
    const words: string[] = [];
    for (let at = (entry.line ?? 1) - 2; at >= 0; at--) {
      const comment = COMMENT.exec(lines[at] ?? '')?.[1]?.trim();
      // A line of a value of several lines may start with # too.
      const isInValue =
        comment &&
        previous.get(entry)?.includes((lines[at] ?? '').trim().replace(/\\$|["'`]$/, ''));
      if (comment === undefined || isInValue || COMMENTED_OUT.test(comment)) break;
      // Not a rule of dashes, nor a lone file name or link.
      if (/\p{L}/u.test(comment) && !/^\S{0,999}\.\S{1,999}$/.test(comment)) words.unshift(comment);
    }
    const text = words.join(' ');
    return text === '' || /\bcopyright\b|\bthe license\b/i.test(text)
      ? undefined
      : maskEmbedded(redact(text, Infinity));
  };
}
