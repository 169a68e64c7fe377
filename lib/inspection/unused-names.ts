import type { Entry } from '../formats/entry';
import { LIMITS } from '../problems/limits';
import { looksLikeName } from '../problems/looks-like';
import { hasEmbeddedSecret } from '../problems/masking';
import { describeOrigin } from '../problems/problem';
import { namesSecret } from '../problems/secret-names';
import type { Load, Slot } from '../slots/model';
import { groupBy } from '../sources/indexes';
import { normalizeKey } from '../sources/key';
import type { Source } from '../sources/source';
import { variablesFor, withoutFileSuffix } from '../sources/variable-name';
import type { Unread } from './unread';

/** A key or a name in a file, which no field and no placeholder reads. */
export interface UnusedName {
  readonly entry: Entry;
  readonly isVariable: boolean;
  /** The name may be a piece of a secret whose line was wrapped, and must not be shown. */
  readonly isHidden: boolean;
}

/** The unused names of the `file` and `envFile` options, the highest file first. Each file gives at most 10,000. */
export function unusedNames(unread: Unread): UnusedName[] {
  const { load, slots } = unread;
  // A field's variable counts as used even if it is blank, and so does the `NAME_FILE` of a secret.
  const declared = new Set(
    slots.flatMap(({ key, field }) => variablesFor(key.text, field.variables, load.envPrefix)),
  );
  const pointers = new Set(
    [...unread.claimed].filter((each) => each.isFileContent).map(describeOrigin),
  );
  const isUsedVariable = (entry: Entry): boolean =>
    declared.has(entry.key) ||
    (withoutFileSuffix(entry.key) !== entry.key && pointers.has(describeOrigin(entry)));

  return load.sources.filter(isFile).flatMap((source) => {
    const isVariable = source.traits.kind === '.env';
    const unused: UnusedName[] = [];
    let followsSecret = false;
    for (const entry of source.entries()) {
      // In YAML and JSON, a blank such as `server:` is a section that sets nothing.
      const isUsed = isVariable ? isUsedVariable(entry) : !!entry.path && entry.text === '';
      const isUnused = !isUsed && unread.has(entry);
      const isHidden: boolean = isUnused && mayBePieceOfSecret(entry, followsSecret, load);
      if (isUnused && unused.push({ entry, isVariable, isHidden }) >= LIMITS.findings) break;
      followsSecret = isHidden || mayHoldSecret(entry, load);
    }
    return unused;
  });
}

function isFile({ traits }: Source): boolean {
  return traits.kind === '.env' || traits.checked === 'any';
}

/** `DB_POOL_SIZE`, or `db.poolSize` with no capital that stands alone. */
const IN_ONE_STYLE = /^[A-Z\d_]+$|^[a-z](?:[^A-Z]|[A-Z][a-z]{2})*$/;

/**
 * A secret that was wrapped onto a second line, or typed without its `=`, reads as a name. So a name
 * is shown only if it is made of ordinary words, and stands where a name would.
 */
function mayBePieceOfSecret(entry: Entry, followsSecret: boolean, load: Load): boolean {
  const { key, text, path } = entry;
  if (!looksLikeName(key)) return true;
  // In `password: {abc: d}`, YAML has made a key of the secret.
  if (path) return path.some((segment) => load.secretNames.has(normalizeKey(segment.key)));
  if (followsSecret && !IN_ONE_STYLE.test(key)) return true;
  const isPadding = /^=*$/.test(text);
  if (/[._[-]/.test(key)) return isPadding && (text !== '' || (followsSecret && /[a-z]/.test(key)));
  return isPadding || (followsSecret && !/^[A-Z]{1,12}$/.test(key));
}

function mayHoldSecret({ key, text, quote, path }: Entry, { secretNames }: Load): boolean {
  if (quote || path) return false;
  return secretNames.has(normalizeKey(key)) || namesSecret(key) || hasEmbeddedSecret(text);
}

/**
 * Makes a function that finds the fields for which a name may have been meant: those in whose own
 * name the name ends. `PORT` and `app.server.port` both end in the name of `server.port`.
 */
export function endingFinder(slots: readonly Slot[]): (name: string) => Slot[] {
  const endingsOf = ({ name, key }: Slot): Set<string> =>
    new Set([normalizeKey(name), key.normalized.slice(key.normalized.lastIndexOf('.') + 1)]);
  const pairs = slots.flatMap((slot) =>
    Array.from(endingsOf(slot), (ending) => ({ ending, slot })),
  );
  const byEnding = groupBy(pairs, ({ ending }) => ending);
  return (name) => {
    if (byEnding.size === 0) return [];
    const words = name.replace(/\[\d+\]$/, '').split(/[._-]|(?<=[a-z])(?=[A-Z])/);
    const endings = words.map((_, start) => words.slice(start).join('').toLowerCase());
    const found = endings.flatMap((ending) => byEnding.get(ending) ?? []);
    return [...new Set(found.map(({ slot }) => slot))];
  };
}
