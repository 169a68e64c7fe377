import { basename } from 'node:path';
import type { Entry } from '../../formats/entry';
import { maskUnreadKey } from '../../problems/masking';

/** What marks an example in a file's name: `.env.example`, `env-example-sql`, `sample.env`. */
const EXAMPLE = /(?:^|[._-])(?:example|sample|template|dist)(?:$|[._-])/i;
const COMMENTED_OUT = /^\s*#+\s*(?:export\s+)?([A-Z][A-Z\d_]*)=(.*)$/;
const BASE64 = /^[\s#]*[A-Za-z\d+/]+=*\s*$/;

export function isEnvFile(path: string): boolean {
  const name = basename(path);
  if (/\.(?:properties|ya?ml|json)$/i.test(name)) return false;
  return /^\.env\b|\.env$/i.test(name) || (/^env[._-]|\.env\./i.test(name) && isExample(path));
}

export function isExample(path: string): boolean {
  return EXAMPLE.test(basename(path));
}

/** The file that the application reads. An example holds stand-ins, such as `<insert here>`. */
export function realEnvFile(path: string): string {
  if (!isExample(path)) return path;
  const name = basename(path);
  const real = /^(\.env\.\w+)\.(?:example|sample|template|dist)$/i.exec(name)?.[1] ?? '.env';
  return path.slice(0, -name.length) + real;
}

/** The variables that only a comment has, such as `# SMTP_PORT=587`. */
export function commentedOut(lines: readonly string[], entries: readonly Entry[]): Entry[] {
  return lines.flatMap((line, index) => {
    const [, key, typed = ''] = COMMENTED_OUT.exec(line) ?? [];
    const isKnown = (entry: Entry): boolean => entry.key === key || entry.text.includes(line);
    if (key === undefined || entries.some(isKnown)) return [];
    const value = typed.replace(/\s#.*/, '').trim();
    const text = value.replace(/^(["'])(.*)\1$/, '$2');
    return { key, text, source: '', line: index + 1 };
  });
}

/** The last line of a PEM key without quotes ends in `=`, and so reads as a variable. */
export function isPieceOfKey({ key, text, line = 1 }: Entry, lines: readonly string[]): boolean {
  if (!/^=*$/.test(text)) return false;
  const start = lines.slice(0, line).findLast((each) => !BASE64.test(each));
  const isInPem = start?.includes('-----BEGIN ') === true && !start.includes('-----END ');
  return isInPem || text !== '' || maskUnreadKey(key, text) !== key;
}
