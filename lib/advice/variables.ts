import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Entry } from '../formats/entry';
import type { Unread } from '../inspection/unread';
import { orUndefined, type Warning } from '../problems/finding';
import { describeOrigin } from '../problems/problem';
import { RecordShape } from '../shapes/record';
import type { Load, Slot } from '../slots/model';
import { isSecret } from '../slots/secrecy';
import { aboutSlot, textOf } from '../slots/slot';
import { isVariable } from '../sources/environment';
import { fullPrefix, withoutFileSuffix } from '../sources/variable-name';
import {
  byVariables,
  type HintOnEntry,
  isLeaf,
  isUnset,
  shownKey,
  type UnreadEntry,
} from './unread-entry';
import { isSetBySystem } from './system-variables';
import { longWordFinder, variableFinder, type Wanted } from './typos';
import { fixWithVariable } from './unwired-names';

const UNREAD_VARIABLE = 'is not read by any field or placeholder';

/** The variables that seem meant for a field, but that no field asked for. */
export function unreadVariables({ slots, load }: Unread): UnreadEntry[] {
  const { environments, envPrefix } = load;
  const declared = new Map(
    byVariables(slots.filter(isLeaf), envPrefix).map((each) => [each.name, each]),
  );
  const wanted = [...declared.values()];
  const amongAll = variableFinder(() => wanted);
  const amongUnset = variableFinder(() => wanted.filter(({ slot }) => isUnset(slot)));
  const isReallySet = ({ slot }: Wanted): boolean =>
    slot.layout.matches.some(({ source }) => source === environments[0]);
  // A real variable outside the prefix may be any program's, so it must be very like a field's.
  const amongAlike = longWordFinder(wanted.filter((each) => !isReallySet(each)));

  function causeOf(
    { key: name, text }: Entry,
    isReal: boolean,
  ): Pick<UnreadEntry, 'hint' | 'meant'> | undefined {
    const bare = withoutFileSuffix(name);
    const owner = declared.get(bare)?.slot;
    if (owner) {
      const isOpen = !owner.secretOption && !owner.selection.reading?.match?.byVariable;
      if (!isOpen || !(isSecret(textOf(owner), load) || isMeantAsPointer(name, text, load))) {
        return undefined;
      }
      return { hint: `it stands in for ${bare} only if ${owner.field.label} has secret: true` };
    }
    let find = isReal ? amongAlike : amongUnset;
    if (envPrefix && name.startsWith(fullPrefix(envPrefix))) find = amongAll;
    const meant = find(name) ?? (bare === name ? undefined : find(bare));
    const isRead = bare !== name && meant?.slot.selection.reading?.match?.entry.key === bare;
    return meant && !isRead ? { meant, hint: `did you mean ${meant.name}?` } : undefined;
  }

  const unreadEntries: UnreadEntry[] = [];
  for (const source of wanted.length > 0 ? environments : []) {
    for (const entry of source.entries()) {
      const { key, text } = entry;
      const isOpen = text !== '' && !load.claimed.has(entry) && !declared.has(key);
      const cause = isOpen && causeOf(entry, source === environments[0]);
      if (cause && !source.isOfService(key)) {
        unreadEntries.push({ entry, message: UNREAD_VARIABLE, ...cause });
      }
    }
  }
  const records = slots.filter(({ shape }) => shape instanceof RecordShape);
  return [...unreadEntries, ...records.flatMap((slot) => underRecord(slot, declared))];
}

/**
 * `DB_USER_FILE` is meant for `DB_USER` if it names a file that exists. `LOG_FILE` and OpenSSL's
 * `SSL_CERT_FILE` name files too, and stand alone.
 */
function isMeantAsPointer(name: string, path: string, { cwd }: Load): boolean {
  const standsAlone = /^[^_]*_FILE$|^SSL_CERT_FILE$|_(?:LOG|PID|CONFIG)_FILE$/.test(name);
  return !standsAlone && orUndefined(() => existsSync(resolve(cwd, path))) === true;
}

