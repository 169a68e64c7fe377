import type { Entry } from '../formats/entry';
import { namedByPlaceholders } from '../placeholders/look-up';
import type { Finding, Findings } from '../problems/finding';
import { maskStrayKey } from '../problems/masking';
import { describeOrigin } from '../problems/problem';
import type { Load } from '../slots/load';
import { allSlots, type Slot } from '../slots/slot';
import { loosen } from '../sources/key';
import type { Match } from '../sources/source';
import { TypoFinder, type Wanted } from './typos';

/** An entry that nothing reads, and the unset key that it resembles. */
export interface Stray extends Match {
  readonly meant: string | undefined;
}

/** @param all Also those that resemble no key. */
export function findStrays(load: Load, all: boolean): Stray[] {
  const { roots, read, layers } = load;
  const strays: Stray[] = [];
  let named: Set<Entry> | undefined;
  let typos: TypoFinder | undefined;
  for (const source of layers.sources) {
    for (const entry of source.entries()) {
      if (read.has(entry)) continue;
      const meant = (typos ??= new TypoFinder(unsetKeys(roots.values()))).meantBy(entry.key);
      if ((all || meant !== undefined) && !(named ??= namedByPlaceholders(load)).has(entry)) {
        strays.push({ entry, source, meant });
      }
    }
  }
  return strays;
}

/** Warns of the file keys that resemble an unset key. Under `strict`, all unread ones are errors. */
export function reportStrays(load: Load, strict: boolean, findings: Findings): void {
  const missing = missingKeys(findings.errors);
  const told = new Set<Entry>();
  for (const stray of findStrays(load, strict)) {
    // A key that is missing names its look-alike itself.
    const isNamed = missing.delete(stray.meant);
    if (isNamed || stray.source.traits.checked) told.add(stray.entry);
    if (!isNamed && stray.source.traits.checked) {
      findings[strict ? 'error' : 'warn'](unknownKey(stray, load));
    }
  }
  for (const slot of allSlots(load.roots.values())) {
    for (const { entry } of lostIn(slot, load)) {
      if (!told.has(entry)) findings.warn(setsNoField(entry, slot, load));
    }
  }
}

/** The unread entries that make an item or an entry of defaults alone, or leave a record empty. */
function lostIn(slot: Slot, { read }: Load): Match[] {
  const { state, shape, parent, matches } = slot;
  const isPart = parent && !parent.schema;
  if (state !== 'parts' || matches.length === 0 || !(isPart || shape.kind === 'record')) return [];
  const unread = matches.filter(
    ({ entry, source }) => !read.has(entry) && (isPart || !source.traits.lossyNames),
  );
  if (unread.length === 0 || !allSlots([slot]).some(({ reading }) => reading?.match)) return unread;
  return parent?.shape.kind === 'list' ? unread.filter(({ rest }) => rest === undefined) : [];
}

function setsNoField(entry: Entry, slot: Slot, load: Load): Finding {
  const example = slot.children[0]?.key.text ?? `${slot.key.text}.name.field`;
  return {
    ...unknownKey({ entry, meant: undefined }, load),
    message: `sets no field of ${slot.key.text}`,
    hints: [`give each field its own key, as in "${example}"`],
  };
}

export function missingKeys(errors: readonly Finding[]): Set<string | undefined> {
  return new Set(errors.filter(({ code }) => code === 'missing').map(({ key }) => key));
}

function unknownKey({ entry, meant }: Omit<Stray, 'source'>, load: Load): Finding {
  return {
    code: 'unknown-key',
    message: 'is not read by any class or placeholder',
    hints: meant === undefined ? [] : [hintFor(entry.key, meant)],
    key: shownKey(entry, load),
    origin: entry,
  };
}

function hintFor(key: string, meant: string): string {
  if (loosen(key) === loosen(meant)) return `its values go under it, as in "${meant}.name"`;
  return `did you mean "${meant}"?`;
}

export function didYouMean({ entry }: Stray, load: Load): string {
  return `did you mean "${shownKey(entry, load)}" at ${describeOrigin(entry)}?`;
}

function shownKey({ key, text }: Entry, { secrets }: Load): string {
  return maskStrayKey(key, text, (word) => secrets.isSecretKey(word));
}

function* unsetKeys(roots: Iterable<Slot>): Generator<Wanted> {
  for (const { key, state, shape, matches, children } of allSlots(roots)) {
    if (state === 'text' && matches.length === 0) {
      yield { key: key.text, open: shape.kind === 'list' };
    }
    if ((state === 'absent' || shape.kind === 'record') && children.length === 0) {
      yield { key: key.text, open: true };
    }
  }
}
