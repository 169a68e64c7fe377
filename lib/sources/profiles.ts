import { type Entry, hasPlaceholder } from '../formats/entry';
import type { FormatName } from '../formats/formats';
import type { Input } from '../formats/input';
import { normalizeKey } from './key';
import { holdsFor, profilesIn } from './profile-expression';

type Entries = Map<string, Entry>;

/** What the profiles make of a file's documents. */
export interface Profiled {
  /** The entries that count, in layers from the lowest to the highest. */
  readonly layers: Entries[];
  /** The profiles that the file names. */
  readonly named: Set<string>;
  /**
   * The texts that only an inactive profile sets. Under that profile, their placeholders would read
   * keys.
   */
  readonly inactiveTexts: string[];
}

const ON_PROFILE = /^spring\.(?:config\.activate\.on[-_]?profile|profiles)(?:\[\d+\])?$/i;
const CONDITION = /^spring\.config\.activate\./i;
export const PROFILE_KEY = /^%((?:[\w-]{1,999},){0,999}[\w-]{1,999})\.(.+)$/s;

export function isCondition(key: string): boolean {
  return key.startsWith('spring.') && (ON_PROFILE.test(key) || CONDITION.test(key));
}

/** Applies Spring's conditions on documents, and Quarkus' `%profile.` on keys. */
export function applyProfiles(
  documents: readonly Entries[],
  format: FormatName,
  active: readonly string[],
  input: Input,
): Profiled {
  const result: Profiled = { layers: [], named: new Set(), inactiveTexts: [] };
  const scoped: [entry: Entry, profiles: string[], key: string][] = [];
  let open: Entries | undefined;
  for (const entries of documents) {
    const conditions = [...entries.values()].filter(({ key }) => isCondition(key));
    const own = [...entries.values()].filter(({ key }) => key.startsWith('%'));
    const isAlone = format === 'properties' && documents.length === 1;
    for (const profile of profilesIn(expressionOf(conditions))) result.named.add(profile);
    if (conditions.length > 0 && !isDocumentActive(conditions, active, isAlone, input)) {
      for (const { text } of entries.values()) result.inactiveTexts.push(text);
      continue;
    }

    for (const entry of conditions) entries.set(entry.key, { ...entry, mayGoUnread: true });
    for (const entry of own) {
      const [, profiles, key] = PROFILE_KEY.exec(entry.key) ?? [];
      if (profiles === undefined || key === undefined) continue;
      const kept = { ...entry, mayGoUnread: true };
      entries.set(entry.key, kept);
      scoped.push([kept, profiles.split(','), key]);
    }
    // A `#---` that changes nothing may be mere decoration, so it must not divide a list.
    const isPlain = format === 'properties' && conditions.length === 0;
    if (isPlain && open && !setsKeyAgain(open, entries)) {
      entries.forEach((entry, key) => open?.set(key, entry));
    } else {
      result.layers.push(entries);
      open = isPlain ? entries : undefined;
    }
  }

  for (const [{ text }, profiles] of scoped) {
    for (const profile of profiles) result.named.add(profile);
    if (!profiles.some((profile) => active.includes(profile))) result.inactiveTexts.push(text);
  }
  // A later profile wins. Within one profile, `%prod.key` wins over `%prod,test.key`.
  active.forEach((_, rank) => {
    const own = scoped.filter(
      ([, profiles]) => rank === active.findLastIndex((each) => profiles.includes(each)),
    );
    const shared = own.filter(([, profiles]) => profiles.length > 1);
    const alone = own.filter(([, profiles]) => profiles.length === 1);
    for (const layer of [shared, alone].filter(({ length }) => length > 0)) {
      result.layers.push(new Map(layer.map(([entry, , key]) => [key, withoutProfile(entry, key)])));
    }
  });
  return result;
}

function isOnProfile({ key, text }: Entry): boolean {
  return ON_PROFILE.test(key) && text.trim() !== '';
}

function expressionOf(conditions: readonly Entry[]): string {
  return conditions.flatMap((entry) => (isOnProfile(entry) ? entry.text : [])).join();
}

/**
 * @param isAlone The document is all of a properties file. The file was asked for, so it is read
 * anyway.
 */
function isDocumentActive(
  conditions: readonly Entry[],
  active: readonly string[],
  isAlone: boolean,
  input: Input,
): boolean {
  const first = conditions.find(isOnProfile);
  const other = conditions.find(({ key }) => !ON_PROFILE.test(key));
  const expression = expressionOf(conditions);
  const holds = !first || (hasPlaceholder(expression) ? undefined : holdsFor(expression, active));
  const { key, line } = other ?? first ?? {};
  if (holds && !other) return true;

  if (isAlone) {
    const message = 'does not hold, but a properties file of one document is always read';
    input.warn('profile', message, line, {
      key,
      hints: ['remove the line, or set the profile option'],
    });
  } else if (holds === undefined) {
    const message = 'is not an expression of profiles, such as prod & !(eu | us)';
    input.findings.error({ code: 'syntax', message, key: first?.key, origin: first });
  } else if (holds) {
    const hints = ['use spring.config.activate.on-profile'];
    input.warn('profile', 'is not followed, so its document is skipped', line, { key, hints });
  }
  return isAlone;
}

const spellings = new WeakMap<Entries, Set<string>>();

/** Whether a later document sets a key again, or a list in its other form. */
function setsKeyAgain(earlier: Entries, later: Entries): boolean {
  const namesOf = (entries: Entries): string[] =>
    [...entries.keys()].map(normalizeKey).flatMap((key) => [key, key.replace(/\[0\]$/, '')]);
  const known = spellings.get(earlier) ?? new Set(namesOf(earlier));
  const names = namesOf(later);
  if (names.some((name) => known.has(name))) return true;
  for (const name of names) known.add(name);
  spellings.set(earlier, known);
  return false;
}

/** The entry of `%prod.key`, renamed to `key`. */
function withoutProfile(entry: Entry, key: string): Entry {
  const prefix = entry.key.slice(0, -key.length);
  const path = entry.path
    ?.filter((segment) => segment.key.startsWith(prefix))
    .map((segment) => ({ ...segment, key: segment.key.slice(prefix.length) }));
  const aliasOf = entry.aliasOf ?? entry.key;
  return { ...entry, key, path, aliasOf, mayGoUnread: false, covers: [entry] };
}