/** The variables under a record's name that gave it no entry. */
function underRecord(
  { shape, key, layout }: Slot,
  declared: ReadonlyMap<string, Wanted>,
): UnreadEntry[] {
  if (!(shape instanceof RecordShape)) return [];
  const hint = shape.fromEnv
    ? `it names no entry of ${key.text}, or no field of an entry`
    : `a variable adds an entry to ${key.text} only with t.record(type, { fromEnv: true })`;
  const isFileOfSecret = (name: string): boolean =>
    withoutFileSuffix(name) !== name &&
    declared.get(withoutFileSuffix(name))?.slot.secretOption === true;
  return layout.matches
    .filter(isVariable)
    .filter(({ entry, rest }) => rest && entry.text && !isFileOfSecret(entry.key))
    .map(({ entry }) => ({ entry, hint, message: UNREAD_VARIABLE }));
}

/** Warnings for a variable that two keys both take, as `db.pool-size` and `db.pool.size` do. */
export function sharedVariables(slots: readonly Slot[]): Warning[] {
  const first = new Map<Entry, Slot>();
  return slots.filter(isSetByDerivedName).flatMap((slot) => {
    const match = slot.selection.reading?.match;
    if (!match) return [];
    const { key } = first.get(match.entry) ?? slot;
    if (key === slot.key) first.set(match.entry, slot);
    if (key.normalized === slot.key.normalized && key.accepts(slot.key.text)) return [];
    const message = `is set by the same variable as ${key.text}, as both keys give that name`;
    const hints = ['rename one of the keys, or give its field a variable of its own with env'];
    return {
      code: 'ambiguous',
      rule: 'conflicting-variables',
      message,
      hints,
      ...aboutSlot(slot, match.entry),
    };
  });
}

function isSetByDerivedName({ selection, field }: Slot): boolean {
  const match = selection.reading?.match;
  return match?.byVariable === true && !field.variables.includes(match.entry.key);
}

/** With `env: ['A', 'B']`, a real `B` beats an `A` in `.env`, though `A` is named first. */
export function outrankedVariable(slot: Slot): Warning[] {
  const names = slot.field.variables;
  if (names.length < 2) return [];
  const [winner, ...losers] = slot.layout.matches;
  const rank = winner && isVariable(winner) ? names.indexOf(winner.entry.key) : 0;
  if (!winner || rank < 1) return [];
  const { key, text } = winner.entry;
  const lost = losers
    .filter(isVariable)
    .find(({ entry }) => names.slice(0, rank).includes(entry.key))?.entry;
  if (!lost || [text, '', `\${${key}}`].includes(lost.text)) return [];
  const message = `${lost.key} is ignored, though env names it first: ${key} has another value, in a higher source`;
  return [
    {
      code: 'ambiguous',
      rule: 'conflicting-variables',
      message,
      hints: ['set only one of them'],
      ...aboutSlot(slot, lost),
    },
  ];
}

/**
 * For each of these missing slots, a line on a variable that may have been meant for it: a typo, a
 * blank, or a real variable with the wrong prefix.
 */
export function variableHints(missing: readonly Slot[], load: Load): Map<string, HintOnEntry> {
  const find = variableFinder(() => byVariables(missing, load.envPrefix));
  const unprefixed = new Map(byVariables(missing, '').map((each) => [each.name, each]));
  // `APP_DB_HOST` may be `DB_HOST` with a needless prefix. But `JAVA_HOME` is not meant for `home`.
  const withPrefixTooMany = (name: string): Wanted | undefined => {
    const rest = name.slice(name.indexOf('_') + 1);
    return rest.includes('_') ? unprefixed.get(rest) : undefined;
  };

  const hints = new Map<string, HintOnEntry>();
  const variables = load.environments.flatMap((source) => [...source.entries()]);
  for (const entry of variables.filter((each) => !load.claimed.has(each))) {
    const { key: name, text, line } = entry;
    const meant = find(name);
    const isReal = line === undefined;
    const { slot } =
      meant ?? (isReal ? (unprefixed.get(name) ?? withPrefixTooMany(name)) : undefined) ?? {};
    if (!slot || hints.has(slot.key.text)) continue;
    if (!meant && isSetBySystem(entry, load)) continue;
    const at = isReal ? '' : ` at ${describeOrigin(entry)}`;
    const hint = (words: string): unknown => hints.set(slot.key.text, { entry, hint: words });
    if (meant?.name === name) {
      if (text.trim() === '') hint(`${name} is blank${at}, and so is skipped`);
    } else if (byVariables([slot], load.envPrefix).length > 0) {
      hint(`did you mean ${shownKey(entry, load)}${at}?`);
    } else {
      hint(
        `${name} is set, but a field reads a variable only by its env or by envPrefix: ${fixWithVariable(slot.field.label, name, slot)}`,
      );
    }
  }
  return hints;
}
