import type { Entry } from '../formats/entry';
import { entriesNamed, type PlaceholderUse } from '../placeholders/look-up';
import type { Warning } from '../problems/finding';
import type { Load, Slot } from '../slots/model';
import { aboutSlot } from '../slots/slot';
import type { Match } from '../sources/source';

/** Variables that a shell, a container or Windows sets. People set `PORT` and `TZ` on purpose. */
const SET_BY_SYSTEM = new Set([
  ...['USER', 'USERNAME', 'LOGNAME', 'USERDOMAIN', 'HOSTNAME', 'COMPUTERNAME', 'OS'],
  ...['HOME', 'PATH', 'PWD', 'SHELL', 'TERM', 'MAIL', 'LANG', 'TEMP', 'TMP'],
]);

/** Vitest sets these, to mimic Vite's `import.meta.env`. */
const SET_BY_VITEST = new Set(['MODE', 'DEV', 'PROD', 'SSR']);

/** Whether a real variable was set by the system or a test runner, and not by a person. */
export function isSetBySystem({ key, text }: Entry, load: Load): boolean {
  if (SET_BY_SYSTEM.has(key) || (key === 'BASE_URL' && text === '/')) return true;
  return SET_BY_VITEST.has(key) && load.hasVariable('VITEST');
}

/** A warning for a field whose variable, such as `USERNAME`, has beaten the value of a file. */
export function systemVariableInField(slot: Slot, load: Load): Warning[] {
  const winner = slot.selection.reading?.match;
  if (winner?.source.traits.kind !== 'variable' || !isSetBySystem(winner.entry, load)) return [];
  const lower = slot.layout.matches.filter(({ source }) => source.traits.kind !== 'variable');
  return beatenBy(winner.entry, lower[0], slot);
}

/** A warning for a `${USER}` that gets the system's value, though a file sets `USER` too. */
export function systemVariableInPlaceholder(
  { name, written }: PlaceholderUse,
  load: Load,
): Warning[] {
  const [real, ...envFiles] = load.environments;
  const variable = real?.variable(name);
  if (!variable || !isSetBySystem(variable, load)) return [];
  if (entriesNamed(name, load.overrides).length > 0) return [];
  const lower = [
    ...envFiles.flatMap((source) => {
      const entry = source.variable(name);
      return entry ? { entry, source } : [];
    }),
    ...entriesNamed(name, load.sources).filter(({ byVariable }) => !byVariable),
  ];
  return beatenBy(variable, lower[0], written.slot.readFor ?? written.slot);
}

function beatenBy({ key, text }: Entry, loser: Match | undefined, slot: Slot): Warning[] {
  if (!loser || [text, ''].includes(loser.entry.text)) return [];
  if (loser.entry.text.includes(`\${${key}`)) return []; // The file asks for the system's value.
  return [
    {
      code: 'ambiguous',
      rule: 'system-variable',
      message: `is ignored: the variable ${key} wins, and the system sets that variable by itself`,
      hints: [`use a name of your own, such as APP_${key}`],
      ...aboutSlot(slot, loser.entry),
    },
  ];
}
