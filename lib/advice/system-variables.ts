import { hostname } from 'node:os';
import type { Entry } from '../formats/entry';
import { entriesNamed, type PlaceholderUse } from '../placeholders/look-up';
import { orUndefined, type Warning } from '../problems/finding';
import type { Load, Slot } from '../slots/model';
import { aboutSlot } from '../slots/slot';

/** Variables that a shell or a container sets. People set `PORT` and `TZ` on purpose. */
const SET_BY_SHELL = ['USER', 'LOGNAME', 'HOME', 'PATH', 'PWD', 'SHELL', 'TERM', 'MAIL', 'LANG'];
const SET_BY_WINDOWS = ['USERNAME', 'USERDOMAIN', 'COMPUTERNAME', 'OS', 'TEMP', 'TMP'];
/** Vitest sets these, to mimic Vite's `import.meta.env`. */
const SET_BY_VITEST = ['BASE_URL', 'MODE', 'DEV', 'PROD', 'SSR'];

/** Whether a real variable was set by the system or a test runner, and not by a person. */
export function isSetBySystem({ key, text }: Entry, load: Load): boolean {
  if (key === 'HOSTNAME') return text === orUndefined(hostname);
  if (SET_BY_WINDOWS.includes(key)) return process.platform === 'win32';
  return SET_BY_VITEST.includes(key) ? load.hasVariable('VITEST') : SET_BY_SHELL.includes(key);
}

/** A warning for a field whose variable, such as `USER`, has overridden a line of a `.env` file. */
export function systemVariableInField(slot: Slot, load: Load): Warning[] {
  const winner = slot.selection.reading?.match;
  if (winner?.source.traits.kind !== 'variable') return [];
  return lostToSystem(winner.entry, slot, load);
}

/** A warning for a `${USER}` that gets the system's value, though a `.env` file sets `USER` too. */
export function systemVariableInPlaceholder(
  { name, written }: PlaceholderUse,
  load: Load,
): Warning[] {
  const variable = load.environments[0]?.variable(name);
  if (!variable || entriesNamed(name, load.overrides).length > 0) return [];
  return lostToSystem(variable, written.slot.readFor ?? written.slot, load);
}

function lostToSystem(variable: Entry, slot: Slot, load: Load): Warning[] {
  const { key, text } = variable;
  const line = load.envFiles.findLast(({ entries }) => entries.has(key))?.entries.get(key);
  if (!line || [text, ''].includes(line.text) || !isSetBySystem(variable, load)) return [];
  if (line.text.includes(`\${${key}`)) return []; // The line asks for the system's value.
  return [
    {
      code: 'ambiguous',
      rule: 'system-variable',
      message: `is ignored: the variable ${key} wins, and the system sets that variable by itself`,
      hints: [`use a name of your own, such as APP_${key}`],
      ...aboutSlot(slot, line),
    },
  ];
}
